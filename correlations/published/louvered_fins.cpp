#include "correlations/published/families.hpp"

namespace finflow::published {
namespace {

double louver_slope(const Symbols& x) { return x["louver_height"] / x["louver_pitch"]; }

double slow_louver_j(const Symbols& x) {
  const double r = louver_slope(x);
  const double p = x.pl / x.pt;
  const double j1 = -0.991 - 0.1055 * pow(p, 3.1) * log(r);
  const double j2 = -0.7344 + 2.1059 * pow(x.n, 0.55) / (x.ln_re - 3.2);
  const double j3 = 0.08485 * pow(p, -4.4) * pow(x.n, -0.68);
  return 14.3117 * pow(x.re, j1) * pow(x.fp / x.dc, j2) * pow(r, j3) * pow(x.fp / x.pl, -0.1741 * log(x.n)) *
         pow(p, -1.724);
}

double fast_louver_j(const Symbols& x) {
  const double r = louver_slope(x);
  const double p = x.pl / x.pt;
  const double j5 = -0.6027 + 0.02593 * pow(x.pl / x.dh, 0.52) * pow(x.n, -0.5) * log(r);
  const double j6 = -0.4776 + 0.40774 * pow(x.n, 0.7) / (x.ln_re - 4.4);
  const double j7 = -0.58655 * pow(x.fp / x.dh, 2.3) * pow(p, -1.6) * pow(x.n, -0.65);
  return 1.1373 * pow(x.re, j5) * pow(x.fp / x.pl, j6) * pow(r, j7) * pow(p, 0.0814 * (x.ln_re - 3)) *
         pow(x.n, 0.3545);
}

double dry_louver_f(const Symbols& x) {
  const double r = louver_slope(x);
  const double p = x.pl / x.pt;
  const double ln_area = log(x.area_ratio);
  if (x.surface.rows == 1) {
    const double f1 = 0.1691 + 4.4118 * pow(x.fp / x.pl, -0.3) * pow(r, -2) * log(p) * pow(x.fp / x.pt, 3);
    const double f2 = -2.6642 - 14.3809 / x.ln_re;
    const double f3 = -0.6816 * log(x.fp / x.pl);
    const double f4 = 6.4668 * pow(x.fp / x.pt, 1.7) * ln_area;
    return 0.00317 * pow(x.re, f1) * pow(x.fp / x.pl, f2) * pow(x.dh / x.dc, f3) * pow(r, f4) *
           pow(ln_area, -6.0483);
  }
  const double f5 = 0.1395 - 0.0101 * pow(x.fp / x.pl, 0.58) * pow(r, -2) * ln_area * pow(p, 1.9);
  const double f8 = -2.0585 * pow(x.fp / x.pt, 1.67) * x.ln_re;
  return 0.06393 * pow(x.re, f5) * pow(x.fp / x.dc, -6.4367 / x.ln_re) * pow(x.dh / x.dc, 0.07191 * x.ln_re) *
         pow(r, f8) * pow(x.n, 0.1036 * log(p)) * pow(x.ln_re - 4, -1.093);
}

SurfaceCorrelation wang_1999_louver() {
  return {.name = "wang-1999-louver",
          .source = "Wang et al. 1999",
          .definitions = collar_definitions,
          .uncertainty = "95.5 % of j and 90.8 % of f within 15 %",
          .scatter = {from_share(95.5, 15), from_share(90.8, 15)},
          .fins = "louver",
          .j =
              [](const Symbols& x) {
                return joined(x.re, 1000 / 1.5, 1000 * 1.5, slow_louver_j(x), fast_louver_j(x));
              },
          .f_fanning = dry_louver_f,
          .limits = {range::re(300, 7000), range::rows(1, 6), range::collar_diameter(6.93, 10.42),
                     range::fin_pitch(1.21, 2.49), range::transverse_pitch(17.7, 25.4),
                     range::longitudinal_pitch(12.7, 19.05), range::louver_pitch(1.7, 3.75),
                     range::louver_height(0.79, 1.4),
                     // Added.
                     range::fin_thickness(0.09, 0.16), range::pitch_ratio(1.15, 1.71),
                     range::ratio("transverse_pitch", "collar_diameter", 2.2, 3.1),
                     range::ratio("louver_height", "louver_pitch", 0.27, 0.6)}};
}

double wet_louver_j(const Symbols& x) {
  const double p = x.pl / x.pt;
  const double j1 = -0.023634 - 1.2475 * pow(x.fp / x.dc, 0.65) * pow(p, 0.2) * pow(x.n, -0.18);
  return 9.717 * pow(x.re, j1) * pow(x.fp / x.dc, 0.856 * std::exp(louver_slope(x))) *
         pow(p, 0.25 * x.ln_re) * pow(log(3 - x["louver_pitch"] / x.fp), 0.07162) * pow(x.n, -0.543);
}

double wet_louver_f(const Symbols& x) {
  const double p = x.pl / x.pt;
  const double f1 = 1.223 - 2.857 * pow(x.fp / x.dc, 0.71) * pow(p, -0.05);
  return 2.814 * pow(x.re, f1) * pow(x.fp / x.dc, 0.8079 * x.ln_re) * pow(x.pl / x.dc, 0.8932 * x.ln_re) *
         pow(p + 0.091, -0.999 * log(film_reynolds(x))) * pow(x["louver_pitch"] / x.fp, 1.958) *
         pow(x.n, 0.04674);
}

SurfaceCorrelation wang_2000_louver_wet() {
  return {.name = "wang-2000-louver-wet",
          .source = "Wang et al. 2000",
          .definitions = collar_definitions,
          .uncertainty = "80.5 % of j and 85.3 % of f within 10 %",
          .caution = Diagnostic{"doubtful_wet_friction"_code, {{"row_pitch", 0.022, Shown::small_length}}},
          .standing = Standing::doubtful,
          .fins = "louver",
          .wetness = Wetness::wet,
          .j = wet_louver_j,
          .f_fanning = wet_louver_f,
          .limits = {range::re(400, 3000), range::rows(1, 2), range::collar_diameter(10.33, 10.33),
                     range::fin_pitch(1.2, 2.5), range::transverse_pitch(25.4, 25.4),
                     range::longitudinal_pitch(19, 22), range::louver_pitch(2, 2.35),
                     range::louver_height(1.07, 1.07), range::ratio("louver_pitch", "fin_pitch", 0.8, 1.94),
                     // Added.
                     range::fin_thickness(0.09, 0.16)},
          .assumptions = assumed_film_reynolds};
}

}  // namespace

std::vector<SurfaceCorrelation> louvered_fins() { return {wang_1999_louver(), wang_2000_louver_wet()}; }

}  // namespace finflow::published
