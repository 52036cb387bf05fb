#include "report/run/time_report.hpp"

#include <fmt/format.h>

#include "report/drawing/chart.hpp"
#include "report/run/field_pictures.hpp"

namespace finflow {

void add_time_history(HtmlPage& page, const RunReport& report, const Case& coil, const Result& result) {
  // Those of the last grid.
  auto first = result.history.end();
  while (first != result.history.begin() && first[-1].stage == Stage::time) --first;
  if (first == result.history.end()) return;
  const TimeAverage average =
      result.time_average.value_or(TimeAverage{.simulated_time = result.history.back().time});
  const auto chart = [&](const std::string& title, const std::string& label, const auto& figure) {
    ChartSeries discarded{"start, discarded", {}, SeriesStyle::line, grey_series};
    ChartSeries averaged{"averaged", {}, SeriesStyle::line, 0};
    for (auto sample = first; sample != result.history.end(); ++sample) {
      const bool counts = sample->time > average.simulated_time - average.averaged_time;
      (counts ? averaged : discarded).points.push_back({sample->time, figure(*sample)});
    }
    return chart_svg({title, {"simulated time [s]"}, {label}, {discarded, averaged}});
  };
  page.heading("The flow in time");
  if (average.frequency && average.strouhal && result.amplitudes) {
    page.paragraph(fmt::format(
        "The strongest oscillation has {} Hz, which is a Strouhal number of {}. Nu swings by ± {}, and f by "
        "± {}.",
        readable_number(*average.frequency, 3), readable_number(*average.strouhal, 3),
        readable_number(result.amplitudes->nu, 2), readable_number(result.amplitudes->f_collar, 2)));
  }
  page.figures(
      {chart("Nu, from the air that leaves the core", "Nu", [](const Progress& at) { return at.nu; }),
       chart("Friction factor of the core", "f", [](const Progress& at) { return at.f_collar; }),
       chart("Swing of the wakes at the rear of the core", "mean v over the face velocity",
             [&](const Progress& at) { return at.cross_velocity[0] / coil.mean_density_velocity; })});
  if (report.instant.empty()) return;
  page.heading("The last instant");
  page.pictures(instant_pictures(report.instant, report.display));
}

}  // namespace finflow
