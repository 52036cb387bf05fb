// Laminar flow between isothermal parallel plates. Half the gap is solved, and the hydraulic diameter, the
// mean speed and the density are 1.
#include <fmt/format.h>

#include <cmath>

#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

constexpr double half_gap = 0.25;
constexpr double channel_reynolds = 100;
constexpr double graetz_peclet =
    1e6;  // so high that conduction along the flow, which Graetz leaves out, is nil

struct GraetzPoint {
  double place;  // x* = x / (Dh Re Pr)
  double local_nu;
  double mean_nu;
};

// From the eigenfunction series; 150 and 300 terms agree to every digit.
constexpr std::array<GraetzPoint, 8> graetz_table{{{0.0001, 26.5602, 39.7361},
                                                   {0.001, 12.8217, 18.7521},
                                                   {0.002, 10.5448, 15.1246},
                                                   {0.005, 8.5166, 11.6229},
                                                   {0.01, 7.7405, 9.8249},
                                                   {0.02, 7.5495, 8.7133},
                                                   {0.05, 7.5407, 8.0103},
                                                   {0.1, 7.5407, 7.7755}}};

mesh::Domain channel_domain(const mesh::GridLines& along) {
  constexpr double wall = 0.01;
  const mesh::GridLines across = lines_through(
      {even_segment(-wall, 0, 1), mesh::graded_segment(0, half_gap, mesh::refined_zone(0, 0, 0.001, 0.025))});
  return {{along, lines_through({even_segment(0, along.faces().back(), 1)}), across},
          {},
          {slab(mesh::Z, -wall, 0)}};
}

// From a uniform inflow, which develops within 0.011 Re diameters.
double developed_friction() {
  constexpr double first = 5;
  constexpr double second = 8;
  solver::Model model(channel_domain(lines_through({even_segment(0, 10, 100)})), MPI_COMM_SELF,
                      uniform_flow(1 / channel_reynolds));
  if (!solve_flow(model)) return no_result;
  const std::vector<double> pressures = model.section_pressures({first, second});
  return (pressures[0] - pressures[1]) / (second - first) / 2 * channel_reynolds;
}

// The bulk temperature along a channel with a developed inflow, as -ln(theta) / 4 = mean Nu times x*.
class ThermalEntry {
 public:
  ThermalEntry() {
    const mesh::Spacing spacing = [](double x) {
      return std::min(2e-8 * graetz_peclet + 0.04 * x, 1e-3 * graetz_peclet);
    };
    std::vector<mesh::Segment> segments;
    double begin = 0;
    for (const GraetzPoint& point : graetz_table) {
      segments.push_back(mesh::graded_segment(begin, point.place * graetz_peclet, spacing));
      begin = point.place * graetz_peclet;
    }
    segments.push_back(mesh::graded_segment(begin, 1.3 * begin, spacing));
    lines_ = lines_through(segments);
    decay_.assign(lines_.faces().size(), no_result);

    // Graetz's problem prescribes the flow.
    const auto parabola = [](const mesh::Point& point) {
      const double height = point[mesh::Z] / half_gap;
      return 1.5 * height * (2 - height);
    };
    solver::Model model(channel_domain(lines_), MPI_COMM_SELF,
                        {1, [](double) { return 1 / channel_reynolds; }, parabola});
    const mesh::Layout& layout = model.partition().layout();
    mesh::Field<double>& speed = model.flow().velocity[mesh::X];
    for (int i = 0; i < layout.size[mesh::X]; ++i) std::copy_n(speed.plane(-1), layout.plane, speed.plane(i));
    const auto energy = solve_heat(model, {1 / graetz_peclet, 1});
    if (!energy) return;
    decay_ = energy->bulk_thetas();
    for (double& value : decay_) value = -std::log(value) / 4;
  }

  [[nodiscard]] double mean_nu(double place) const { return decay_[line_at(place)] / place; }

  [[nodiscard]] double local_nu(double place) const {
    const int line = line_at(place);
    const auto slope = [&](int cell) { return (decay_[cell + 1] - decay_[cell]) / lines_.width(cell); };
    return graetz_peclet * std::lerp(slope(line - 1), slope(line),
                                     lines_.width(line - 1) / 2 / lines_.node_gap(line - 1, false));
  }

  [[nodiscard]] Polyline curve(double (ThermalEntry::*nu)(double) const) const {
    Polyline points;
    for (int line = line_at(graetz_table.front().place); line <= line_at(graetz_table.back().place);
         line += 4) {
      const double place = lines_.lower(line) / graetz_peclet;
      points.push_back({place, (this->*nu)(place)});
    }
    return points;
  }

 private:
  [[nodiscard]] int line_at(double place) const { return lines_.nearest_face(place * graetz_peclet); }

  mesh::GridLines lines_;
  std::vector<double> decay_;
};

}  // namespace

Findings check_channel(const Setting&) {
  constexpr double developed_tolerance = 0.001;
  constexpr double entry_tolerance = 0.005;
  const ThermalEntry entry;
  Findings findings{{within("Developed f Re", 24, developed_friction(), developed_tolerance),
                     within("Developed Nu", 7.5407, entry.local_nu(0.1), developed_tolerance)}};
  Polyline exact;
  for (const GraetzPoint& point : graetz_table) {
    findings.checks.push_back(within(fmt::format("Graetz, x* {}: mean Nu", point.place), point.mean_nu,
                                     entry.mean_nu(point.place), entry_tolerance));
    exact.insert(exact.end(), {{point.place, point.mean_nu}, {point.place, point.local_nu}});
    if (point.local_nu == graetz_table.back().local_nu) continue;
    findings.checks.push_back(within(fmt::format("Graetz, x* {}: local Nu", point.place), point.local_nu,
                                     entry.local_nu(point.place), entry_tolerance));
  }
  findings.plots.push_back({"graetz",
                            {"Thermal entry between parallel plates",
                             {"x / (Dh Re Pr)", true},
                             {"Nu"},
                             {{"mean", entry.curve(&ThermalEntry::mean_nu)},
                              {"local", entry.curve(&ThermalEntry::local_nu)},
                              {"exact", exact, SeriesStyle::open_points, grey_series}}}});
  return findings;
}

}  // namespace finflow::validation
