#include "report/run/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "correlations/efficiency.hpp"
#include "mesh/surface/areas.hpp"
#include "report/run/result_json.hpp"
#include "correlations/evidence.hpp"
#include "report/text/text.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

std::string summary_line(const std::string& name, const std::string& value, const std::string& note = "") {
  return note.empty() ? fmt::format("  {:<16}{}\n", name, value)
                      : fmt::format("  {:<16}{:<17} {}\n", name, value, note);
}

// Four significant digits, with no exponent for large numbers.
std::string four_digits(double value) {
  return std::abs(value) >= 999.95 ? fmt::format("{:.0f}", value) : fmt::format("{:#.4g}", value);
}

std::string four_digits(double si, Shown as, const Display& display) {
  return four_digits(display.number(si, as)) + " " + display.unit(as);
}

std::string counted(int count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string headline(const Result& result) {
  if (result.time_average && has_answer(result.status)) {
    return fmt::format("{} {}. Figures are time means, +/- their 95 % uncertainty.\n",
                       result.status == Status::converged ? "The means settled in" : "NOT SETTLED after",
                       counted(result.time_average->steps, "time step"));
  }
  const std::string after = counted(result.iterations, "iteration");
  switch (result.status) {
    case Status::converged:
      return "Converged in " + after + ".\n";
    case Status::unsteady:
      return "UNSTEADY: the flow did not settle in " + after + ". Figures are means, +/- the amplitude.\n";
    case Status::diverged:
      return "DIVERGED after " + after + ": there is no result.\n";
    case Status::interrupted:
      return "INTERRUPTED after " + after + ": there is no result yet.\n";
    case Status::not_converged:
      break;
  }
  return "NOT CONVERGED after " + after + ": there is no result.\n";
}

bool has_collars(const Case& coil) { return coil.surface.tube_shape == mesh::TubeShape::round; }

std::string reynolds_line(const ResolvedCase& resolved, const Display& display) {
  const Case& coil = resolved.coil;
  return summary_line(
      "Re", four_digits(resolved.reynolds),
      fmt::format(
          "rho u_max {0} / mu; u_max {2}, {1} {0} {3}", has_collars(coil) ? "Dc" : "Dh",
          has_collars(coil) ? "collar" : "hydraulic diameter",
          display.text(coil.mean_density_velocity / mesh::surface_areas(coil.surface).sigma(), Shown::air_velocity),
          display.text(mesh::reference_length(coil.surface), Shown::small_length)));
}

std::string pressure_lines(const Case& coil, const Performance& figures, const Display& display) {
  const std::string core = four_digits(figures.dp_core, Shown::air_pressure_drop, display);
  if (coil.surface.periodic) {
    return summary_line(
        "dp_core", core,
        "over one period, L = " + display.text(mesh::surface_areas(coil.surface).depth, Shown::small_length));
  }
  return summary_line("dp_core", core, "over the fin length L") +
         summary_line("dp_total", four_digits(figures.dp_total, Shown::air_pressure_drop, display),
                      figures.outlet_backflow > notable_backflow
                          ? "with end losses; rough, as the wake reaches the outlet"
                          : "with entrance and exit losses") +
         (coil.numerics.variable_properties
              ? summary_line(
                    "  acceleration", four_digits(figures.dp_acceleration, Shown::air_pressure_drop, display),
                    fmt::format("{:.1f} % of dp_total", 100 * figures.dp_acceleration / figures.dp_total)) +
                    summary_line("properties", "variable",
                                 "Re, Nu and f use those at " +
                                     display.text((coil.inlet_temperature + coil.wall_temperature) / 2,
                                                  Shown::temperature))
              : "");
}

std::string tube_side_lines(const Case& coil, const Performance& figures, const Display& display) {
  if (!coil.tube_side.coefficient && coil.tube_side.contact_resistance == 0) return "";
  std::vector<double> walls = figures.row_wall_temperature;
  for (double& wall : walls) wall = display.number(wall, Shown::temperature);
  return summary_line("U",
                      four_digits(figures.overall_coefficient, Shown::heat_transfer_coefficient, display),
                      "on A, with the fins and the tube side") +
         summary_line("wall by row",
                      fmt::format("{:.2f} {}", fmt::join(walls, ", "), display.unit(Shown::temperature)));
}

std::string figure_lines(const Case& coil, const Result& result, const Display& display) {
  const std::string length = has_collars(coil) ? "Dc" : "Dh";
  const FinModel model = customary_fin_model(coil.surface);
  const std::string fin_model =
      model == FinModel::schmidt ? "by Schmidt" : std::string(fin_model_name(model)) + " fin";
  const Performance& figures = result.performance;
  const auto swing = [&](double Amplitudes::*figure, double TimeAverage::*uncertainty) {
    if (result.time_average) return fmt::format(" +/- {:.2g}", *result.time_average.*uncertainty);
    return result.amplitudes ? fmt::format(" +/- {:.2g}", *result.amplitudes.*figure) : "";
  };
  std::vector<double> percentages = figures.row_heat_share;
  for (double& share : percentages) {
    share *= 100;
  }
  return summary_line("Nu", four_digits(figures.nu) + swing(&Amplitudes::nu, &TimeAverage::nu_uncertainty),
                      "h " + length + " / k") +
         summary_line("j", four_digits(figures.j), "Nu / (Re Pr^(1/3))") +
         summary_line(
             has_collars(coil) ? "f (collar)" : "f (Darcy)",
             four_digits(figures.f_collar) + swing(&Amplitudes::f_collar, &TimeAverage::f_collar_uncertainty),
             "dp_core / (rho u_max^2 / 2) * " + length + " / L") +
         summary_line("f (Fanning)", four_digits(figures.f_fanning), "dp_core / (rho u_max^2 / 2) * Ac / A") +
         summary_line("h", four_digits(figures.h, Shown::heat_transfer_coefficient, display)) +
         tube_side_lines(coil, figures, display) + pressure_lines(coil, figures, display) +
         summary_line("effectiveness", four_digits(figures.effectiveness),
                      fmt::format("{} at {}", coil.surface.periodic ? "of one period, which ends" : "outlet",
                                  display.text(figures.outlet_temperature, Shown::temperature))) +
         summary_line(
             "fin efficiency", four_digits(figures.fin_efficiency_schmidt),
             fin_model + "; " + four_digits(figures.fin_efficiency_field) + " from the fin temperature") +
         summary_line("heat by row", fmt::format("{:.1f} %", fmt::join(percentages, ", "))) +
         summary_line("Nu by row", fmt::format("{:.1f}", fmt::join(figures.row_nu, ", "))) +
         summary_line("imbalance", fmt::format("mass {:.1e}, energy {:.1e}", figures.mass_imbalance,
                                               figures.energy_imbalance));
}

std::string time_lines(const Case& coil, const Result& result) {
  if (!result.time_average || !result.amplitudes) return "";
  const TimeAverage& average = *result.time_average;
  std::string swing = summary_line(
      "amplitude", fmt::format("Nu {:.2g}, f {:.2g}", result.amplitudes->nu, result.amplitudes->f_collar),
      "half the peak-to-peak swing");
  swing += average.frequency && average.strouhal
               ? summary_line("Strouhal", fmt::format("{:.3f}", *average.strouhal),
                              fmt::format("frequency {} / u_max; {:.3g} Hz", has_collars(coil) ? "Dc" : "Dh",
                                          *average.frequency))
               : summary_line("Strouhal", "none", "the flow is at rest, or has no clear oscillation");
  return swing + summary_line("simulated time", fmt::format("{:.3g} s", average.simulated_time),
                              fmt::format("the last {:.3g} s averaged; step {:.3g} ms", average.averaged_time,
                                          1e3 * average.step));
}

std::string grid_error_lines(const std::string& name, const GridError& error, bool by_order) {
  const std::string order = error.observed_order ? fmt::format("observed order {:.2f}", *error.observed_order)
                                                 : "no observed order";
  return summary_line(name, fmt::format("{:#.5g}", fmt::join(error.values, ", "))) +
         summary_line(
             "  extrapolated",
             fmt::format(
                 "{} +/- {:.2g} ({:.1f} %){}", four_digits(error.extrapolated), error.uncertainty,
                 100 * error.uncertainty / std::abs(error.extrapolated),
                 !by_order ? "" : "; " + order + (error.asymptotic ? "" : "; not asymptotic, bar widened")));
}

// The reported values, with the relative error of Nu or of f.
std::string derived_error_lines(const Performance& figures, const GridStudy& study, const Display& display) {
  const auto line = [&](const char* name, double value, Shown as, double share) {
    return summary_line(name, fmt::format("{} +/- {}", four_digits(display.number(value, as)),
                                          display.text(std::abs(share * value), as, 2)));
  };
  const double of_friction = study.f_collar.uncertainty / figures.f_collar;
  return line("j", figures.j, Shown::number, study.nu.uncertainty / figures.nu) +
         line("f (Fanning)", figures.f_fanning, Shown::number, of_friction) +
         line("dp_core", figures.dp_core, Shown::air_pressure_drop, of_friction) +
         line("dp_total", figures.dp_total, Shown::air_pressure_drop, of_friction);
}

std::string comparison_lines(const Case& coil, const Performance& figures) {
  std::string text;
  if (const auto beside = compare_with_published(coil, figures)) {
    const auto source = [](const std::string& name, bool in_range) {
      return name + (in_range ? "" : ", OUT OF RANGE");
    };
    text = "Published correlation, blended with its neighbours as in a rating:\n" +
           summary_line("its Nu", four_digits(beside->nu),
                        fmt::format("this run {}; {}", signed_percent(beside->nu_deviation),
                                    source(beside->name, beside->in_range)));
    if (std::isfinite(beside->f_fanning)) {
      text += summary_line(
          "its Fanning f", four_digits(beside->f_fanning),
          fmt::format(
              "this run {} ({} {}); {}", signed_percent(beside->run_f_fanning / beside->f_fanning - 1),
              four_digits(beside->run_f_fanning),
              beside->f_includes_end_losses && !coil.surface.periodic ? "with end losses" : "for the core",
              source(beside->friction_name, beside->friction_in_range)));
    }
  }
  return is_like_air(coil.fluid) ? text + "Validation: " + sentence(validation_finding(coil.surface)) + ".\n" : text;
}

}  // namespace

