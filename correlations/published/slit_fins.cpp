#include "correlations/published/families.hpp"

namespace finflow::published {
namespace {

double slit_aspect(const Symbols& x) { return x["slit_pitch"] / x["slit_height"]; }

double wang_slit_j(const Symbols& x) {
  const double j1 = -0.674 + 0.1316 * x.n / x.ln_re - 0.3769 * x.fp / x.dc - 1.8857 * x.n / x.re;
  const double j2 = -0.0178 + 0.996 * x.n / x.ln_re + 26.7 * x.n / x.re;
  const double j3 = 1.865 + 1244.03 * x.fp / (x.re * x.dc) - 14.37 / x.ln_re;
  return 1.6409 * pow(x.re, j1) * pow(slit_aspect(x), 1.16) * pow(x.pt / x.pl, 1.37) * pow(x.fp / x.dc, j2) *
         pow(x.n, j3);
}

double wang_slit_f(const Symbols& x) {
  return 0.3929 * pow(x.re, -3.585 + 0.8846 * x.fp / x.dc + 2.677 * x.pt / x.pl) *
         pow(x.n, -0.009 * x.ln_re) * pow(slit_aspect(x), -2.48) * pow(x.fp / x.dc, -1.5706 - 157.06 / x.re);
}

SurfaceCorrelation wang_1999_slit() {
  // f goes as Re^(2.677 Pt/Pl), so 1 % in that ratio is 25 % in f.
  const RangeLimit pitch_ratio = range::pitch_ratio(1.154, 1.155);
  return {.name = "wang-1999-slit",
          .source = "Wang et al. 1999",
          .definitions = collar_definitions,
          .uncertainty = "83.1 % of j and 92.8 % of f within 10 %",
          .scatter = {from_share(83.1, 10), from_share(92.8, 10)},
          .fins = "slit",
          .j = wang_slit_j,
          .f_fanning = wang_slit_f,
          .limits = {range::re(400, 7000),
                     range::rows(1, 6),
                     range::collar_diameter(10.34, 10.34),
                     range::fin_pitch(1.21, 2.48),
                     range::fin_thickness(0.12, 0.12),
                     range::transverse_pitch(25.4, 25.4),
                     range::longitudinal_pitch(22, 22),
                     pitch_ratio,
                     range::slit_pitch(2.2, 2.2),
                     range::slit_height(0.99, 0.99),
                     // Added. In slower flow or deeper coils, j is less than half of the simulated one.
                     {"re/rows", [](const Symbols& x) { return x.re / x.n; }, 600, 7000, Shown::number,
                      RangeLimit::Kind::rows}}};
}

struct KimJacobiLaw {
  double coefficient, re_exponent, fin_pitch_exponent, depth_exponent;

  double operator()(const Symbols& x) const {
    return coefficient * pow(x.re, re_exponent) * pow(x.fp / x.dc, fin_pitch_exponent) *
           pow(x.depth / x.dc, depth_exponent);
  }
};

SurfaceCorrelation kim_jacobi(Wetness wetness, bool coated, KimJacobiLaw j, KimJacobiLaw f,
                              const char* uncertainty, const Scatter& scatter) {
  return {.name = std::string("kim-jacobi-2000") + (coated ? "-coated" : "") +
                  (wetness == Wetness::wet ? "-wet" : ""),
          .source = "Kim and Jacobi 2000",
          .definitions = collar_definitions,
          .uncertainty = uncertainty,
          .scatter = scatter,
          .fins = "slit",
          .wetness = wetness,
          .hydrophilic = coated,
          .j = j,
          .f_fanning = f,
          .limits = {range::re(550, 2000), range::rows(2, 3), range::collar_diameter(7.264, 7.264),
                     range::fin_pitch(1.3, 1.7), range::fin_thickness(0.076, 0.076),
                     range::transverse_pitch(21.65, 21.65), range::longitudinal_pitch(12.7, 12.7),
                     // Added: about half of the fin pitch.
                     range::slit_height.if_given(0.5, 1)},
          // Simulated slits reach nearly twice the laminar Nu. The source does not give the slits' size.
          .least_laminar_share = 1};
}

}  // namespace

std::vector<SurfaceCorrelation> slit_fins() {
  return {
      wang_1999_slit(),
      kim_jacobi(Wetness::dry, false, {0.2476, -0.209, 0.4325, -0.3792}, {1.024, -0.5123, -0.7315, 0.1666},
                 "88 % of j within 15 %, 82 % of f within 20 %", {from_share(88, 15), from_share(82, 20)}),
      kim_jacobi(Wetness::dry, true, {0.4313, -0.1329, 1.001, -0.4967}, {3.826, -0.5959, -0.2392, 0.04879},
                 "87 % of j within 15 %, 92 % of f within 10 %", {from_share(87, 15), from_share(92, 10)}),
      kim_jacobi(Wetness::wet, false, {0.3647, -0.1457, 1.21, -0.3181}, {1.265, -0.2991, -0.2918, -0.1985},
                 "90 % of j within 15 %, 92 % of f within 20 %", {from_share(90, 15), from_share(92, 20)}),
      kim_jacobi(Wetness::wet, true, {0.4559, -0.2382, 0.7139, -0.6768}, {0.502, -0.2593, 0.1516, 0.5522},
                 "95 % of j within 15 %, 94 % of f within 20 %", {from_share(95, 15), from_share(94, 20)})};
}

}  // namespace finflow::published
