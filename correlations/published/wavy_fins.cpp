#include "correlations/published/families.hpp"

namespace finflow::published {
namespace {

// The tangent of the wave's angle.
double wave_slope(const Symbols& x) { return x["wave_height"] / (x["wave_length"] / 2); }

// The sources count a wavy fin by its developed area. This gives `formula` the symbols of that area, and
// converts its j or f to the area of mesh::surface_areas, so that h A and the pressure drop are the source's.
Formula on_developed_area(double (*formula)(const Symbols&)) {
  return [formula](const Symbols& x) {
    if (!x.surface.find("wave_height")) return formula(x);
    using std::numbers::pi;
    const double fin = 2 * (x.pt * x.pl - pi * x.dc * x.dc / 4) * std::hypot(1, wave_slope(x));
    Symbols developed = x;
    developed.area_ratio = (fin + pi * x.dc * x.s) / (pi * x.dc * x.fp);
    developed.dh *= x.area_ratio / developed.area_ratio;
    return formula(developed) * developed.area_ratio / x.area_ratio;
  };
}

constexpr const char* wavy_definitions =
    "Re on the collar diameter; j and Fanning f of the whole coil, on the developed area";

RangeLimit wave_angle_range(double low, double high) {
  const auto radians = [](const Symbols& x) { return std::atan(wave_slope(x)); };
  return range::moved_by(range::angle("wave_angle", radians, low, high), "wave_height", "wave_length");
}

SurfaceCorrelation wang_1997_wavy() {
  const auto j = [](const Symbols& x) { return 1.201 / pow(x.sigma * x.ln_re, 2.921); };
  const auto f = [](const Symbols& x) {
    return 16.67 * pow(x.ln_re, -2.64) * pow(x.area_ratio, -0.096) * pow(x.n, 0.098);
  };
  const auto assumption = [](const Symbols& x) -> Diagnostics {
    if (x.surface.find("wave_height")) return {};
    return {Diagnostic{"waves_taken_as_flat"_code, {}, {.key = "surface.wave_height"}}};
  };
  return {.name = "wang-1997-wavy",
          .source = "Wang et al. 1997; herringbone waves",
          .definitions = wavy_definitions,
          .uncertainty = "94 % of j within 10 %, 95 % of f within 15 %",
          .scatter = {from_share(94, 10), from_share(95, 15)},
          .fins = "wavy",
          .herringbone_only = true,
          .j = on_developed_area(j),
          .f_fanning = on_developed_area(f),
          .limits = {range::re(350, 7000), range::rows(1, 4), range::collar_diameter(10.3, 10.3),
                     range::fin_pitch(1.69, 3.53), range::fin_thickness(0.12, 0.12),
                     range::transverse_pitch(25.4, 25.4), range::longitudinal_pitch(19.05, 19.05),
                     // Added: the waves of the same laboratory's wet coils, two to a row.
                     range::wave_height.if_given(1.18, 1.58), range::wave_length.if_given(9.4, 11.1)},
          .assumptions = assumption};
}

double slow_herringbone_j(const Symbols& x) {
  const double slope = wave_slope(x);
  const double ln_waves = log(x.n * slope);
  const double j1 =
      0.0045 - 0.491 * pow(x.re, -0.0316 - 0.0171 * ln_waves) * pow(x.pl / x.pt, -0.109 * ln_waves) *
                   pow(x.dc / x.dh, 0.542 + 0.0471 * x.n) * pow(x.s / x.dc, 0.984) * pow(x.s / x.pt, -0.349);
  return 0.882 * pow(x.re, j1) * pow(x.dc / x.dh, -2.72 + 6.84 * slope) * pow(x.s / x.pt, 2.66 * slope) *
         pow(x.s / x.dc, -1.58) * pow(slope, -0.2);
}

double fast_herringbone_j(const Symbols& x) {
  const double slope = wave_slope(x);
  const double p = x.pl / x.pt;
  const double j1 = -0.0545 - 0.0538 * slope -
                    0.302 * pow(x.n, -0.24) * pow(x.s / x.pl, -1.3) * pow(p, 0.379) *
                        pow(x.pl / x.dh, -1.35) * pow(slope, -0.256);
  const double j2 = -1.29 * pow(p, 1.77 - 9.43 * slope) * pow(x.dc / x.dh, 0.229 - 1.43 * slope) *
                    pow(x.n, -0.166 - 1.08 * slope) * pow(x.s / x.pt, -0.174 * log(0.5 * x.n));
  return 0.0646 * pow(x.re, j1) * pow(x.dc / x.dh, j2) * pow(x.s / x.pt, -1.03) * pow(x.pl / x.dc, 0.432) *
         pow(slope, -0.692) * pow(x.n, -0.737);
}

double slow_herringbone_f(const Symbols& x) {
  const double slope = wave_slope(x);
  const double f1 = -0.574 - 0.137 * pow(x.ln_re - 5.26, 0.245) * pow(x.pt / x.dc, -0.765) *
                                 pow(x.dc / x.dh, -0.243) * pow(x.s / x.dh, -0.474) * pow(slope, -0.217) *
                                 pow(x.n, 0.035);
  return 4.37 * pow(x.re, f1) * pow(x.s / x.dh, -3.05 * slope) * pow(x.pl / x.pt, -0.192 * x.n) *
         pow(x.dc / x.dh, 0.2054) * pow(x.n, -0.646 * slope);
}

double fast_herringbone_f(const Symbols& x) {
  const double slope = wave_slope(x);
  const double p = x.pl / x.pt;
  const double f1 = -0.141 * pow(x.s / x.pl, 0.0512) * pow(slope, -0.472) * pow(p, 0.35) *
                    pow(x.pt / x.dh, 0.449 * slope) * pow(x.n, -0.049 + 0.237 * slope);
  const double f2 = -0.562 * pow(x.ln_re, -0.0923) * pow(x.n, 0.013);
  const double f3 = 0.302 * pow(x.re, 0.03) * pow(x.pt / x.dc, 0.026);
  return 0.228 * pow(x.re, f1) * pow(slope, f2) * pow(x.s / x.pl, f3) *
         pow(x.pl / x.dc, -0.306 + 3.63 * slope) * pow(x.dc / x.dh, 0.383) * pow(p, -0.247);
}

SurfaceCorrelation wang_2002_wavy() {
  const auto j = [](const Symbols& x) {
    return joined(x.re, 500, 2000, slow_herringbone_j(x), fast_herringbone_j(x));
  };
  const auto f = [](const Symbols& x) {
    return joined(x.re, 500, 2000, slow_herringbone_f(x), fast_herringbone_f(x));
  };
  return {.name = "wang-2002-wavy",
          .source = "Wang, Hwang and Lin 2002; herringbone waves",
          .definitions = wavy_definitions,
          .fins = "wavy",
          .herringbone_only = true,
          .j = on_developed_area(j),
          .f_fanning = on_developed_area(f),
          .limits = {range::re(300, 10000), range::rows(1, 6), range::collar_diameter(7.66, 16.85),
                     range::fin_pitch(1.21, 6.45), range::transverse_pitch(21, 38.1),
                     range::longitudinal_pitch(12.7, 33), range::wave_height(0.3, 1.8),
                     range::wave_length(6.35, 16.5), wave_angle_range(5.3, 18.5),
                     // Added.
                     range::fin_thickness(0.1, 0.26), range::pitch_ratio(1.1, 1.4),
                     range::ratio("transverse_pitch", "collar_diameter", 2.2, 3.1),
                     range::ratio("fin_pitch", "collar_diameter", 0.11, 0.48)}};
}

SurfaceCorrelation wang_2000_wavy() {
  const auto j = [](const Symbols& x) {
    const double slope = wave_slope(x);
    const double p = x.pl / x.pt;
    const double j1 =
        -0.229 + 0.115 * pow(x.fp / x.dc, 0.6) * pow(x.pl / x.dh, 0.54) * pow(x.n, -0.284) * log(0.5 * slope);
    const double j2 = -0.251 + 0.232 * pow(x.n, 1.37) / (x.ln_re - 2.303);
    const double j3 = -0.439 * pow(x.fp / x.dh, 0.09) * pow(p, -1.75) * pow(x.n, -0.93);
    return 0.324 * pow(x.re, j1) * pow(x.fp / x.pl, j2) * pow(slope, j3) * pow(p, 0.502 * (x.ln_re - 2.54)) *
           pow(x.n, 0.428);
  };
  const auto f = [](const Symbols& x) {
    const double slope = wave_slope(x);
    const double ln_area = log(x.area_ratio);
    const double f1 = 0.4604 - 0.01336 * pow(x.fp / x.pl, 0.58) * ln_area * pow(slope, -1.5);
    return 0.01915 * pow(x.re, f1) * pow(slope, 3.247 * pow(x.fp / x.pt, 1.4) * ln_area) *
           pow(x.fp / x.pl, -20.113 / x.ln_re) * pow(ln_area, -5.35) * pow(x.dh / x.dc, 1.3796) *
           pow(x.n, -0.0916);
  };
  return {.name = "wang-2000-wavy",
          .source = "Wang 2000, for small tubes; herringbone waves",
          .definitions = wavy_definitions,
          .fins = "wavy",
          .herringbone_only = true,
          .j = on_developed_area(j),
          .f_fanning = on_developed_area(f),
          .limits = {range::re(300, 8000), range::rows(1, 6), range::collar_diameter(8.58, 10.38),
                     range::fin_pitch(1.21, 3.66), range::transverse_pitch(25.4, 25.4),
                     range::longitudinal_pitch(19.05, 25.04), wave_angle_range(14.5, 18.5),
                     // Added.
                     range::fin_thickness(0.1, 0.21), range::wave_height(1.18, 1.8)}};
}

double dong_re(const Symbols& x) {
  return x.re_on(2 * x.surface.fin_height * x.fp / (x.surface.fin_height + x.fp));
}

double dong_term(const Symbols& x, double re, double channel, double wave, double depth) {
  return pow(dong_re(x), re) * pow(x.fp / x.surface.fin_height, channel) *
         pow(x.fp / x["wave_height"], wave) * pow(x.depth / x["wave_length"], depth);
}

SurfaceCorrelation dong_2007() {
  return {
      .name = "dong-2007",
      .source = "Dong et al. 2007; 11 cores",
      .definitions = "Re on the hydraulic diameter of a channel with thin walls; j; Fanning f of the core",
      .uncertainty = "95 % of j and f within 10 %",
      .caution = "doubtful_low_j"_code,
      .standing = Standing::doubtful,
      .fins = "wavy",
      .tubes = mesh::TubeShape::flat,
      .layout = std::nullopt,
      .j = [](const Symbols& x) { return 0.0836 * dong_term(x, -0.2309, 0.1284, -0.153, -0.326); },
      .f_fanning = [](const Symbols& x) { return 1.16 * dong_term(x, -0.309, 0.3703, -0.25, -0.1152); },
      .f_includes_end_losses = false,
      .limits = {range::flow("re_channel", dong_re, 800, 6500),
                 // Added.
                 range::fin_pitch(2, 2.5), range::fin_height(7, 10), range::fin_thickness(0.1, 0.25),
                 range::core_depth(43, 65), range::wave_height(1.5, 1.5), range::wave_length(10.8, 10.8)}};
}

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
          .definitions = wavy_definitions,
          .uncertainty = "93.8 % of j and 84.1 % of f within 15 %",
          .scatter = {from_share(93.8, 15), from_share(84.1, 15)},
          .fins = "wavy",
          .wetness = Wetness::wet,
          .herringbone_only = true,
          .j = on_developed_area(wet_wavy_j),
          .f_fanning = on_developed_area(wet_wavy_f),
          .limits = {range::re(300, 3500), range::rows(1, 6), range::collar_diameter(8.62, 10.38),
                     range::fin_pitch(1.7, 3.1), range::fin_thickness(0.12, 0.12),
                     range::transverse_pitch(25.4, 25.4), range::longitudinal_pitch(19, 22),
                     range::wave_height(1.18, 1.58),
                     // Added: two waves to a row.
                     range::wave_length(9.4, 11.1)},
          .assumptions = assumed_film_reynolds};
}

}  // namespace

std::vector<SurfaceCorrelation> wavy_fins() {
  return {wang_1997_wavy(), wang_2002_wavy(), wang_2000_wavy(), wang_1999_wavy_wet(), dong_2007()};
}

}  // namespace finflow::published
