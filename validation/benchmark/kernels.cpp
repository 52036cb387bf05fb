// finflow_kernels RESOLUTION: prints, as JSON, the bandwidths [B/s] of a memory triad and of the hottest
// kernels on the nominal coil, on one thread.
//
// A kernel is credited with each array that it must read or write, once a pass, for the cells alone.
// Ghosts, padding and the read that precedes a write count for nothing, in the triad too.
#include <fmt/core.h>
#include <petscsys.h>

#include <chrono>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <random>

#include "mesh/surface/kinds.hpp"
#include "solver/flow/momentum.hpp"
#include "solver/linear/anderson.hpp"

namespace finflow::solver {
namespace {

constexpr int single = sizeof(float);
constexpr int full = sizeof(double);

// The least time [s] of several calls of `work`, each after an untimed `prepare`.
double best_seconds(const std::function<void()>& work, const std::function<void()>& prepare = {}) {
  constexpr int calls = 10;
  double best = std::numeric_limits<double>::infinity();
  for (int call = 0; call < calls; ++call) {
    if (prepare) prepare();
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

template <class T>
void fill_with_noise(const Layout& layout, std::minstd_rand& random, Field<T>& field) {
  std::uniform_real_distribution<float> noise(-1, 1);
  std::generate_n(field.plane(0), Index{layout.size[X]} * layout.plane, [&] { return noise(random); });
}

// a = b + 3 c, in the kind of memory that fields have, and as much of it as `linearise` moves.
double triad_bandwidth(Index cells) {
  const int count = static_cast<int>(4 * cells);
  const std::size_t bytes = std::size_t{full} * count;
  const std::array arrays{mesh::Storage(bytes), mesh::Storage(bytes), mesh::Storage(bytes)};
  auto* a = static_cast<double*>(arrays[0].data());
  auto* b = static_cast<double*>(arrays[1].data());
  auto* c = static_cast<double*>(arrays[2].data());
  std::fill_n(b, count, 1.0);
  std::fill_n(c, count, 2.0);
  return 3.0 * bytes / best_seconds([=] { for_each_value(count, [=](int n) { a[n] = b[n] + 3 * c[n]; }); });
}

// Leaves the x-momentum equation in `momentum` and `rhs`.
double linearise_bandwidth(Index cells, const FlowState& state, MomentumEquations& momentum,
                           Field<float>& rhs) {
  // Three open areas, three viscous links and the wall's; the gains; three velocities and the pressure.
  constexpr int read = 7 * single + sizeof(mesh::Gains) + 4 * full;
  // Three fluxes, sink, pivot, right-hand side and change.
  constexpr int written = 7 * single;
  Field<float> change(momentum.stencil().layout);
  const Damping damping{.in_plane = 0.15F};
  return (read + written) * cells /
         best_seconds([&] { momentum.linearise(X, state, {}, damping, rhs, change, nullptr); });
}

double relax_bandwidth(Index cells, const Stencil& stencil, const Field<float>& rhs) {
  // Three fluxes, three links, sink, pivot, right-hand side and unknown.
  constexpr int read = 10 * single;
  constexpr int written = single;
  Field<float> change(stencil.layout);
  return (read + written) * cells / best_seconds([&] { relax(stencil, rhs, change, Sweep::upstream); });
}

// As the flow solver uses it: the velocities along x and y are measured, and all four unknowns move.
double extrapolate_bandwidth(const Partition& partition, FlowState& state, std::minstd_rand& random) {
  constexpr int depth = 2;
  // Reads the step and its stored changes; writes the newest of those.
  constexpr int to_measure = (1 + depth + 1) * single;
  // Reads the step and the target's stored changes, and writes two of those; reads and writes the value.
  constexpr int to_move = (1 + depth + 2) * single + 2 * full;
  constexpr int to_keep_step = single;
  constexpr int moved = 2 * (to_measure + to_keep_step) + 4 * to_move;

  const Layout& layout = partition.layout();
  FaceField<float> velocity_step = mesh::make_face_field<float>(layout);
  Field<float> pressure_step(layout);
  std::vector<Anderson::Unknown> unknowns{{&state.pressure, &pressure_step, false}};
  for (const Axis axis : all_axes)
    unknowns.push_back({&state.velocity[axis], &velocity_step[axis], axis != Z});
  Anderson anderson(partition, unknowns, depth);
  const std::vector<float> weights(layout.size[X], 1);
  const auto new_steps = [&] {
    for (Field<float>& step : velocity_step) fill_with_noise(layout, random, step);
    fill_with_noise(layout, random, pressure_step);
  };
  // Until its history is full it moves less.
  for (int slot = 0; slot < depth; ++slot) {
    new_steps();
    anderson.extrapolate(weights);
  }
  return moved * partition.owned().cells() / best_seconds([&] { anderson.extrapolate(weights); }, new_steps);
}

void print_bandwidths(double resolution) {
  const mesh::SurfaceDimensions coil{.rows = 3,
                                     .tube_diameter = 0.018,
                                     .collar_diameter = 0.0186,
                                     .transverse_pitch = 0.042,
                                     .longitudinal_pitch = 0.034,
                                     .fin_pitch = 0.003,
                                     .fin_thickness = 0.0003,
                                     .fin_conductivity = 398};
  const mesh::Domain domain =
      mesh::surface_domain(coil, {.reynolds = 1000, .prandtl = 0.707, .resolution = resolution});
  const FlowProblem problem{1.177, [](double) { return 1.846e-5; }, [](const mesh::Point&) { return 1.0; }};
  const Partition partition(MPI_COMM_SELF, mesh::cell_counts(domain.grid));
  const std::vector<mesh::FlowGrid> grids = mesh::flow_grids(domain, partition, problem.viscosity, false);
  const Layout& layout = partition.layout();
  const Index cells = partition.owned().cells();

  // The kernels do the same work whatever the values.
  std::minstd_rand random;
  FlowState state(layout);
  for (Field<double>& component : state.velocity) fill_with_noise(layout, random, component);
  fill_with_noise(layout, random, state.pressure);
  MomentumEquations momentum(grids.front(), problem, problem.convection, Coupling::multigrid);
  Field<float> rhs(layout);

  const double triad = triad_bandwidth(cells);
  const double linearise = linearise_bandwidth(cells, state, momentum, rhs);
  const double sweep = relax_bandwidth(cells, momentum.stencil(), rhs);
  const double extrapolate = extrapolate_bandwidth(partition, state, random);
  fmt::print(R"({{"cells": {}, "triad": {}, "kernels": {{"linearise": {}, "relax": {}, "extrapolate": {}}}}})"
             "\n",
             cells, triad, linearise, sweep, extrapolate);
}

}  // namespace
}  // namespace finflow::solver

int main(int count, char** words) {
  const double resolution = count == 2 ? std::strtod(words[1], nullptr) : 0;
  if (!(resolution >= 0.3 && resolution <= 10)) {
    fmt::print(stderr, "usage: finflow_kernels RESOLUTION, a factor from 0.3 to 10 on the standard grid\n");
    return 2;
  }
  if (PetscInitializeNoArguments() != 0) return 1;
  omp_set_num_threads(1);
  finflow::solver::print_bandwidths(resolution);
  return PetscFinalize();
}
