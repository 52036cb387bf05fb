#include "correlations/published/families.hpp"

namespace finflow::published {
namespace {

double wang_2000_j(const Symbols& x) {
  if (x.surface.rows == 1) {
    return 0.108 * pow(x.re, -0.29) * pow(x.pt / x.pl, 1.9 - 0.23 * x.ln_re) * pow(x.fp / x.dc, -1.084) *
           pow(x.fp / x.dh, -0.786) * pow(x.fp / x.pt, -0.236 + 0.126 * x.ln_re);
  }
  const double p3 = -0.361 - 0.042 * x.n / x.ln_re + 0.158 * log(x.n * pow(x.fp / x.dc, 0.41));
  const double p4 = -1.224 - 0.076 * pow(x.pl / x.dh, 1.42) / x.ln_re;
  const double p5 = -0.083 + 0.058 * x.n / x.ln_re;
  const double p6 = -5.735 + 1.21 * log(x.re / x.n);
  return 0.086 * pow(x.re, p3) * pow(x.n, p4) * pow(x.fp / x.dc, p5) * pow(x.fp / x.dh, p6) *
         pow(x.fp / x.pt, -0.93);
}

double wang_2000_f(const Symbols& x) {
  const double f1 = -0.764 + 0.739 * x.pt / x.pl + 0.177 * x.fp / x.dc - 0.00758 / x.n;
  return 0.0267 * pow(x.re, f1) * pow(x.pt / x.pl, -15.689 + 64.021 / x.ln_re) *
         pow(x.fp / x.dc, 1.696 - 15.695 / x.ln_re);
}

SurfaceCorrelation wang_chi_chang_2000() {
  return {
      .name = "wang-chi-chang-2000",
      .source = "Wang, Chi and Chang 2000; 74 coils",
      .definitions = collar_definitions,
      .uncertainty = "88.6 % of j and 85.1 % of f within 15 %",
      .scatter = {from_share(88.6, 15), from_share(85.1, 15)},
      .j = wang_2000_j,
      .f_fanning = wang_2000_f,
      .limits = {
          range::re(300, 20000), range::rows(1, 6), range::tube_diameter(6.35, 12.7),
          range::fin_pitch(1.19, 8.7), range::transverse_pitch(17.7, 31.75),
          range::longitudinal_pitch(12.4, 27.51 /* 1.083 in */),
          range::length("hydraulic_diameter", &Symbols::dh, 1.3, 9.37),
          // Added. j goes as up to the fifth power of Fp/Dh, and f as a power of Pt/Pl that grows with it.
          range::fin_thickness(0.1, 0.21), range::pitch_ratio(1.1, 1.71),
          range::ratio("transverse_pitch", "collar_diameter", 2.2, 3.1),
          range::ratio("fin_pitch", "collar_diameter", 0.11, 0.65)}};
}

double gray_webb_j(const Symbols& x) {
  const double four_rows = 0.14 * pow(x.re, -0.328) * pow(x.pt / x.pl, -0.502) * pow(x.s / x.dc, 0.0312);
  if (x.n >= 4) {
    return four_rows;
  }
  return four_rows * 0.991 * pow(2.24 * pow(x.re, -0.092) * pow(x.n / 4, -0.031), 0.607 * (4 - x.n));
}

double gray_webb_f(const Symbols& x) {
  const double fins = 0.508 * pow(x.re, -0.521) * pow(x.pt / x.dc, 1.318);
  const double gap = x.pt / x.dc - 1;
  const double tubes = 4 / std::numbers::pi * gap * (0.25 + 0.118 * pow(gap, -1.08)) * pow(x.re, -0.16);
  return fins * x.fin_share + tubes * (1 - x.fin_share) * x.s / x.fp;
}

SurfaceCorrelation gray_webb_1986() {
  return {.name = "gray-webb-1986",
          .source = "Gray and Webb 1986, with Jakob's bare-bank friction in place of Zukauskas's charts",
          .definitions = collar_definitions,
          .uncertainty = "rms 7.3 % in j, 7.8 % in f",
          .scatter = {from_rms(7.3), from_rms(7.8)},
          .j = gray_webb_j,
          .f_fanning = gray_webb_f,
          .limits = {range::re(500, 24700), range::ratio("transverse_pitch", "collar_diameter", 1.97, 2.55),
                     range::ratio("longitudinal_pitch", "collar_diameter", 1.7, 2.58),
                     range::of(
                         "fin_gap/collar_diameter", [](const Symbols& x) { return x.s / x.dc; }, 0.08, 0.64),
                     // Added.
                     range::rows(1, deep_bank_rows),
                     range::ratio("fin_thickness", "collar_diameter", 0.005, 0.05)}};
}

SurfaceCorrelation kang_1994() {
  const auto j = [](const Symbols& x) {
    // Printed as -0.887, which is 3.8 times the paper's own fits to its coils.
    return x.j_from_nu(0.982 * pow(x.re, 0.424) * pow(x.fp / x.dc, -0.0887) * pow(x.depth / x.dc, -0.159));
  };
  const auto f = [](const Symbols& x) {
    return x.fanning_from_collar(5.504 * pow(x.re, -0.454) * pow(x.fp / x.dc, -0.940));
  };
  return {.name = "kang-1994",
          .source = "Kang, Li, Li, Xin and Tao 1994",
          .definitions = "Re and Nu on the collar diameter; f = dp / (rho u^2 / 2) Dc / L of the whole coil",
          .uncertainty = "Nu -8.5 to +9.9 %, f -13.1 to +10.3 %",
          .scatter = {0.099, 0.131},
          .j = j,
          .f_fanning = f,
          .limits = {range::re(700, 5000), range::rows(2, 4), range::collar_diameter(10.55, 10.55),
                     range::fin_pitch(2.0, 3.2), range::fin_thickness(0.2, 0.2),
                     range::transverse_pitch(25, 25), range::longitudinal_pitch(21.65, 21.65)}};
}

// Abu Madi's ratios, on the bare tube diameter.
struct AbuMadiRatios {
  static constexpr double usual_bore_share = 0.934;

