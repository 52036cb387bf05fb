// Comparisons with wind-tunnel data. They test the model, not the code, so they are reported and not judged.
#include <fmt/core.h>

#include <cmath>

#include "postproc/correlations/catalogue.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {
namespace {

constexpr std::array<double, 3> tunnel_reynolds{800, 2000, 4000};

// Gathers comparisons of Nu and f into rows, their mean deviations, and a chart of deviation against Re.
class Comparison {
 public:
  explicit Comparison(std::string source) : source_(std::move(source)) {}

  void add(const std::string& name, double reynolds, std::optional<double> nu, std::optional<double> f,
           const CoilAnswer& answer, const std::string& remark = "") {
    const auto add_figure = [&](int figure, std::optional<double> reference, double result) {
      if (!reference) return;
      const Check& row =
          rows_.emplace_back(Check{fmt::format("{}, Re {}: {}", name, reynolds, symbols[figure]),
                                   *reference,
                                   result,
                                   {},
                                   answer.note.empty() ? remark : answer.note});
      if (std::isfinite(result)) percent_[figure].push_back({reynolds, 100 * row.deviation()});
    };
    add_figure(0, nu, answer.nu);
    add_figure(1, f, answer.f_with_end_losses);
  }

  void report(Findings& findings, postproc::Chart& chart) const {
    findings.checks.insert(findings.checks.end(), rows_.begin(), rows_.end());
    for (const int figure : {0, 1}) {
      const postproc::Polyline& points = percent_[figure];
      double sum = 0;
      for (const auto& point : points) sum += std::abs(point[1]);
      findings.checks.push_back(
          {fmt::format("{}: mean absolute deviation in {} [%]", source_, symbols[figure]),
           0,
           sum / static_cast<double>(points.size()),
           {},
           fmt::format("{} points", points.size())});
      chart.series.push_back(
          {fmt::format("{}, {}", symbols[figure], source_), points,
           figure == 0 ? postproc::SeriesStyle::points : postproc::SeriesStyle::open_points});
    }
  }

 private:
  static constexpr std::array symbols{"Nu", "f"};
  std::string source_;
  std::vector<Check> rows_;
  std::array<postproc::Polyline, 2> percent_;
};

std::optional<double> fitted_value(const std::optional<ReynoldsFit>& fit, double reynolds) {
  if (!fit) return std::nullopt;
  return fit->coefficient * std::pow(reynolds, fit->exponent);
}

void add_correlated(const char* correlation, const std::string& name, const postproc::Case& coil,
                    double reynolds, const CoilAnswer& answer, Comparison& comparison) {
  const postproc::AirSidePoint point{reynolds, coil.fluid.prandtl(), coil.fluid.conductivity};
  const postproc::Symbols symbols(coil.surface, point);
  const postproc::Prediction law =
      postproc::predict(*postproc::find_published(correlation), coil.surface, point);
  comparison.add(name, reynolds, law.j.value_or(no_result) / symbols.j_from_nu(1),
                 law.f_fanning.value_or(no_result) / symbols.fanning_from_collar(1), answer,
                 law.in_range ? "" : "out of its range");
}

}  // namespace

Findings compare_with_kang(const Setting& setting) {
  if (setting.measured.empty())
    return {.skipped = "the measurements are not shipped; give their folder with --data"};
  Comparison comparison("Kang");
  for (const KangCoil& coil : setting.measured) {
    if (!coil.nu && !coil.f) continue;
    for (const double reynolds : tunnel_reynolds) {
      comparison.add(coil.name, reynolds, fitted_value(coil.nu, reynolds), fitted_value(coil.f, reynolds),
                     solve_coil(setting, fmt::format("{}, Re {}", coil.name, reynolds),
                                coil_in_air(coil.surface, reynolds)));
    }
  }
  Findings findings;
  postproc::Chart chart{"Against Kang's measured coils", {"Re"}, {"deviation [%]"}};
  comparison.report(findings, chart);
  findings.plots.push_back({"kang", chart});
  return findings;
}

Findings compare_with_correlations(const Setting& setting) {
  Comparison wang("Wang");
  Comparison gray("Gray-Webb");
  for (const int rows : {2, 4}) {
    // An air-conditioning coil that lies in the range of both.
    const mesh::SurfaceDimensions surface = staggered_surface({rows, 10, 25.4, 22, 2.2, 0.13, aluminium});
    for (const double reynolds : tunnel_reynolds) {
      const postproc::Case coil = coil_in_air(surface, reynolds);
      const CoilAnswer answer = solve_coil(setting, fmt::format("{} rows, Re {}", rows, reynolds), coil);
      add_correlated("wang-chi-chang-2000", fmt::format("Wang, {} rows", rows), coil, reynolds, answer, wang);
      add_correlated("gray-webb-1986", fmt::format("Gray-Webb, {} rows", rows), coil, reynolds, answer, gray);
    }
  }
  Findings findings;
  postproc::Chart chart{"Against wind-tunnel correlations", {"Re"}, {"deviation [%]"}};
  wang.report(findings, chart);
  gray.report(findings, chart);
  findings.plots.push_back({"correlations", chart});
  return findings;
}

}  // namespace finflow::validation
