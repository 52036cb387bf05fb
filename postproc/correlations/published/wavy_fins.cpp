#include "postproc/correlations/published/families.hpp"

namespace finflow::published {
namespace {

SurfaceCorrelation wang_1997_wavy() {
  const auto f = [](const Symbols& x) {
    return 16.67 * pow(x.ln_re, -2.64) * pow(x.area_ratio, -0.096) * pow(x.n, 0.098);
  };
  return {.name = "wang-1997-wavy",
          .source = "Wang et al. 1997; herringbone waves",
          .definitions = collar_definitions,
          .uncertainty = "94 % of j within 10 %, 95 % of f within 15 %",
          .fins = "wavy",
          .j = [](const Symbols& x) { return 1.201 / pow(x.sigma * x.ln_re, 2.921); },
          .f_fanning = f,
          .limits = {range::re(350, 7000), range::rows(1, 4), range::collar_diameter(10.3, 10.3),
                     range::fin_pitch(1.69, 3.53), range::fin_thickness(0.12, 0.12),
                     range::transverse_pitch(25.4, 25.4), range::longitudinal_pitch(19.05, 19.05)}};
}

double wave_slope(const Symbols& x) { return x["wave_height"] / (x["wave_length"] / 2); }

double wet_wavy_j(const Symbols& x) {
  const double gap = x.s / x.dc;
  const double pitches = x.pt / x.pl;
  const double j1 = -0.5836 + 0.2371 * pow(gap, 0.55) * pow(x.n, 0.34) * pow(pitches, 1.2);
  const double j2 = 1.1873 - 3.0219 * pow(gap, 1.5) * pow(wave_slope(x), 0.9) * pow(x.ln_re, 1.22);
  const double j3 = 0.006672 * pitches * pow(x.n, 1.96);
  const double j4 = -0.1157 * pow(gap, 0.9) * log(50 / x.re);
  return 0.472293 * pow(x.re, j1) * pow(pitches, j2) * pow(wave_slope(x), j3) *
         pow(x["wave_height"] / x.s, j4) * pow(x.n, -0.4933);
}

double wet_wavy_f(const Symbols& x) {
  const double f1 = -0.067 + (1.35 * x["wave_height"] / x.s - 0.15 * x.n) / x.ln_re + 0.0153 * x.s / x.dc;
  const double f2 = 2.981 - 0.082 * x.ln_re + 0.127 * x.n / (4.605 - x.ln_re);
  const double f4 = 11.91 * pow(x.n / x.ln_re, 0.7);
  return 0.149001 * pow(x.re, f1) * pow(x.pt / x.pl, f2) * pow(x.n, 0.53 - 0.0491 * x.ln_re) *
         pow(log(3.1 - wave_slope(x)), f4) * pow(x.fp / x.dc, -1.32 + 0.287 * x.ln_re) *
         pow(film_reynolds(x), 0.0769);
}

SurfaceCorrelation wang_1999_wavy_wet() {
  return {.name = "wang-1999-wavy-wet",
          .source = "Wang et al. 1999; herringbone waves",
          .definitions = collar_definitions,
          .uncertainty = "93.8 % of j and 84.1 % of f within 15 %",
          .fins = "wavy",
          .wetness = Wetness::wet,
          .j = wet_wavy_j,
          .f_fanning = wet_wavy_f,
          .limits = {range::re(300, 3500), range::rows(1, 6), range::collar_diameter(8.62, 10.38),
                     range::fin_pitch(1.7, 3.1), range::fin_thickness(0.12, 0.12),
                     range::transverse_pitch(25.4, 25.4), range::longitudinal_pitch(19, 22),
                     range::dimension("wave_height", 1.18, 1.58)},
          .assumption = assumed_film_reynolds};
}

}  // namespace

std::vector<SurfaceCorrelation> wavy_fins() { return {wang_1997_wavy(), wang_1999_wavy_wet()}; }

}  // namespace finflow::published
