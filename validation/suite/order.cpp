// The order of accuracy of each method, from its errors in the manufactured solution on three grids.
#include <cmath>

#include "mesh/geometry/open_region.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/manufactured.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

struct Scheme {
  const char* name;
  double formal_order;
  mesh::WallModel walls;
  solver::Convection momentum;
  solver::Convection energy;
  manufactured::Solution exact{};
};

// Stretched along every axis, and off-centre from the tube.
mesh::Domain manufactured_domain(mesh::WallModel walls, int refinement) {
  using manufactured::height, manufactured::plate_thickness;
  const auto stretched = [&](double begin, double end, double cells) {
    return mesh::Segment{begin, end, [](double place) { return 1 + place * place / 2; }, cells * refinement};
  };
  return {{lines_through({stretched(-1.3, 1.5, 28)}), lines_through({stretched(0, 1.25, 13)}),
           lines_through({even_segment(-plate_thickness, 0, refinement), stretched(0, height, 5)})},
          {std::make_shared<mesh::Circle>(mesh::PlanePoint{}, manufactured::radius)},
          {slab(mesh::Z, -plate_thickness, 0, manufactured::plate_conductivity)},
          walls};
}

// An unknown is the mean over the open part of its face or cell, so it belongs to that part's centroid.
mesh::Point open_centroid(const solver::Model& model, int location, const mesh::Counts& cell) {
  mesh::Point point = solver::node_position(model.grid(), model.partition(), location, cell);
  const mesh::Shape& tube = *model.domain().tubes.front();
  const auto span = [&](int axis) {
    return mesh::Interval{model.grid()[axis].lower(cell[axis]), model.grid()[axis].upper(cell[axis])};
  };
  if (model.domain().walls == mesh::WallModel::stepwise ||
      tube.locate({point[0], point[1]}).distance > span(0).length() + span(1).length()) {
    return point;
  }
  const mesh::Samples samples =
      location < mesh::Z ? mesh::sample_open_line({&tube}, 1 - location, span(1 - location), point[location])
                         : mesh::sample_open_rectangle({&tube}, span(0), span(1));
  double weight = 0;
  for (const mesh::Sample& sample : samples) {
    weight += sample.weight;
    for (const int axis : {0, 1}) point[axis] += (sample.point[axis] - point[axis]) * sample.weight / weight;
  }
  return point;
}

// Root mean squares by open volume, cut cells included. The tube's own errors would hide in the first.
struct FieldError {
  double everywhere = no_result;
  double at_tube = no_result;  // within two cells of it
};

// Of a velocity component or of theta.
FieldError field_error(const solver::Model& model, const manufactured::Solution& exact, int location) {
  const mesh::Layout& layout = model.partition().layout();
  const bool heat = location == mesh::centred;
  const mesh::Field<float> volumes = mesh::open_volumes(model.domain(), model.partition());
  std::array<double, 2> squares{};
  std::array<double, 2> totals{};
  for (int i = 0; i < layout.size[mesh::X]; ++i) {
    for (int k = 0; k < layout.size[mesh::Z]; ++k) {
      for (int j = 0; j < layout.size[mesh::Y]; ++j) {
        const mesh::Counts cell{i, j, k};
        const mesh::Index place = layout.at(i, j, k);
        const double volume = heat ? volumes[place]
                                   : model.metrics().open_area[location][place] *
                                         model.grid()[location].volume_width(cell[location], true);
        if (volume == 0) continue;
        const mesh::Point point = open_centroid(model, location, cell);
        const double error = heat ? model.theta()[place] - exact.theta(point)
                                  : model.flow().velocity[location][place] - exact.velocity(point)[location];
        const bool at_tube =
            std::hypot(point[0], point[1]) < manufactured::radius + 2 * model.grid()[mesh::X].width(i);
        for (int zone = 0; zone < (at_tube ? 2 : 1); ++zone) {
          squares[zone] += volume * error * error;
          totals[zone] += volume;
        }
      }
    }
  }
  return {std::sqrt(squares[0] / totals[0]), std::sqrt(squares[1] / totals[1])};
}

// Of the velocity and of theta.
std::array<FieldError, 2> solution_errors(const Scheme& scheme, int refinement) {
  const manufactured::Solution& exact = scheme.exact;
  solver::FlowProblem problem{
      .density = 1,
      .viscosity = [](double) { return manufactured::viscosity; },
      .inlet_velocity = [&](const mesh::Point& point) { return exact.velocity(point)[mesh::X]; },
      .convection = scheme.momentum,
      .force = [&](int axis, const mesh::Point& point) { return exact.force(axis, point); }};
  if (exact.variable) problem.variation = [&](double temperature) { return exact.law(temperature); };
  const solver::HeatProperties heat{manufactured::fluid_conductivity, 1, scheme.energy,
                                    [&](const mesh::Point& point) { return exact.heat_source(point); }};
  solver::Model model(manufactured_domain(scheme.walls, refinement), MPI_COMM_SELF, problem);
  if (!solve_flow(model, 1, heat)) return {};
  const bool heated = exact.variable || solve_heat(model, heat) != nullptr;
  const FieldError u = field_error(model, exact, mesh::X);
  const FieldError v = field_error(model, exact, mesh::Y);
  const FieldError w = field_error(model, exact, mesh::Z);
  return {FieldError{std::hypot(u.everywhere, v.everywhere, w.everywhere),
                     std::hypot(u.at_tube, v.at_tube, w.at_tube)},
          heated ? field_error(model, exact, mesh::centred) : FieldError{}};
}

Findings orders_of(const std::vector<Scheme>& schemes, const std::string& plot_name) {
  constexpr double tolerated_shortfall = 0.2;
  Findings findings;
  Chart chart{"Manufactured solutions", {"relative cell size", true}, {"rms error at the tube", true}};
  for (const Scheme& scheme : schemes) {
    const std::array errors{solution_errors(scheme, 1), solution_errors(scheme, 2),
                            solution_errors(scheme, 4)};
    for (const int field : {0, 1}) {
      const std::string name = std::string(field == 0 ? "Velocity, " : "Temperature, ") + scheme.name;
      // From the finer pair, which is the nearer to the limit.
      const auto order = [&](double FieldError::*error) {
        return std::log2(errors[1][field].*error / errors[2][field].*error);
      };
      findings.checks.push_back(at_least(name + ": everywhere", scheme.formal_order,
                                         order(&FieldError::everywhere),
                                         scheme.formal_order - tolerated_shortfall));
      findings.checks.push_back({name + ": at the tube", scheme.formal_order, order(&FieldError::at_tube)});
      chart.series.push_back(
          {name,
           {{1, errors[0][field].at_tube}, {0.5, errors[1][field].at_tube}, {0.25, errors[2][field].at_tube}},
           SeriesStyle::line_and_points});
    }
  }
  findings.plots.push_back({plot_name, chart});
  return findings;
}

}  // namespace

Findings check_order(const Setting&) {
  using enum solver::Convection;

  return orders_of({{"accurate", 2, mesh::WallModel::cut_cells, third_order, bounded},
                    {"paper", 1, mesh::WallModel::stepwise, power_law, power_law}},
                   "order");
}

Findings check_variable_order(const Setting&) {
  using enum solver::Convection;
  const manufactured::Solution variable{.variable = true};

  return orders_of({{"variable properties", 2, mesh::WallModel::cut_cells, third_order, bounded, variable}},
                   "variable-order");
}

}  // namespace finflow::validation
