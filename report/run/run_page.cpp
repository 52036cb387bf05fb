#include "report/run/run_page.hpp"

#include <cmath>

#include "correlations/efficiency.hpp"
#include "correlations/evidence.hpp"
#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/areas.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/cost.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

bool has_collars(const mesh::SurfaceDimensions& surface) {
  return surface.tube_shape == mesh::TubeShape::round;
}

const char* length_symbol(const Case& coil) { return has_collars(coil.surface) ? "Dc" : "Dh"; }

Text result_text(double si, Shown as = Shown::number) { return {"{:#}", Measure{si, as}}; }

void add_outcome(Page& page, const Result& result) {
  const bool has_whole_bars = result.grid_study.has_value();
  const bool in_time = result.time_average && has_answer(result.status);
  const int count = in_time ? result.time_average->steps : result.iterations;
  const Text effort("{} {}{#|s}.", count, in_time ? "time step" : "iteration", count);
  const char* of_means =
      has_whole_bars ? "Figures are time means." : "Figures are time means, +/- their 95 % uncertainty.";
  if (result.status == Status::converged) {
    page.in(ShownIn::both)
        .paragraph(in_time ? "The means settled in " + effort + " " + of_means : "Converged in " + effort);
    return;
  }
  page.in(ShownIn::both);
  if (in_time) return page.failure("NOT SETTLED after " + effort, of_means);
  if (result.status == Status::unsteady)
    return page.failure("UNSTEADY: the flow did not settle in " + effort,
                        "Figures are means, +/- the amplitude.");
  const bool interrupted = result.status == Status::interrupted;
  const char* outcome = interrupted                         ? "INTERRUPTED"
                        : result.status == Status::diverged ? "DIVERGED"
                                                            : "NOT CONVERGED";
  page.failure(Text("{} after ", outcome) + effort, Text("There is no result{? yet}.", interrupted));
}

void add_key_figures(Page& page, const Case& coil, const Result& result) {
  const Performance& figures = result.performance;
  const auto [heat, friction] = relative_errors(result);
  const auto figure = [](const char* name, Measure value, double share, const Text& note) {
    return KeyFigure{name, value, std::abs(share * value.si), note};
  };
  page.in(ShownIn::report)
      .key_figures({figure("Colburn factor j", {figures.j}, heat, {"at Re {}", figures.re}),
                    figure("Fanning factor f", {figures.f_fanning}, friction, "of the core"),
                    figure("Coefficient h", {figures.h, Shown::heat_transfer_coefficient}, heat,
                           {"Nu {}", figures.nu}),
                    figure("Pressure drop", {figures.dp_total, Shown::air_pressure_drop}, friction,
                           coil.surface.periodic ? "over one period" : "with entrance and exit losses")});
  page.note(
      result.grid_study && result.transient && coil.numerics.accuracy
          ? "The error bars cover the grid, the time step and the averaging, and not the physical model."
      : result.grid_study ? "The error bars cover the grid, and not the physical model."
      : result.time_average
          ? "The figures are time means, ± their 95 % uncertainty. The error of the grid was not estimated."
      : result.amplitudes ? "The figures are means, ± the amplitude of the unsteady flow."
                          : "The error of the grid was not estimated, so there are no error bars.");
}

// With the uncertainty of its mean in time, or else its amplitude. The grid's bars stand with the grid study.
Text with_swing(const Result& result, double value, double TimeAverage::*uncertainty,
                double Amplitudes::*amplitude) {
  if (result.grid_study) return result_text(value);
  if (result.time_average) return {"{:#} +/- {:.2g}", value, *result.time_average.*uncertainty};
  if (result.amplitudes) return {"{:#} +/- {:.2g}", value, *result.amplitudes.*amplitude};
  return result_text(value);
}