  explicit AbuMadiRatios(const Symbols& x) {
    using std::numbers::pi;
    const double outer = x.surface.tube_diameter;
    const std::optional<double> wall = x.surface.wall_thickness();
    const double bore = wall ? outer - 2 * *wall : usual_bore_share * outer;
    const double fin = 2 * x.pt * x.pl - pi * outer * outer / 2 + 2 * x.t * x.pt / x.n;
    const double total = fin + pi * outer * x.s;
    to_inner_area = total / (pi * bore * x.fp);
    contraction = x.fp * x.pt / ((x.pt - outer) * x.s);
    to_face_area = total / (x.pt * x.fp);
    fin_share = fin / total;
    fin_pitch = x.fp / outer;
    row_pitch = x.pl / outer;
  }

  double to_inner_area;  // R3
  double contraction;    // R4
  double to_face_area;   // R5,1
  double fin_share;      // R7
  double fin_pitch;      // R8
  double row_pitch;      // R9
};

double abu_madi_j(const Symbols& x) {
  const AbuMadiRatios r(x);
  const double re = x.re_on(x.dh);
  const double four_rows = pow(re, -0.44) * pow(r.contraction, -3.07) * pow(r.to_face_area, 0.37) *
                           pow(r.fin_share, -6.14) * pow(r.row_pitch, -2.13);
  return four_rows / (0.87 + 1.43e-5 * pow(re, 0.55) * pow(x.n, -0.67) * pow(r.to_inner_area, -3.13) *
                                 pow(r.to_face_area, 4.95));
}

double abu_madi_f(const Symbols& x) {
  const AbuMadiRatios r(x);
  return pow(x.re_on(x.dh), -0.25) * pow(r.contraction, -1.43) * pow(r.to_face_area, 1.37) *
         pow(r.fin_pitch, 1.65) * pow(r.row_pitch, -3.05);
}

SurfaceCorrelation abu_madi_1998() {
  const auto assumption = [](const Symbols& x) -> Diagnostics {
    if (x.surface.wall_thickness()) return {};
    return {Diagnostic{"bore_assumed"_code,
                       {{"share", AbuMadiRatios::usual_bore_share}},
                       {.key = "surface.tube_wall_thickness"}}};
  };
  return {
      .name = "abu-madi-1998",
      .source = "Abu Madi, Johns and Heikal 1998",
      .definitions = "Re on the hydraulic diameter; j; Fanning f",
      .j = abu_madi_j,
      .f_fanning = abu_madi_f,
      .limits = {range::re_hydraulic(200, 6000), range::rows(1, 4), range::tube_diameter(9.956, 9.956),
                 range::fin_pitch(1.64, 2.65), range::fin_thickness(0.12, 0.13),
                 range::transverse_pitch(19, 25.4), range::longitudinal_pitch(16, 22),
                 range::of(
                     "area/bore_area", [](const Symbols& x) { return AbuMadiRatios(x).to_inner_area; }, 7.26,
                     19.3),
                 range::of(
                     "face_area/minimum_flow_area",
                     [](const Symbols& x) { return AbuMadiRatios(x).contraction; }, 1.77, 2.25),
                 // Added.
                 range::pitch_ratio(1.1, 1.35), range::ratio("collar_diameter", "tube_diameter", 1, 1.05)},
      .assumptions = assumption};
}

double mcquiston_j(const Symbols& x) {
  const double four_rows = 0.0014 + 0.2618 * pow(x.re, -0.4) * pow(x.area_ratio, -0.15);
  if (x.n >= 4) {
    return four_rows;
  }
  const double per_row = 1280 * pow(x.re_on(x.pl), -1.2);
  // The row factor has a pole; below it the formula has no meaning.
  return 4 * per_row < 1 ? four_rows * (1 - x.n * per_row) / (1 - 4 * per_row) : std::nan("");
}

double mcquiston_f(const Symbols& x) {
  const double diameter = x.dc * x.area_ratio / (1 + (x.pt - x.dc) / x.fp);
  const double parameter = pow(x.re, -0.25) * pow(x.dc / diameter, 0.25) *
                           pow((x.pt - x.dc) / (4 * x.s), -0.4) * pow(x.pt / diameter - 1, -0.5);
  return 0.004094 + 1.382 * parameter * parameter;
}

SurfaceCorrelation mcquiston_1978() {
  return {
      .name = "mcquiston-1978",
      .source = "McQuiston 1978",
      .definitions = "Re on the collar diameter, and on the row pitch in the row factor; j; Fanning f",
      .uncertainty = "j within 10 %, f within 35 %",
      .scatter = {0.1, 0.35},
      .j = mcquiston_j,
      .f_fanning = mcquiston_f,
      .limits = {range::flow(
                     "re_row_pitch", [](const Symbols& x) { return x.re_on(x.pl); }, 3000, 15000),
                 range::tube_diameter(9.96, 9.96), range::fin_pitch(1.814, 6.35),
                 // Added.
                 range::rows(1, 8), range::fin_thickness(0.1, 0.26), range::transverse_pitch(24, 27),
                 range::pitch_ratio(1.1, 1.35), range::ratio("collar_diameter", "tube_diameter", 1, 1.06)}};
}

SurfaceCorrelation xie_2009() {
  const auto j = [](const Symbols& x) {
    return x.j_from_nu(1.565 * pow(x.re, 0.3414) * pow(x.n * x.fp / x.surface.tube_diameter, -0.165) *
                       pow(x.pt / x.pl, 0.0558));
  };
  const auto f = [](const Symbols& x) {
    return x.fanning_from_collar(20.713 * pow(x.re, -0.3489) *
                                 pow(x.n * x.fp / x.surface.tube_diameter, -0.1676) *
                                 pow(x.pt / x.pl, 0.6265));
  };
  return {
      .name = "xie-2009",
      .source = "Xie, Wang and Sunden 2009; fitted to laminar simulations",
      .definitions = "Re and Nu on the collar diameter; f = dp / (rho u^2 / 2) Dc / L of the core",
      .uncertainty = "Nu within 10 % (mean 3.7 %); 85 % of f within 10 % (mean 6.5 %)",
      .caution = "doubtful_high_friction"_code,
      .standing = Standing::doubtful,
      .j = j,
      .f_fanning = f,
      .f_includes_end_losses = false,
      .limits = {range::re(1000, 6000), range::rows(2, 7), range::tube_diameter(16, 20),
                 range::fin_pitch(2, 4), range::transverse_pitch(38, 46), range::longitudinal_pitch(32, 36),
                 // Added.
                 range::fin_thickness(0.15, 0.5), range::ratio("collar_diameter", "tube_diameter", 1, 1.07)}};
}

SurfaceCorrelation emery_siegel_1990() {
  return {
      .name = "emery-siegel-1990",
      .source = "Emery and Siegel 1990; one coil",
      .definitions = "Re on the hydraulic diameter; j; Fanning f",
      .caution = "fitted_to_one_coil"_code,
      .standing = Standing::doubtful,
      .j = [](const Symbols& x) { return 0.0091 * pow(x.re_on(x.dh) / 1000, -0.313); },
      .f_fanning = [](const Symbols& x) { return 0.0398 * pow(x.re_on(x.dh) / 1000, -0.055); },
      .limits = {range::tube_diameter(19.3, 19.3), range::fin_pitch(6.35, 6.35),
                 range::fin_thickness(0.51, 0.51), range::transverse_pitch(51, 51),
                 range::longitudinal_pitch(44, 44),
                 // Added.
                 range::re_hydraulic(500, 5000), range::ratio("collar_diameter", "tube_diameter", 1, 1.07)}};
}

SurfaceCorrelation emery_siegel_1990_frost() {
  SurfaceCorrelation frosted = emery_siegel_1990();
  frosted.name += "-frost";
  frosted.definitions += "; frosted-to-dry ratios of h and dp";
  frosted.caution = "frost_units_assumed"_code;
  frosted.wetness = Wetness::frosted;
  frosted.j = [dry = frosted.j](const Symbols& x) {
    const double w = x.point.frost.value_or(Frost{}).humidity_difference;
    return dry(x) * (1 - 1.118e3 * w + 8.14e5 * w * w - 2.11e8 * w * w * w);
  };
  frosted.f_fanning = [dry = frosted.f_fanning](const Symbols& x) {
    const double mass = x.point.frost.value_or(Frost{}).mass_per_area;
    return dry(x) * (1 + 10.24 * mass + 79.55 * mass * mass);
  };
  return frosted;
}

SurfaceCorrelation wang_1996() {
  const auto j = [](const Symbols& x) {
    return 0.394 * pow(x.re, -0.392) * pow(x.t / x.dc, -0.0449) * pow(x.n, -0.0897) *
           pow(x.fp / x.dc, -0.212);
  };
  const auto f = [](const Symbols& x) {
    return 1.039 * pow(x.re, -0.418) * pow(x.t / x.dc, -0.104) * pow(x.n, -0.0935) * pow(x.fp / x.dc, -0.197);
  };
  return {.name = "wang-1996",
          .source = "Wang et al. 1996",
          .definitions = collar_definitions,
          .caution = "implausibly_high_factors"_code,
          .standing = Standing::implausible,
          .j = j,
          .f_fanning = f,
          .limits = {range::re(800, 7500), range::rows(2, 6), range::collar_diameter(10.51, 10.51),
                     range::fin_pitch(1.77, 3.21), range::transverse_pitch(25.4, 25.4),
                     range::longitudinal_pitch(22, 22),
                     // Added.
                     range::fin_thickness(0.1, 0.21)}};
}

struct TarradCore {
  const char* name;
  double coefficient, pitch_exponent, fin_exponent, depth_exponent, lowest_re, highest_re;
};

SurfaceCorrelation tarrad(const TarradCore& core) {
  const auto re = [](const Symbols& x) { return x.re_on(x.surface.tube_diameter); };
  const auto j = [=](const Symbols& x) {
    const double outer = x.surface.tube_diameter;
    const double nu = core.coefficient * pow(x.pt / x.pl, core.pitch_exponent) *
                      pow(x.fp / outer, core.fin_exponent) * pow(x.depth / outer, core.depth_exponent) *
                      pow(re(x), 0.6) * pow(x.point.prandtl, 0.33);
    return x.j_from_nu(nu * x.dc / outer);
  };
  return {.name = core.name,
          .source = "Tarrad, Abdul Wahed and Khudor; one radiator",
          .definitions = "Re and Nu on the tube diameter",
          .uncertainty = "2 % in U is claimed",
          .caution = "implausibly_low_j"_code,
          .standing = Standing::implausible,
          .j = j,
          .limits = {range::flow("re_tube", re, core.lowest_re, core.highest_re),
                     // Added, around the two cores.
                     range::rows(1, 4), range::tube_diameter(6, 9.5),
                     range::ratio("collar_diameter", "tube_diameter", 1, 1.2), range::fin_pitch(3, 6.5),
                     range::transverse_pitch(12, 25), range::longitudinal_pitch(16, 30)}};
}

SurfaceCorrelation wang_1997_wet() {
  const auto j = [](const Symbols& x) {
    return 0.4 * pow(x.re, -0.468 + 0.04076 * x.n) * pow(x.area_ratio, 0.159) * pow(x.n, -1.261);
  };
  const auto f = [](const Symbols& x) {
    return 28.209 * pow(x.re, -0.5653) * pow(x.n, -0.1026) * pow(x.fp / x.dc, -1.3405) *
           pow(x.area_ratio, -1.3343);
  };
  return {.name = "wang-1997-plain-wet",
          .source = "Wang et al. 1997",
          .definitions = collar_definitions,
          .uncertainty = "92 % of j and 91 % of f within 10 %",
          .scatter = {from_share(92, 10), from_share(91, 10)},
          .wetness = Wetness::wet,
          .j = j,
          .f_fanning = f,
          .limits = {range::re(400, 5000), range::rows(2, 6), range::collar_diameter(10.23, 10.23),
                     range::fin_pitch(1.82, 3.2), range::fin_thickness(0.13, 0.13),
                     range::transverse_pitch(25.4, 25.4), range::longitudinal_pitch(22, 22)}};
}

SurfaceCorrelation wang_1997_wet_four_rows() {
  SurfaceCorrelation four_rows = wang_1997_wet();
  four_rows.name += "-4-rows";
  four_rows.j = [](const Symbols& x) { return 0.29773 * pow(x.re, -0.364) * pow(x.area_ratio, -0.168); };
  for (RangeLimit& limit : four_rows.limits) {
    if (limit.parameter == "rows") {
      limit = range::rows(4, 4);
    }
  }
  return four_rows;
}

}  // namespace

std::vector<SurfaceCorrelation> plain_fins() {
  return {wang_chi_chang_2000(),
          gray_webb_1986(),
          kang_1994(),
          mcquiston_1978(),
          abu_madi_1998(),
          xie_2009(),
          emery_siegel_1990(),
          wang_1996(),
          tarrad({"tarrad-large-core", 0.065, 0.14, 0.1, -0.303, 3.7e4, 5.4e4}),
          tarrad({"tarrad-small-core", 0.034, 0.11, 0.13, -0.16, 1.58e5, 2.26e5}),
          wang_1997_wet(),
          wang_1997_wet_four_rows(),
          emery_siegel_1990_frost()};
}

}  // namespace finflow::published
