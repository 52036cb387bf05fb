// Each vectorised kernel against a plain loop that is written from its equation.

#include <random>

#include "solver/energy/energy_equation.hpp"
#include "solver/flow/continuity.hpp"
#include "solver/flow/flow_level.hpp"
#include "solver/linear/line_solver.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::solver {
namespace {

using mesh::Counts;
using mesh::shifted;

// The value at `face`, from the positions and values of the far upwind, upwind and downwind nodes.
double convected_value(Convection scheme, double face, const std::array<double, 3>& x,
                       const std::array<double, 3>& phi) {
  if (scheme == Convection::power_law) return phi[1];
  if (scheme == Convection::third_order) {  // Lagrange's parabola
    double sum = 0;
    for (int a = 0; a < 3; ++a) {
      const int b = (a + 1) % 3;
      const int c = (a + 2) % 3;
      sum += phi[a] * (face - x[b]) * (face - x[c]) / ((x[a] - x[b]) * (x[a] - x[c]));
    }
    return sum;
  }
  // Koren's limiter on the ratio of the slopes, and no more than 0.8 of the way to the downwind value.
  const double slope = (phi[1] - phi[0]) / (x[1] - x[0]);
  if (slope == 0) return phi[1];
  const double ratio = (phi[2] - phi[1]) / (x[2] - x[1]) / slope;
  const double rise = std::max(0.0, std::min({2 * ratio, (1 + 2 * ratio) / 3, 2.0})) * slope * (face - x[1]);
  return phi[1] + std::copysign(std::min(std::abs(rise), 0.8 * std::abs(phi[2] - phi[1])), rise);
}

// A stretched grid with a solid block in it, and fields of random values. Rows of 24 places take both the
// whole and the half vector.
class Kernels : public test::WithMpi {
 protected:
  static constexpr double density = 1.2;
  static constexpr double viscosity = 0.05;
  static constexpr double tolerance = 2e-5;  // single precision, for terms of order 1

  static mesh::GridLines graded(int cells) {
    std::vector<double> faces;
    for (int line = 0; line <= cells; ++line) faces.push_back(line * (0.4 + 0.02 * line));
    return mesh::GridLines(faces);
  }

  // Calls work(cell) for the cells that are at least `margin` from the sides.
  template <class Work>
  void for_cells(const Work& work, int margin = 0) const {
    for (int i = margin; i < layout.size[X] - margin; ++i) {
      for (int j = margin; j < layout.size[Y] - margin; ++j) {
        for (int k = margin; k < layout.size[Z] - margin; ++k) work(Counts{i, j, k});
      }
    }
  }

  [[nodiscard]] Index at(const Counts& cell) const { return layout.at(cell[X], cell[Y], cell[Z]); }

  template <class T>
  Field<T> noise(T low, T high) {
    Field<T> field(layout);
    for_cells([&](const Counts& c) { field[at(c)] = std::uniform_real_distribution<T>(low, high)(random); });
    return field;
  }

  // Zero on closed faces.
  template <class T>
  FaceField<T> face_noise(T low, T high) {
    FaceField<T> fields{noise(low, high), noise(low, high), noise(low, high)};
    for (const Axis axis : all_axes) {
      for_cells([&](const Counts& c) { fields[axis][at(c)] *= area[axis][at(c)] > 0 ? 1 : 0; });
    }
    return fields;
  }

  FlowState random_flow() {
    FlowState state(layout);
    state.velocity = face_noise(-1.0, 1.0);
    state.pressure = noise(-1.0, 1.0);
    return state;
  }

