#include <array>

#include "correlations/efficiency.hpp"
#include "correlations/nearest.hpp"
#include "correlations/published/families.hpp"

namespace finflow::published {
namespace {

constexpr const char* root_definitions = "Re and Nu on the root (collar) diameter";

double annular_height(const Symbols& x) { return (x["fin_diameter"] - x.dc) / 2; }

// ESDU's, for staggered banks: the first rows lie in air that no tube has stirred.
double shallow_bank_factor(const Symbols& x) { return std::min(1.0, 0.68 + 0.08 * x.n); }

RangeLimit over_root(const char* key, double low, double high) {
  return range::ratio(key, "collar_diameter", low, high);
}

// Added. The laws of banks are for fins that nearly touch; through wide lanes the air passes them by.
RangeLimit close_fins_range() { return range::ratio("transverse_pitch", "fin_diameter", 1, 1.8); }

// On the mean of the face velocity and that in the narrowest section, and the mean of root and fin diameter.
double kang_graetz(const Symbols& x) {
  return x.re_on(x.s) * (1 + x.sigma) / 2 * x.point.prandtl * x.s / ((x.dc + x["fin_diameter"]) / 2);
}

SurfaceCorrelation briggs_young_1963() {
  const auto j = [](const Symbols& x) {
    return shallow_bank_factor(x) * 0.134 * pow(x.re, 0.681 - 1) * pow(x.s / annular_height(x), 0.2) *
           pow(x.s / x.t, 0.1134);
  };
  return {.name = "briggs-young-1963",
          .source = "Briggs and Young 1963, with ESDU's factor for fewer than four rows",
          .definitions = root_definitions,
          .fins = "annular",
          .j = j,
          .limits = {
              range::re(1000, 8000), range::collar_diameter(11.13, 40.89),
              range::length("fin_height", annular_height, 1.42, 16.57), range::fin_thickness(0.33, 2.02),
              range::fin_pitch(1.3, 4.06), range::transverse_pitch(24.49, 111),
              // Added.
              range::rows(1, deep_bank_rows), close_fins_range(), range::pitch_ratio(0.8, 2),
              range::of(
                  "fin_gap/fin_height", [](const Symbols& x) { return x.s / annular_height(x); }, 0.1, 0.7)}};
}

double zukauskas_j(const Symbols& x) {
  const double prandtl = x.point.prandtl;
  const double low = 0.19 * pow(x.re, 0.65) * pow(prandtl, 0.33);
  const double middle = 0.05 * pow(x.re, 0.8) * pow(prandtl, 0.36);
  const double high = 0.008 * pow(x.re, 0.95) * pow(prandtl, 0.36);
  // Each branch is kept whole from its own lower end, 20000 and 200000, upwards.
  const double of_flow = joined(x.re, 1e5, 2e5, joined(x.re, 1e4, 2e4, low, middle), high);
  return shallow_bank_factor(x) * x.j_from_nu(of_flow * pow(x.pt / x.pl, 0.2) * pow(x.fp / x.dc, 0.18) *
                                              pow(annular_height(x) / x.dc, -0.14));
}

SurfaceCorrelation zukauskas_staggered() {
  return {
      .name = "zukauskas-staggered",
      .source =
          "Zukauskas; Stasiulevicius and Skrinska 1974; as quoted by Tarrad et al.; with ESDU's factor "
          "for fewer than four rows",
      .definitions = root_definitions,
      .fins = "annular",
      .j = zukauskas_j,
      // Added. The source's narrower bounds on the geometry are those of the branch above this range of Re.
      .limits = {range::re(100, 2e5), range::rows(1, deep_bank_rows),
                 over_root("transverse_pitch", 1.1, 4.13), over_root("longitudinal_pitch", 1.03, 2.5),
                 over_root("fin_pitch", 0.06, 0.36),
                 range::of(
                     "fin_height/collar_diameter", [](const Symbols& x) { return annular_height(x) / x.dc; },
                     0.07, 0.715),
                 close_fins_range(), range::ratio("fin_thickness", "fin_pitch", 0.04, 0.4)}};
}

SurfaceCorrelation schmidt_1963() {
  const auto j = [](const Symbols& x) {
    return x.j_from_nu(0.3 * pow(x.re, 0.625) * pow(x.area_ratio, -0.375) * pow(x.point.prandtl, 0.333));
  };
  return {
      .name = "schmidt-1963",
      .source = "Schmidt 1963, as quoted by Tarrad et al.",
      .definitions = root_definitions,
      .fins = "annular",
      .layout = mesh::TubeLayout::in_line,
      .j = j,
      .limits = {range::re(5e3, 1e5), range::of("area/bare_tube_area", &Symbols::area_ratio, 5, 12),
                 // Added.
                 range::rows(2, deep_bank_rows), close_fins_range(), range::pitch_ratio(0.5, 2),
                 over_root("fin_diameter", 1.2, 2.5), range::ratio("fin_thickness", "fin_pitch", 0.04, 0.4)}};
}

SurfaceCorrelation kang_single_tube() {
  const auto j = [](const Symbols& x) {
    const double graetz = kang_graetz(x);
    const double nu_gap = joined(graetz, 9, 11, 0.157 * graetz, 0.388 * pow(graetz, 0.6));
    return x.j_from_nu(nu_gap * x.dc / x.s);
  };
  return {.name = "kang-single-tube",
          .source = "Kang; seven single copper tubes",
          .definitions = "Nu and Graetz number on the fin gap; h includes the surface efficiency",
          .uncertainty = "standard deviation under 3 %",
          .scatter = {from_rms(3)},
          .fins = "annular",
          .layout = std::nullopt,
          .j = j,
          .j_includes_efficiency = true,
          .limits = {
              range::flow("graetz", kang_graetz, 3, 135), range::rows(1, 1),
              over_root("fin_diameter", 1.5, 2.252), over_root("fin_pitch", 0.1, 0.21),
              range::collar_diameter(16.7, 25.4), range::fin_thickness(0.4, 0.5),
              // Added: copper, and a duct, whose width the source does not give, that lets air pass the fins.
              range::fin_conductivity(350, 410), range::ratio("transverse_pitch", "fin_diameter", 1.5, 3)}};
}

SurfaceCorrelation kearney_jacobi_1995() {
  return {
      .name = "kearney-jacobi-1995",
      .source = "Kearney and Jacobi 1995, as used in Example 6.1 of the Wolverine Engineering Data Book III",
      .definitions = "Re on the hydraulic diameter; j",
      .caution = "source_states_no_range"_code,
      .standing = Standing::doubtful,
      .fins = "annular",
      .layout = std::nullopt,
      .j = [](const Symbols& x) { return 0.0265 * pow(x.re_on(x.dh), -0.22); },
      // Added, around the example.
      .limits = {range::re_hydraulic(500, 10000), range::rows(1, 2), close_fins_range(),
                 over_root("fin_diameter", 1.5, 4), over_root("fin_pitch", 0.1, 2),
                 range::ratio("fin_thickness", "fin_pitch", 0.01, 0.4),
                 range::ratio("longitudinal_pitch", "fin_diameter", 0.8, 1.8)}};
}

constexpr const char* esdu_source =
    "ESDU 1986, high-fin staggered tube banks, as documented by the ht library";

std::vector<RangeLimit> esdu_limits() {
  return {range::re(5000, 50000), range::collar_diameter(9.525, 50.8), range::fin_pitch(2.309, 6.35),
          range::length("fin_height", annular_height, 8.467, 15.875), over_root("fin_diameter", 1.2, 2.4),
          // Added.
          range::rows(1, deep_bank_rows), close_fins_range(), range::pitch_ratio(0.8, 2),
          range::ratio("fin_thickness", "fin_pitch", 0.04, 0.4)};
}

SurfaceCorrelation esdu_1986() {
  const auto f = [](const Symbols& x) {
    const double per_row = 4.567 * pow(x.re, -0.242) * pow(x.area_ratio, 0.504) * pow(x.pt / x.dc, -0.376) *
                           pow(x.pl / x.dc, -0.546);
    return (1 + x.sigma * x.sigma + x.n * per_row) * x.dh / (4 * x.depth);
  };
  return {.name = "esdu-1986",
          .source = esdu_source,
          .definitions = "Re on the root (collar) diameter; velocity heads lost per row and at the ends",
          .uncertainty = "72 % of dp within 10 %",
          .scatter = {.f = from_share(72, 10)},
          .fins = "annular",
          .f_fanning = f,
          .limits = esdu_limits()};
}

SurfaceCorrelation esdu_1986_heat() {
  const auto j = [](const Symbols& x) {
    return shallow_bank_factor(x) * 0.242 * pow(x.re, -0.342) * pow(x.s / annular_height(x), 0.297) *
           pow(x.pt / x.pl, -0.091);
  };
  return {.name = "esdu-1986-heat",
          .source = esdu_source,
          .definitions = root_definitions,
          .fins = "annular",
          .j = j,
          .limits = esdu_limits()};
}

SurfaceCorrelation vdi_ganguli(mesh::TubeLayout layout) {
  const bool staggered = layout == mesh::TubeLayout::staggered;
  const std::array by_rows = staggered ? std::array{0.2, 0.33, 0.36, 0.38} : std::array{0.2, 0.2, 0.2, 0.22};
  const auto j = [by_rows](const Symbols& x) {
    return by_rows.at(std::min(x.surface.rows, 4) - 1) * pow(x.re, -0.4) * pow(x.area_ratio, -0.15);
  };
  return {
      .name = staggered ? "vdi-staggered" : "vdi-inline",
      .source = "VDI Heat Atlas, after Ganguli, as documented by the ht library",
      .definitions = root_definitions,
      .fins = "annular",
      .layout = layout,
      .j = j,
      // Added.
      .limits = {range::re(1000, 1e5), range::of("area/bare_tube_area", &Symbols::area_ratio, 5, 30),
                 range::rows(2, deep_bank_rows), close_fins_range(), range::pitch_ratio(0.8, 2),
                 over_root("fin_diameter", 1.2, 2.5), range::ratio("fin_thickness", "fin_pitch", 0.04, 0.4)}};
}

// j = coefficient Re^exponent C3 C5 (Df / D)^0.5 (T_gas / T_fin)^0.25.
struct EscoaLaw {
  double coefficient, re_exponent;
  double closest_fins, decay;  // C3 falls from 1 to the first, as exp(-decay h / s)

