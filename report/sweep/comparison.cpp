#include "report/sweep/comparison.hpp"

#include <algorithm>
#include <span>

#include "mesh/surface/areas.hpp"
#include "report/page/figures.hpp"
#include "report/run/run_page.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

struct NamedRatio {
  Ratio Ratios::*member;
  const char* key;
  const char* name;
};

constexpr std::array<NamedRatio, 6> named_ratios{
    {{&Ratios::heat_at_equal_fan_power, "heat_ratio_at_equal_fan_power", "heat at equal fan power"},
     {&Ratios::heat_at_equal_drop, "heat_ratio_at_equal_pressure_drop", "heat at equal pressure drop"},
     {&Ratios::heat_at_equal_flow, "heat_ratio_at_equal_flow", "heat at equal flow"},
     {&Ratios::drop_at_equal_flow, "pressure_drop_ratio_at_equal_flow", "pressure drop at equal flow"},
     {&Ratios::j_over_f, "j_over_f_ratio", "j/f at equal flow"},
     {&Ratios::volume_at_equal_duty, "volume_ratio_at_equal_duty", "core volume for an equal duty"}}};

double depth_of(const ComparedSurface& surface) { return mesh::surface_areas(surface.dimensions).depth; }

// A periodic surface is taken to this depth [m].
SurfaceCurve figures_of_curve(const ComparedSurface& surface, double depth) {
  const double periods = surface.dimensions.periodic ? depth / depth_of(surface) : 1;
  SurfaceCurve curve{periods * depth_of(surface)};
  for (const CurvePoint& point : surface.curve.points) {
    const auto figure = [&](const char* key) {
      return point.status == Status::converged ? point.figure(key) : NAN;
    };
    const double cooling = figure("inlet_temperature_k") - figure("outlet_temperature_k");
    // With eddies and no accuracy, a run has only the bars of its averaging.
    const auto error = [&](const std::string& key) {
      const double whole = point.figure(key + "_uncertainty");
      return (std::isnan(whole) ? point.figure(key + "_statistical_uncertainty") : whole) / point.figure(key);
    };
    curve.points.push_back({.velocity = point.figure("face_velocity_m_s"),
                            .capacity = figure("heat_per_face_area_w_m2") / cooling,
                            .units = -periods * std::log1p(-figure("effectiveness")),
                            .drop = periods * figure("dp_total_pa"),
                            .j_over_f = figure("j") / figure("f_fanning"),
                            .heat_error = error("nu"),
                            .drop_error = error("f_collar")});
  }
  return curve;
}

Record ratios_record(const Ratios& ratios) {
  Record record;
  for (const auto& [member, key, name] : named_ratios) {
    const Ratio& ratio = ratios.*member;
    record.emplace_back(key, ratio.value);
    record.emplace_back(std::string(key) + "_uncertainty", ratio.error);
    record.emplace_back(std::string(key) + "_significant",
                        std::isnan(ratio.error) ? Datum() : Datum(!ratio.is_within_error()));
  }
  return record;
}

// The first surface against itself.
Ratios ones_at(double heat) {
  Ratios ratios;
  for (const NamedRatio& named : named_ratios) {
    if (!std::isnan(heat)) ratios.*named.member = {1, 0};
  }
  return ratios;
}

Record speed_record(const SurfaceComparison& comparison, const ComparedSurface& surface, std::size_t point) {
  Record record{{"face_velocity_m_s", comparison.surfaces.front().figures.points[point].velocity}};
  update_row(record, ratios_record(surface.by_speed[point]));
  return record;
}

Text ratio_text(const Ratio& ratio) {
  if (std::isnan(ratio.error)) return {"{:.3f}", ratio.value};
  return {"{:.3f} +/- {:.3f}{? (within the bar)}", ratio.value, ratio.error, ratio.is_within_error()};
}

Text verdict(const ComparedSurface& surface, const ComparedSurface& first) {
  const Ratio& ratio = surface.ratios.heat_at_equal_fan_power;
  const Measure gain{std::abs(ratio.value - 1), Shown::percent};
  if (std::isnan(ratio.value)) return {"{} has no result at the fan power of {}.", surface.name, first.name};
  const Text finding("At equal fan power, {} passes {:.1f} {?more|less} heat than {}", surface.name, gain,
                     ratio.value > 1, first.name);
  if (std::isnan(ratio.error)) return finding + ". Without error bars, that may be the error of the grids.";
  return finding + Text(", +/- {:.1f}.{? That is within the error bar, so neither is shown to be better.}",
                        Measure{ratio.error, Shown::percent}, ratio.is_within_error());
}