  // The sum over the faces of factor link (phi_N - phi_P) + inward flux (phi_face - phi_P).
  template <class Flux>
  [[nodiscard]] double plain_inflow(Convection scheme, int location, const Counts& cell,
                                    const Field<double>& phi, const FaceField<float>& links, const Flux& flux,
                                    const std::array<double, 3>& factors = {1, 1, 1}) const {
    double sum = 0;
    for (const Axis axis : all_axes) {
      const mesh::GridLines& lines = domain.grid[axis];
      for (const int side : {-1, 1}) {
        const Counts lower = shifted(cell, axis, std::min(side, 0));
        const double forward = flux(axis, lower);
        double link = links[axis][at(lower)];
        if (scheme == Convection::power_law && link > 0)
          link *= std::pow(std::max(0.0, 1 - 0.1 * std::abs(forward) / link), 5);
        std::array<double, 3> positions{};
        std::array<double, 3> values{};
        for (int n = 0; n < 3; ++n) {
          const Counts node = shifted(lower, axis, forward > 0 ? n - 1 : 2 - n);
          positions[n] = lines.node(node[axis], location == axis);
          values[n] = phi[at(node)];
        }
        const double face =
            convected_value(scheme, lines.volume_end(lower[axis], location == axis), positions, values);
        sum += factors[axis] * link * (phi[at(shifted(cell, axis, side))] - phi[at(cell)]) -
               side * forward * (face - phi[at(cell)]);
      }
    }
    return sum;
  }

  // The far upwind node of a higher-order scheme must be inside the grid.
  static int margin_of(Convection scheme) { return scheme == Convection::power_law ? 0 : 2; }

  [[nodiscard]] double weight(const Stencil& stencil, const Counts& cell, Axis axis, int side) const {
    const Index face = at(shifted(cell, axis, std::min(side, 0)));
    const double inflow = stencil.convects() ? -side * stencil.flux[axis][face] : 0;
    return stencil.link[axis][face] + std::max(inflow, 0.0);
  }

  // After a sweep each cell's equation holds with the new values on its own z line and in the plane at
  // `swept_side`, and the old values elsewhere.
  void expect_swept(const Stencil& stencil, const Field<float>& rhs, const Field<float>& before,
                    const Field<float>& after, int swept_side) const {
    for_cells([&](const Counts& cell) {
      const Index c = at(cell);
      if (stencil.sink[c] < 0) {
        EXPECT_EQ(after[c], before[c]);
        return;
      }
      double applied = stencil.sink[c] * after[c];
      for (const Axis axis : all_axes) {
        for (const int side : {-1, 1}) {
          const Field<float>& neighbours = axis == Z || (axis == X && side == swept_side) ? after : before;
          const double damping = axis == Y ? jacobi_damping * (after[c] - before[c]) : 0;
          applied += weight(stencil, cell, axis, side) *
                     (after[c] - neighbours[at(shifted(cell, axis, side))] + damping);
        }
      }
      EXPECT_NEAR(applied, rhs[c], tolerance) << testing::PrintToString(cell);
    });
  }