Facts heat_facts(const Case& coil, const Result& result) {
  const Performance& figures = result.performance;
  Facts heat{
      "Heat transfer",
      {{"Nu",
        with_swing(result, figures.nu, &TimeAverage::nu_uncertainty, &Amplitudes::nu),
        {"h {} / k", length_symbol(coil)}},
       {"j", result_text(figures.j), "Nu / (Re Pr^(1/3))"},
       {"h", result_text(figures.h, Shown::heat_transfer_coefficient)},
       {"U", result_text(figures.overall_coefficient, Shown::heat_transfer_coefficient),
        "on A, with the fins and the tube side"},
       {"heat", result_text(std::abs(figures.heat_per_face_area), Shown::heat_flux), "on the face area"},
       {"effectiveness", result_text(figures.effectiveness)},
       {"outlet", Measure{figures.outlet_temperature, Shown::temperature},
        coil.surface.periodic ? "after one period" : ""}}};
  const FinModel model = customary_fin_model(coil.surface);
  heat.rows.emplace_back("fin efficiency", result_text(figures.fin_efficiency_schmidt),
                         (model == FinModel::schmidt ? "by Schmidt" : Text("{} fin", fin_model_name(model))) +
                             Text("; {:#} from the fin temperature", figures.fin_efficiency_field));
  heat.rows.emplace_back("synergy angle", result_text(figures.synergy_angle, Shown::angle),
                         "between the flow and the fall in temperature");
  heat.rows.emplace_back("heat by row", Text("{:.1f}", Datum(figures.row_heat_share, Shown::percent)));
  heat.rows.emplace_back("Nu by row", Text("{:.1f}", figures.row_nu));
  if (coil.tube_side.coefficient || coil.tube_side.contact_resistance > 0)
    heat.rows.emplace_back("wall by row", Datum(figures.row_wall_temperature, Shown::temperature));
  return heat;
}

Facts flow_facts(const ResolvedCase& resolved, const Result& result) {
  const Case& coil = resolved.coil;
  const Performance& figures = result.performance;
  const mesh::SurfaceAreas areas = mesh::surface_areas(coil.surface);
  const char* length = length_symbol(coil);
  const auto drop = [](double pascals) { return result_text(pascals, Shown::air_pressure_drop); };
  Facts flow{
      "Air flow",
      {{"Re",
        result_text(resolved.reynolds),
        {"rho u_max {} / mu; u_max {}, {?collar|hydraulic diameter} {} {}", length,
         Measure{coil.mean_density_velocity / areas.sigma(), Shown::air_velocity}, has_collars(coil.surface),
         length, Measure{mesh::reference_length(coil.surface), Shown::small_length}}},
       {friction_name(coil.surface),
        with_swing(result, figures.f_collar, &TimeAverage::f_collar_uncertainty, &Amplitudes::f_collar),
        {"dp_core / (rho u_max^2 / 2) * {} / L", length}},
       {"f (Fanning)", result_text(figures.f_fanning), "dp_core / (rho u_max^2 / 2) * Ac / A"},
       {"dp_core", drop(figures.dp_core),
        coil.surface.periodic ? Text("over one period, L = {}", Measure{areas.depth, Shown::small_length})
                              : "over the fin length L"}}};
  if (!coil.surface.periodic) {
    flow.rows.emplace_back("dp_total", drop(figures.dp_total),
                           figures.outlet_backflow > notable_backflow
                               ? "with end losses; rough, as the wake reaches the outlet"
                               : "with entrance and exit losses");
  }
  flow.rows.emplace_back("  friction", drop(figures.dp_friction), "by the shear on the walls");
  flow.rows.emplace_back("  form", drop(figures.dp_form), "by the pressure on them");
  if (coil.numerics.variable_properties) {
    flow.rows.emplace_back(
        "  acceleration", drop(figures.dp_acceleration),
        Text("{:.1f} of dp_total", Measure{figures.dp_acceleration / figures.dp_total, Shown::percent}));
    flow.rows.emplace_back(
        "properties", "variable",
        Text("Re, Nu and f use those at {}",
             Measure{(coil.inlet_temperature + coil.wall_temperature) / 2, Shown::temperature}));
  }
  flow.rows.emplace_back(
      "imbalance", Text("mass {:.1e}, energy {:.1e}", figures.mass_imbalance, figures.energy_imbalance));
  return flow;
}