void add_comparison_charts(Page& page, const SurfaceComparison& comparison) {
  const Display& display = page.display;
  const ChartAxis speed{printed_label(display, "face velocity", Shown::air_velocity)};
  const ComparedSurface& first = comparison.surfaces.front();
  Chart heat{"Heat against fan power",
             {printed_label(display, "fan power on the face area", Shown::heat_flux), true},
             {printed_label(display, "Q / (face area × ΔT)", Shown::heat_transfer_coefficient)}};
  Chart gain{"Heat at equal fan power", speed, {"heat, over that of " + first.name}};
  Chart volume{"Core volume for an equal duty", speed, {"volume, over that of " + first.name}};
  Chart goodness{"j over f", speed, {"j / f"}};
  for (const ComparedSurface& surface : comparison.surfaces) {
    const auto add = [&](Chart& chart, double x, double y, double error) {
      if (chart.series.empty() || chart.series.back().label != surface.name)
        chart.series.push_back({surface.name,
                                {},
                                &surface == &first && &chart != &heat && &chart != &goodness
                                    ? SeriesStyle::line
                                    : SeriesStyle::line_and_points});
      chart.series.back().points.push_back({x, y});
      chart.series.back().errors.push_back(error > 0 ? error : NAN);
    };
    for (std::size_t n = 0; n < surface.by_speed.size(); ++n) {
      const SurfacePoint& at = surface.figures.points[n];
      const auto per_degree = [&](double si) { return display.number(si, Shown::heat_transfer_coefficient); };
      add(heat, display.number(at.drop * at.velocity, Shown::heat_flux), per_degree(at.heat()),
          per_degree(at.capacity * std::exp(-at.units) * at.units * at.heat_error));
      add(goodness, display.number(at.velocity, Shown::air_velocity), at.j_over_f,
          at.j_over_f * std::hypot(at.heat_error, at.drop_error));
      const double velocity = display.number(first.figures.points[n].velocity, Shown::air_velocity);
      const Ratios& ratios = surface.by_speed[n];
      add(gain, velocity, ratios.heat_at_equal_fan_power.value, ratios.heat_at_equal_fan_power.error);
      add(volume, velocity, ratios.volume_at_equal_duty.value, ratios.volume_at_equal_duty.error);
    }
  }
  add_figures(page, {heat, gain, volume, goodness});
}

void add_surface_points(Page& page, const ComparedSurface& surface) {
  page.heading(surface.name);
  page.paragraph(described_surface(surface.dimensions) + ".");
  std::vector<Row> rows;
  for (std::size_t n = 0; n < surface.curve.points.size(); ++n) {
    const CurvePoint& point = surface.curve.points[n];
    const double speed = surface.figures.points[n].velocity;  // which a point that was never solved lacks
    rows.push_back({std::isnan(speed) ? Text(surface.curve.variation.value_text(n)) : Text(speed),
                    point.figure("re"), point.figure("j"), point.figure("f_fanning"),
                    point.figure("dp_total_pa"), point.figure("dp_form_pa") / point.figure("dp_total_pa"),
                    point.figure("synergy_angle_rad"), surface.by_speed[n].heat_at_equal_fan_power.value,
                    progress_name(point.status)});
  }
  page.table({{"Face velocity", Shown::air_velocity},
              {"Re", Shown::number, "#"},
              {"j", Shown::number, "#"},
              {"f", Shown::number, "#"},
              {"dp", Shown::air_pressure_drop, "#"},
              {"form drag", Shown::percent, ".0f"},
              {"synergy", Shown::angle, ".2f"},
              {"heat ratio", Shown::number, ".3f"},
              {"Status"}},
             rows);
}

bool has_headline(const SurfaceComparison& comparison, double velocity) {
  return std::ranges::all_of(comparison.surfaces, [&](const ComparedSurface& surface) {
    const Ratios ratios = compare_surfaces(comparison.surfaces.front().figures, surface.figures, velocity);
    return std::isfinite(ratios.heat_at_equal_fan_power.value);
  });
}

// If the curves do not reach the operating point, it moves to the nearest of their speeds that serves.
void move_within_curves(SurfaceComparison& comparison) {
  const double own = comparison.velocity;
  if (has_headline(comparison, own)) return;
  std::vector<double> speeds;
  for (const SurfacePoint& point : comparison.surfaces.front().figures.points) {
    if (has_headline(comparison, point.velocity)) speeds.push_back(point.velocity);
  }
  if (speeds.empty()) return;
  comparison.velocity = std::ranges::min(speeds, {}, [=](double speed) { return std::abs(speed - own); });
  comparison.warnings.push_back(
      {"compared_at_other_speed"_code,
       {{"own", own, Shown::air_velocity}, {"used", comparison.velocity, Shown::air_velocity}}});
}

}  // namespace

bool SurfaceComparison::is_whole() const {
  return std::ranges::all_of(surfaces, [](const ComparedSurface& surface) {
    return surface.curve.is_whole() && std::isfinite(surface.ratios.heat_at_equal_fan_power.value);
  });
}