std::string memory_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::ceil(bytes / 1e6))
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

std::string grid_text(const mesh::Counts& grid) {
  return fmt::format("{} = {:.0f} cells", fmt::join(grid, " x "), 1.0 * grid[0] * grid[1] * grid[2]);
}

std::string run_summary(const ResolvedCase& resolved, const Result& result, const RunCost& cost,
                        const Display& display) {
  std::string text = headline(result);
  if (has_answer(result.status)) {
    text += reynolds_line(resolved, display) + figure_lines(resolved.coil, result, display) +
            time_lines(resolved.coil, result);
    if (const auto& study = result.grid_study) {
      const std::optional<double> accuracy = resolved.coil.numerics.accuracy;
      text += (accuracy ? fmt::format("Accuracy of {:g} % {}. The figures are extrapolated from",
                                      100 * *accuracy, result.accuracy_missed ? "NOT MET" : "met")
                        : "Grid study on") +
              fmt::format(" {} cells:\n", fmt::join(study->cells, ", ")) +
              grid_error_lines("Nu", study->nu, !accuracy) +
              grid_error_lines(has_collars(resolved.coil) ? "f (collar)" : "f (Darcy)", study->f_collar,
                               !accuracy) +
              derived_error_lines(result.performance, *study, display);
    }
    text += comparison_lines(resolved.coil, result.performance);
  }
  const bool paper = resolved.coil.numerics.method == Method::paper;
  text += fmt::format("{} method, {}; {:.2f} s and {} on {} x {}.\n", paper ? "The paper's" : "Accurate",
                      grid_text(result.grid), cost.wall_seconds, memory_text(cost.peak_memory_bytes),
                      counted(cost.ranks, "rank"), counted(cost.threads, "thread"));
  for (const std::string warning : result.warnings) {
    text += "Warning: " + display.restated(warning) + "\n";
  }
  return result.advice.empty() ? text
                               : text + "Advice: " + display.restated(sentence(result.advice.front())) + "\n";
}

std::string check_summary(const ResolvedCase& resolved, const Plan& plan, const Display& display) {
  std::string text;
  const nlohmann::ordered_json tables = case_json(resolved);
  for (const auto& [table, keys] : tables.items()) {
    text += table + "\n";
    for (const auto& [key, value] : keys.items()) {
      if (const auto [name, as] = shown_key(key); display.is_us() && as != Shown::number) {
        text += fmt::format("  {:<28}{}\n", name, display.text(value.get<double>(), as, 6));
        continue;
      }
      const std::string shown = value.is_number_float() ? fmt::format("{:.6g}", value.get<double>())
                                : value.is_string()     ? value.get<std::string>()
                                                        : value.dump();
      text += fmt::format("  {:<28}{}\n", key, shown);
    }
  }
  text += fmt::format("Grid: {}, needing about {} of memory.\n", grid_text(plan.grid),
                      memory_text(plan.memory_bytes));
  if (plan.sheared) text += "The grid is sheared, so that its layers follow the waves.\n";
  if (resolved.coil.numerics.accuracy)
    text += "This is a typical grid. To meet the accuracy, the run may end on a coarser or a finer one.\n";
  return text;
}

}  // namespace finflow