Facts time_facts(const Case& coil, const Result& result) {
  if (result.eddy_effect) {
    return {"In time",
            {{"effect of eddies",
              {"{:.1f}", Measure{*result.eddy_effect, Shown::percent}},
              "in a test on coarse grids; these figures are steady, and their bars include it"}}};
  }
  if (!result.time_average || !result.amplitudes) return {};
  const TimeAverage& average = *result.time_average;
  Facts facts{
      "In time",
      {{"amplitude",
        {"Nu {:.2g}, f {:.2g}", result.amplitudes->nu, result.amplitudes->f_collar},
        "half the peak-to-peak swing"},
       average.strouhal ? Fact("Strouhal", {"{:.3f}", average.strouhal},
                               {"frequency {} / u_max at the strongest peak; {:3} Hz", length_symbol(coil),
                                average.frequency})
                        : Fact("Strouhal", "none",
                               average.unrest > 0 ? "there is no clear oscillation" : "the flow is steady"),
       {"simulated time",
        {"{:3}", Measure{average.simulated_time, Shown::time}},
        {"the last {:3} averaged; step {:3}", Measure{average.averaged_time, Shown::time},
         Measure{average.step, Shown::time}}}}};
  if (result.simulated_rows) {
    facts.rows.emplace_back(
        "simulated rows", Text("{}", *result.simulated_rows),
        coil.surface.periodic ? "several periods" : "the others follow from a periodic cell");
  }
  if (!result.periodic[mesh::Z]) {
    facts.rows.emplace_back(
        "box", "between mirror planes",
        "parallel to the fins; a wider box moved means by up to 6 %, outside the error bar");
  }
  return facts;
}

void add_grid_study(Page& page, const Case& coil, const Result& result) {
  const GridStudy& study = *result.grid_study;
  const std::optional<double> accuracy = coil.numerics.accuracy;
  const bool is_finest = result.transient;
  const Datum cells(std::vector<Datum>(study.cells.begin(), study.cells.end()));
  Facts facts;
  for (const auto& [name, error] :
       {std::pair<std::string, GridError>{"Nu", study.nu}, {friction_name(coil.surface), study.f_collar}}) {
    Text extrapolated("{:#} +/- {:.2g} ({:.1f})", error.extrapolated, error.uncertainty,
                      Measure{error.uncertainty / std::abs(error.extrapolated), Shown::percent});
    const Text order =
        (error.observed_order ? Text("observed order {:.2f}", error.observed_order) : "no observed order") +
        (error.asymptotic ? "" : "; not asymptotic");
    facts.rows.emplace_back(name, Text("{:#.5g}", std::vector(error.values.begin(), error.values.end())));
    facts.rows.emplace_back(is_finest ? "  finest" : "  extrapolated", extrapolated,
                            accuracy ? Text() : order);
  }
  const Performance& figures = result.performance;
  const auto [heat, friction] = relative_errors(result);
  const auto add_bar = [&](const char* name, double value, Shown as, double share) {
    facts.rows.emplace_back(name,
                            Text("{:#!} +/- {:2}", Measure{value, as}, Measure{std::abs(share * value), as}));
  };
  add_bar("j", figures.j, Shown::number, heat);
  add_bar("f (Fanning)", figures.f_fanning, Shown::number, friction);
  add_bar("dp_core", figures.dp_core, Shown::air_pressure_drop, friction);
  add_bar("dp_total", figures.dp_total, Shown::air_pressure_drop, friction);
  page.paragraph(accuracy ? Text("Accuracy of {} {?NOT MET|met}. The figures {?are from the finest of three "
                                 "grids, of|are extrapolated from} {} cells:",
                                 Measure{*accuracy, Shown::percent}, result.accuracy_missed, is_finest, cells)
                          : Text("Grid study on {} cells:", cells));
  page.facts({facts});
}

void add_usual_correlation(Page& page, const Case& coil, const Performance& figures) {
  const auto beside = compare_with_published(coil, figures);
  if (!beside) return;
  Facts facts{"Published correlation, blended with its neighbours as in a rating:",
              {{"its Nu",
                result_text(beside->nu),
                {"this run {:+.1f}; {}{?|, OUT OF RANGE}", Measure{beside->nu_deviation, Shown::percent},
                 beside->name, beside->in_range}}}};
  if (std::isfinite(beside->f_fanning)) {
    facts.rows.emplace_back(
        "its Fanning f", result_text(beside->f_fanning),
        Text("this run {:+.1f} ({:#} {?with end losses|for the core}); {}{?|, OUT OF RANGE}",
             Measure{beside->run_f_fanning / beside->f_fanning - 1, Shown::percent}, beside->run_f_fanning,
             beside->f_includes_end_losses && !coil.surface.periodic, beside->friction_name,
             beside->friction_in_range));
  }
  page.facts({facts});
}

}  // namespace