  double operator()(const Symbols& x) const {
    const double c3 = std::lerp(closest_fins, 1.0, std::exp(-decay * annular_height(x) / x.s));
    const double c5 = 0.7 + (0.7 - 0.8 * std::exp(-0.15 * x.n * x.n)) * std::exp(-x.pl / x.pt);
    const double j = coefficient * pow(x.re, re_exponent) * c3 * c5 * std::sqrt(x["fin_diameter"] / x.dc);
    if (!x.point.heating) return j;
    // The root of the fins is taken to be as warm as the inside of the tubes.
    const auto [gas_in, gas_out, tubes_in, tubes_out] = *x.point.heating;
    const double gas = (gas_in + gas_out) / 2;
    const double h = j / x.j_from_nu(1) * x.point.conductivity / x.dc;
    return j * pow(gas / std::lerp(gas, (tubes_in + tubes_out) / 2, customary_fin_efficiency(x.surface, h)),
                   0.25);
  }
};

RangeLimit cut_depth_range() {
  return range::of("segment_height/fin_height", cut_share, least_tested_cut, most_tested_cut);
}

// Added.
RangeLimit segment_width_range() { return range::ratio("fin_thickness", "segment_width", 0.1, 0.6); }

SurfaceCorrelation escoa(const char* name, const std::string& fins, const EscoaLaw& j) {
  SurfaceCorrelation law{
      .name = name,
      .source = "ESCOA, after Weierman, as public programs quote it",
      .definitions =
          "Re on the root (collar) diameter; j, which in a rating follows the ratio of gas to fin "
          "temperature",
      .fins = fins,
      .j = j,
      .limits = {range::re(2000, 5e5), range::length("fin_height", annular_height, 9.5, 38.1),
                 // Added.
                 range::rows(1, deep_bank_rows), close_fins_range(), range::pitch_ratio(0.75, 2),
                 over_root("fin_diameter", 1.2, 2.9), range::ratio("fin_thickness", "fin_pitch", 0.04, 0.4)}};
  if (fins == "serrated") {
    law.limits.insert(law.limits.end(),
                      {range::fin_thickness(0.9, 4.2), range::fin_pitch(1000.0 / 275, 1000.0 / 39),
                       cut_depth_range(), segment_width_range()});
  } else {
    law.limits.push_back(range::fin_pitch(2.3, 1000.0 / 39));  // added
  }
  return law;
}

// The lane beside the fins and the gaps between them, over those gaps alone.
double holfeld_area_ratio(const Symbols& x) {
  const double fins = 2 * annular_height(x);
  return (x.pt - x.dc - fins * x.t / x.fp) / (fins * x.s / x.fp);
}

SurfaceCorrelation holfeld_2016() {
  const auto relative_height = [](const Symbols& x) { return annular_height(x) / x.dc; };
  const auto j = [=](const Symbols& x) {
    return shallow_bank_factor(x) * 0.184 * pow(x.re, 0.696 - 1) * pow(x.area_ratio, -0.655) *
           pow(x.pt / x.dc, 0.262) * pow(relative_height(x), 0.602) * pow(x.fp / x.dc, -0.729);
  };
  const auto f = [](const Symbols& x) {
    const double per_row = 9.661 * pow(x.re, -0.197) * pow(x.pt / x.pl, 0.931) *
                           pow(holfeld_area_ratio(x), -0.776) * pow(1 - cut_share(x), 0.112);
    return x.n * per_row * x.dh / (4 * x.depth);
  };
  return {.name = "holfeld-2016",
          .source = "Holfeld 2016, with ESDU's factor on j for fewer than four rows",
          .definitions = "Re and Nu on the root (collar) diameter; velocity heads lost per row",
          .uncertainty = "95 % of 284 j within 21 %, 95 % of 442 f within 34 %",
          .scatter = {0.21, 0.34},
          .fins = "serrated",
          .j = j,
          .f_fanning = f,
          .limits = {range::re(2000 /* added */, 50000), range::rows(4, deep_bank_rows),
                     range::collar_diameter(17.2, 63.5),
                     range::of("fin_height/collar_diameter", relative_height, 0.26, 0.94), cut_depth_range(),
                     over_root("fin_pitch", 0.08, 0.33), over_root("transverse_pitch", 1.75, 3.5),
                     range::pitch_ratio(0.75, 2),
                     range::of("flow_area/area_between_fins", holfeld_area_ratio, 1, 3.24),
                     // Added.
                     segment_width_range(), range::ratio("fin_thickness", "fin_pitch", 0.04, 0.4)}};
}

}  // namespace

std::vector<SurfaceCorrelation> annular_fins() {
  return {briggs_young_1963(),
          zukauskas_staggered(),
          schmidt_1963(),
          kang_single_tube(),
          kearney_jacobi_1995(),
          esdu_1986(),
          esdu_1986_heat(),
          vdi_ganguli(mesh::TubeLayout::staggered),
          vdi_ganguli(mesh::TubeLayout::in_line),
          escoa("escoa-solid", "annular", {0.25, -0.35, 0.35, 0.25}),
          holfeld_2016(),
          escoa("escoa-serrated", "serrated", {0.25, -0.35, 0.55, 0.35}),
          escoa("escoa-serrated-revised", "serrated", {0.091, -0.25, 0.35, 0.17})};
}

}  // namespace finflow::published
