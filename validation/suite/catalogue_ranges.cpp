// The ranges of the correlations: inside them, no sound one may be far from the simulation.
#include <fmt/format.h>

#include "base/diagnostic/error.hpp"
#include "correlations/catalogue.hpp"
#include "mesh/surface/kinds.hpp"
#include "simulation/published.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/range_sampler.hpp"

namespace finflow::validation {
namespace {

const mesh::SurfaceKind& kind_covered_by(const SurfaceCorrelation& law) {
  return mesh::kind_of({.type = law.fins, .tube_shape = law.tubes});
}

// Waves and louvers need many more cells than flat fins.
bool is_formed(const SurfaceCorrelation& law) { return kind_covered_by(law).solid != nullptr; }

// On the coarsest grid that the fin allows. Its error is small beside a factor of two.
CoilAnswer solve_coarsely(const Setting& setting, const std::string& name, Case coil) {
  coil.numerics.tolerance = 1e-3;
  for (coil.numerics.resolution = 0.5;; coil.numerics.resolution *= 1.15) {
    try {
      return solve_coil(setting, name, coil);
    } catch (const InputError&) {
      if (coil.numerics.resolution > 1) throw;
    }
  }
}

// Small, and slow enough to be steady.
bool is_quick_to_simulate(const Symbols& x) {
  const mesh::SurfaceKind& kind = mesh::kind_of(x.surface);
  if (kind.obstacle != nullptr && kind.obstacle(x.surface)) return false;
  if (kind.solid != nullptr && (x.depth > 0.023 || x.depth > 16 * x.fp || x.re_on(x.dh) > 500)) return false;
  return x.n <= 6 && x.re <= 4000 && x.re_on(x.dh) <= 1000;
}

std::string described_in_millimetres(const Symbols& x) {
  const std::optional<double> rim = x.surface.find("fin_diameter");
  return fmt::format("rows {}, D {:.1f}, pitches {:.1f} x {:.1f}, fins {:.2f} x {:.2f}{} mm, Re {:.0f}", x.n,
                     1e3 * x.reference_length, 1e3 * x.pt, 1e3 * x.pl, 1e3 * x.fp, 1e3 * x.t,
                     rim ? fmt::format(" x {:.1f}", 1e3 * *rim) : "", x.re);
}

void check_one_range(const Setting& setting, const SurfaceCorrelation& law, Findings& findings) {
  const int wanted = is_formed(law) ? 1 : 6;
  RangeSampler sampler(law);
  int solved = 0;
  for (int drawn = 0; drawn < 1000 && solved < wanted; ++drawn) {
    const Symbols x = sampler.next();
    if (!is_quick_to_simulate(x)) continue;
    const Case coil =
        coil_in_air(x.surface.type == "offset-strip" ? mesh::endless(x.surface) : x.surface, x.re);
    ++solved;
    const std::string name = fmt::format("{}: {}", law.name, described_in_millimetres(x));
    const CoilAnswer answer = solve_coarsely(setting, name, coil);
    const PublishedFigures published = published_figures(law, coil, x.re);
    const auto check = [&](const char* symbol, double reference, double result) {
      findings.checks.push_back(
          noted(between(name + ": " + symbol, reference, result, reference / 2, reference * 2), answer.note));
    };
    if (law.j) check("Nu", published.nu, answer.nu);
    if (law.f_fanning)
      check("f", published.f_collar, law.f_includes_end_losses ? answer.f_with_end_losses : answer.f_collar);
  }
  if (solved == 0) findings.remarks.push_back(law.name + ": its range holds no small coil in steady flow");
}

}  // namespace

Findings check_catalogue_ranges(const Setting& setting) {
  Findings findings;
  for (const SurfaceCorrelation& law : published_correlations()) {
    if (law.standing != Standing::sound || law.wetness != Wetness::dry) continue;
    if (kind_covered_by(law).blueprint != nullptr) check_one_range(setting, law, findings);
  }
  return findings;
}

}  // namespace finflow::validation