Page run_page(const SolvedCase& run, const std::string& title, const Diagnostics& notes,
              const Display& display) {
  const Case& coil = run.resolved.coil;
  const Result& result = run.result;
  const bool answered = has_answer(result.status);
  Page page(display, "Simulation report", title,
            described_surface(coil.surface) +
                Text(", at a face velocity of {}", Measure{inlet_velocity(coil), Shown::air_velocity}));
  const auto add_doubts = [&](ShownIn form, const Diagnostics& warnings) {
    page.in(form).warnings(warnings);
    page.notices("Advice", result.advice);
  };
  page.in(ShownIn::summary).notices("Note", notes);
  add_outcome(page, result);
  if (answered) add_key_figures(page, coil, result);
  // A reader starts at the top of a report, and at the end of a summary.
  add_doubts(ShownIn::report, result.warnings);
  page.in(ShownIn::both);
  if (answered) {
    page.facts({heat_facts(coil, result), flow_facts(run.resolved, result), time_facts(coil, result)});
    if (result.grid_study) add_grid_study(page, coil, result);
    add_usual_correlation(page.in(ShownIn::summary), coil, result.performance);
    page.in(ShownIn::both);
    if (is_like_air(coil.fluid))
      page.note({"Validation: {}.", validation_finding(coil.surface, {result.performance.re})});
  }
  const RunCost& cost = run.cost;
  page.note(Text("{?The paper's|Accurate} method, ", coil.numerics.method == Method::paper) +
            described_grid(result.grid) +
            Text("; {:.2f} and {:.0f} on {} rank{#|s} x {} thread{#|s}.",
                 Measure{cost.wall_seconds, Shown::time}, Measure{cost.peak_memory_bytes, Shown::memory},
                 cost.ranks, cost.ranks, cost.threads, cost.threads));
  add_doubts(ShownIn::summary, result.warnings);
  return page;
}

Page plan_page(const ResolvedCase& resolved, const Plan& plan, const Diagnostics& notes,
               const Display& display) {
  Page page(display);
  page.notices("Note", notes);
  std::vector<Facts> sections;
  for (const auto& [name, record] : case_sections(resolved)) {
    Facts& facts = sections.emplace_back(Facts{name});
    for (const auto& [key, datum] : record) {
      const ShownKey shown = shown_key(key);
      const bool has_unit = shown.as != Shown::number;
      facts.rows.emplace_back(shown.name, Text("{:6}", has_unit ? Datum(datum.number(), shown.as) : datum));
    }
  }
  page.facts(sections);
  if (const auto& cad = resolved.coil.surface.cad)
    page.facts({facts_of("Found in " + cad->file, cad->found)});
  page.paragraph("Grid: " + described_grid(plan.grid) +
                 Text(", needing about {:.0f} of memory.", Measure{plan.memory_bytes, Shown::memory}));
  if (plan.sheared) page.paragraph("The grid is sheared, so that its layers follow the waves.");
  if (resolved.coil.numerics.accuracy)
    page.paragraph(
        "This is a typical grid. To meet the accuracy, the run may end on a coarser or a finer one.");
  const Case coil = transient_if_turbulent(resolved.coil);
  if (coil.numerics.transient) page.paragraph(cost_in_time(coil, likely_seconds(coil, plan)));
  if (const double seconds = unsettled_seconds(coil, plan); coil.numerics.chooses_time && seconds > 0)
    page.paragraph("The flow may shed eddies that matter. " + Text(cost_in_time(coil, seconds)));
  return page;
}

Text described_surface(const mesh::SurfaceDimensions& surface, bool with_rows) {
  const Text rows = surface.periodic    ? "Streamwise-periodic rows"
                    : !with_rows        ? "Rows"
                    : surface.rows == 1 ? "One row"
                                        : Text("{} rows", surface.rows);
  const bool has_layout = surface.tube_shape != mesh::TubeShape::flat && surface.rows > 1;
  return rows + " of " +
         (has_layout ? Text("{?staggered|in-line} ", surface.layout == mesh::TubeLayout::staggered) : "") +
         Text("{} tubes, with ", mesh::tube_shape_name(surface.tube_shape)) +
         (surface.type == "stl" ? "fins from CAD" : Text("{} fins", surface.type));
}

Text described_grid(const mesh::Counts& grid) {
  return {"{} x {} x {} = {} cells", grid[0], grid[1], grid[2], mesh::Box{.end = grid}.cells()};
}

std::string friction_name(const mesh::SurfaceDimensions& surface) {
  return has_collars(surface) ? "f (collar)" : "f (Darcy)";
}

}  // namespace finflow