  std::minstd_rand random;
  mesh::Domain domain{{graded(9), graded(17), graded(7)}, {}, {{{1.4, 2.4, -1}, {2.5, 4.4, 1.4}}}};
  FlowProblem problem{density, [](double) { return viscosity; }, [](const mesh::Point&) { return 1.0; }};
  Partition partition{MPI_COMM_SELF, mesh::cell_counts(domain.grid)};
  std::vector<mesh::FlowGrid> grids = mesh::flow_grids(domain, partition, problem.viscosity, false);
  const Layout& layout = partition.layout();
  const FaceField<float>& area = grids[0].metrics.open_area;
};

TEST_F(Kernels, MomentumResidualIsTheSumOfTheForces) {
  const FlowState state = random_flow();
  const Field<float> source = noise(-1.0F, 1.0F);
  for (const Convection scheme : {Convection::power_law, Convection::third_order}) {
    MomentumEquations equations(grids[0], problem, scheme, Coupling::multigrid);
    for (const Axis component : all_axes) {
      const mesh::Friction& friction = grids[0].metrics.friction[component];
      const Field<double>& u = state.velocity[component];
      FaceField<float> links = mesh::make_face_field<float>(layout);
      for (int i = -1; i < layout.size[X]; ++i)
        mesh::find_viscous_links(grids[0].metrics, layout, component, i, links);
      const auto flux = [&](Axis axis, const Counts& node) {
        const Index behind = at(node);
        const Index ahead = at(shifted(node, component, 1));
        return density / 2 *
               (area[axis][behind] * state.velocity[axis][behind] +
                area[axis][ahead] * state.velocity[axis][ahead]);
      };
      Field<float> residual(layout);
      equations.find_residual(component, state, source, residual);
      for_cells(
          [&](const Counts& cell) {
            const Index c = at(cell);
            const mesh::DiffusionFactors factors = friction.factors[c];
            const double force =
                plain_inflow(scheme, component, cell, u, links, flux,
                             {factors.in_plane(), factors.in_plane(), factors.along_z()}) -
                friction.wall[c] * u[c] + source[c] +
                area[component][c] * (state.pressure[c] - state.pressure[at(shifted(cell, component, 1))]);
            EXPECT_NEAR(residual[c], area[component][c] > 0 ? force : 0, tolerance)
                << component << testing::PrintToString(cell);
          },
          margin_of(scheme));
    }
  }
}

TEST_F(Kernels, LinearisingScalesDampsAndSweepsOnce) {
  const FlowState state = random_flow();
  const Damping damping{.in_plane = 0.3F, .along_z = 0.2F};
  MomentumEquations equations(grids[0], problem, Convection::third_order, Coupling::multigrid);
  const Stencil& stencil = equations.stencil();
  Field<float> response(layout);
  // Without a response to find, the elimination shares the residual's loop.
  for (Field<float>* wanted : {&response, static_cast<Field<float>*>(nullptr)}) {
    for (const Axis component : all_axes) {
      const mesh::Friction& friction = grids[0].metrics.friction[component];
      Field<float> residual(layout);
      Field<float> rhs(layout);
      Field<float> change(layout);
      equations.find_residual(component, state, {}, residual);
      equations.linearise(component, state, {}, damping, rhs, change, wanted);
      for_cells([&](const Counts& cell) {
        const Index c = at(cell);
        const auto both = [&](Axis axis) {
          return weight(stencil, cell, axis, -1) + weight(stencil, cell, axis, 1);
        };
        const double scale =
            1 / std::max({1.0F, friction.factors[c].in_plane(), friction.factors[c].along_z()});
        const double sink = scale * friction.wall[c] + damping.in_plane * (both(X) + both(Y)) +
                            damping.along_z * (both(Z) + friction.wall[c]);
        EXPECT_NEAR(rhs[c], scale * residual[c], tolerance);
        EXPECT_NEAR(stencil.sink[c], area[component][c] > 0 ? sink : mesh::no_unknown, tolerance);
      });
      expect_swept(stencil, rhs, Field<float>(layout), change, -1);
    }
  }
}

TEST_F(Kernels, EnergyResidualIsTheNetHeat) {
  const Field<double> theta = noise(0.0, 1.0);
  const std::vector<double> walls{0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0.4, 0.5, 0.6};
  const mesh::Conductances conduction = mesh::heat_conductances(domain, partition, 0.1);
  FaceField<float> flux = face_noise(-1.0F, 1.0F);
  std::fill_n(flux[X].plane(layout.size[X] - 1), layout.plane, 0.0F);  // no backflow at the outlet
  const Field<float> source = noise(-1.0F, 1.0F);
  for (const Convection scheme : {Convection::power_law, Convection::bounded}) {
    EnergyProblem energy{mesh::heat_conductances(domain, partition, 0.1),
                         {flux[X].alias(), flux[Y].alias(), flux[Z].alias()},
                         scheme};
    energy.source = source.alias();
    Stencil stencil(layout, true);
    Field<float> residual(layout);
    EnergyEquation(domain.grid, partition, energy, stencil, walls).find_residual(theta, residual);
    for_cells(
        [&](const Counts& cell) {
          const Index c = at(cell);
          const double heat =
              plain_inflow(scheme, mesh::centred, cell, theta, conduction.link,
                           [&](Axis axis, const Counts& lower) { return flux[axis][at(lower)]; }) -
              conduction.wall[c] * (theta[c] - walls[cell[X] + 1]) + source[c];
          EXPECT_NEAR(residual[c], conduction.wall[c] >= 0 ? heat : 0, tolerance)
              << testing::PrintToString(cell);
        },
        margin_of(scheme));
  }
}

TEST_F(Kernels, RelaxationSolvesEachLineInTurn) {
  for (const bool convects : {false, true}) {
    Stencil stencil(layout, convects);
    stencil.link = face_noise(0.1F, 1.0F);
    if (convects) stencil.flux = face_noise(-1.0F, 1.0F);
    std::fill_n(stencil.sink.plane(0), layout.size[X] * layout.plane, mesh::no_unknown);
    const Field<float> sink = noise(-0.1F, 1.0F);
    for_cells([&](const Counts& cell) { stencil.sink[at(cell)] = sink[at(cell)]; });
    factor_lines(stencil);
    const Field<float> rhs = noise(-1.0F, 1.0F);
    for (const Sweep sweep : {Sweep::from_zero, Sweep::downstream, Sweep::upstream}) {
      const Field<float> before = sweep == Sweep::from_zero ? Field<float>(layout) : noise(-1.0F, 1.0F);
      Field<float> after(layout);
      for_cells([&](const Counts& cell) { after[at(cell)] = before[at(cell)]; });
      relax(stencil, rhs, after, sweep);
      expect_swept(stencil, rhs, before, after, sweep == Sweep::upstream ? 1 : -1);
    }
  }
}

TEST_F(Kernels, MassResidualIsTheNetInflow) {
  const FlowState state = random_flow();
  const FaceField<float> change = face_noise(-1.0F, 1.0F);
  const Field<float> source = noise(-1.0F, 1.0F);
  const Field<float> none;
  for (const bool extras : {false, true}) {
    Field<float> residual(layout);
    const double total = mass_residual(layout, density, area, state.velocity, extras ? &change : nullptr,
                                       extras ? source : none, residual);
    double magnitudes = 0;
    for_cells([&](const Counts& cell) {
      double inflow = extras ? source[at(cell)] : 0;
      for (const Axis axis : all_axes) {
        for (const int side : {-1, 1}) {
          const Index face = at(shifted(cell, axis, std::min(side, 0)));
          inflow -= side * density * area[axis][face] *
                    (state.velocity[axis][face] + (extras ? change[axis][face] : 0));
        }
      }
      EXPECT_NEAR(residual[at(cell)], inflow, tolerance);
      magnitudes += std::abs(inflow);
    });
    EXPECT_NEAR(total / magnitudes, 1, tolerance);
  }
}

TEST_F(Kernels, PressureCorrectionDrivesTheOpenFaces) {
  constexpr float relaxation = 0.3F;
  for (const bool viscous : {false, true}) {
    FlowState state(layout);
    FlowLevel level(grids[0], problem, Convection::third_order, Coupling::multigrid, state);
    FlowVector& step = level.step();
    for (const Axis axis : all_axes) {
      step.faces[axis] = noise(-1.0F, 1.0F);
      level.response(axis) = noise(0.0F, 1.0F);
    }
    step.cells = noise(-1.0F, 1.0F);
    level.rhs() = noise(-1.0F, 1.0F);
    level.step_sum = FlowVector(layout);
    level.correct(relaxation, viscous, Ghosts::none);
    for_cells([&](const Counts& cell) {
      const Index c = at(cell);
      double volume = 1;
      for (const Axis axis : all_axes) {
        volume *= domain.grid[axis].width(cell[axis]);
        const double fall = step.cells[c] - step.cells[at(shifted(cell, axis, 1))];
        const double open = area[axis][c];
        const double change =
            open > 0 ? step.faces[axis][c] + level.response(axis)[c] * fall / (density * open) : 0;
        EXPECT_NEAR(state.velocity[axis][c], change, tolerance);
        EXPECT_NEAR(level.step_sum.faces[axis][c], change, tolerance);
      }
      const double compression = viscous ? viscosity * level.rhs()[c] / (density * volume) : 0;
      EXPECT_NEAR(state.pressure[c], relaxation * step.cells[c] + compression, tolerance);
    });
  }
}

}  // namespace
}  // namespace finflow::solver