void weigh_surfaces(SurfaceComparison& comparison) {
  const double depth = depth_of(*std::ranges::max_element(comparison.surfaces, {}, depth_of));
  const ComparedSurface& first = comparison.surfaces.front();
  for (ComparedSurface& surface : comparison.surfaces) surface.figures = figures_of_curve(surface, depth);
  move_within_curves(comparison);
  for (ComparedSurface& surface : comparison.surfaces) {
    const auto ratios_at = [&](double velocity) {
      const Ratios ratios = compare_surfaces(first.figures, surface.figures, velocity);
      return &surface == &first ? ones_at(ratios.heat_at_equal_flow.value) : ratios;
    };
    surface.ratios = ratios_at(comparison.velocity);
    for (const SurfacePoint& point : first.figures.points)
      surface.by_speed.push_back(ratios_at(point.velocity));
    Diagnostics doubts = curve_warnings(surface.curve);
    if (std::ranges::any_of(named_ratios, [&](const NamedRatio& named) {
          return std::isnan((surface.ratios.*named.member).value);
        }))
      doubts.emplace_back("ratio_beyond_curves"_code);
    for (const Diagnostic& doubt : doubts)
      comparison.warnings.push_back(
          {"warning_of_surface"_code, {{"surface", surface.name}, {"cause", doubt}}});
  }
}

Json comparison_json(const SurfaceComparison& comparison) {
  Json json{{"format_version", result_format_version},
            {"status", status_name(comparison.is_whole() ? Status::converged : Status::not_converged)},
            {"face_velocity_m_s", comparison.velocity}};
  store_warnings(json, comparison.warnings);
  for (const ComparedSurface& surface : comparison.surfaces) {
    Json entry{{"name", surface.name}, {"depth_m", surface.figures.depth}};
    entry.update(json_of(ratios_record(surface.ratios)));
    for (std::size_t n = 0; n < surface.by_speed.size(); ++n)
      entry["ratios"].push_back(json_of(speed_record(comparison, surface, n)));
    entry["curve"] = curve_json(surface.curve);
    json["surfaces"].push_back(entry);
  }
  json["program_version"] = program_version();
  return json;
}

std::vector<Record> comparison_rows(const SurfaceComparison& comparison) {
  std::vector<Record> rows;
  for (const ComparedSurface& surface : comparison.surfaces) {
    for (std::size_t n = 0; n < surface.by_speed.size(); ++n) {
      rows.push_back({{"surface", surface.name}, {"status", progress_name(surface.curve.points[n].status)}});
      update_row(rows.back(), speed_record(comparison, surface, n));
    }
  }
  return rows;
}

Page comparison_page(const SurfaceComparison& comparison, const Display& display) {
  const ComparedSurface& first = comparison.surfaces.front();
  const std::span others = std::span(comparison.surfaces).subspan(1);
  Page page(display, "Comparison of surfaces", others.front().name + (others.size() > 1 ? " and others" : ""),
            {"Against {}, at a face velocity of {}", first.name,
             Measure{comparison.velocity, Shown::air_velocity}});
  std::vector<Column> columns{{""}};
  for (const ComparedSurface& surface : others) {
    page.paragraph(verdict(surface, first));
    columns.push_back({surface.name});
  }
  std::vector<Row> rows;
  for (const auto& [member, key, name] : named_ratios) {
    Row& row = rows.emplace_back(1, name);
    for (const ComparedSurface& surface : others) row.push_back(ratio_text(surface.ratios.*member));
  }
  page.in(ShownIn::summary).heading(page.subtitle);
  page.in(ShownIn::both).table(columns, rows);
  page.in(ShownIn::report).note(page.subtitle + ".");
  page.in(ShownIn::both);
  if (!std::isnan(others.front().ratios.heat_at_equal_flow.error))
    page.note("The error bars cover the numerics, and not the physical model.");
  if (first.dimensions.periodic)
    page.note(
        {"The cores have no ends, and are {} deep.", Measure{first.figures.depth, Shown::small_length}});
  page.in(ShownIn::report).warnings(comparison.warnings);
  add_comparison_charts(page, comparison);
  for (const ComparedSurface& surface : comparison.surfaces)
    add_surface_points(page.in(ShownIn::both), surface);
  page.note({"The heat ratio is at the fan power that {} has in that line.", first.name});
  page.in(ShownIn::summary).warnings(comparison.warnings);
  return page;
}

void write_comparison(const std::filesystem::path& folder, const SurfaceComparison& comparison,
                      const Page& page) {
  StagedFiles staged;
  staged.add_main(folder / "comparison.json", json_text(comparison_json(comparison)));
  stage_csv(staged, folder / "comparison.csv", comparison_rows(comparison), page.display);
  staged.add(folder / "comparison.tex", latex_text(page));
  staged.add(folder / "report.html", html_text(page));
  stage_figures(staged, folder / "figures", page);
  staged.publish();
}

}  // namespace finflow
