#include "correlations/published/families.hpp"

namespace finflow::published {
namespace {

constexpr const char* louver_definitions = "Re on the louver pitch; j; Fanning f of the core";

// The further symbols of louvered fins between flat tubes.
struct Louvers {
  explicit Louvers(const Symbols& x)
      : pitch(x["louver_pitch"]),
        length(x["louver_length"]),
        fin(x.surface.fin_height),
        angle(x["louver_angle"]),
        degrees(angle * degrees_per_radian),
        banks(x["louver_banks"]),
        re(x.re_on(pitch)) {}

  double pitch, length, fin, angle, degrees, banks, re;
};

double louver_re(const Symbols& x) { return Louvers(x).re; }
RangeLimit louver_re_range(double low, double high) { return range::flow("re_louver", louver_re, low, high); }

RangeLimit louver_banks_range() {
  return range::moved_by(range::of("louver_banks", range::stored_value("louver_banks"), 1, 4),
                         "louver_banks");
}

double chang_j(const Symbols& x) {
  const Louvers l(x);
  return pow(l.re, -0.49) * pow(l.degrees / 90, 0.27) * pow(x.fp / l.pitch, -0.14) *
         pow(l.fin / l.pitch, -0.29) * pow(x.depth / l.pitch, -0.23) * pow(l.length / l.pitch, 0.68) *
         pow(x.pt / l.pitch, -0.28) * pow(x.t / l.pitch, -0.05);
}

double slow_chang_f(const Symbols& x) {
  const Louvers l(x);
  const double f1 = 14.39 * pow(l.re, -0.805 * x.fp / l.fin) * pow(log(1 + x.fp / l.pitch), 3.04);
  const double f2 =
      pow(log(pow(x.t / x.fp, 0.48) + 0.9), -1.435) * pow(x.dh / l.pitch * log(0.5 * l.re), -3.01);
  const double f3 = pow(x.fp / l.length * x.depth / l.length, -0.308) *
                    std::exp(-0.1167 * x.pt / x.surface.tube_thickness) * pow(l.degrees, 0.35);
  return f1 * f2 * f3;
}

double fast_chang_f(const Symbols& x) {
  const Louvers l(x);
  const double f1 =
      4.97 * pow(l.re, 0.6049 - 1.064 * pow(l.degrees, -0.2)) * pow(log(pow(x.t / x.fp, 0.5) + 0.9), -0.527);
  const double f2 =
      pow(x.dh / l.pitch * log(0.3 * l.re), -2.966) * pow(x.fp / l.length, -0.7931 * x.pt / l.fin);
  const double f3 = pow(x.pt / x.surface.tube_thickness, -0.0446) *
                    pow(log(1.2 + pow(l.pitch / x.fp, 1.4)), -3.553) * pow(l.degrees, -0.477);
  return f1 * f2 * f3;
}

// Added. The sources' separate ranges admit shapes that no core has, at which j collapses or f explodes.
std::vector<RangeLimit> with_usual_proportions(std::vector<RangeLimit> limits) {
  limits.insert(limits.end(), {range::ratio("fin_pitch", "louver_pitch", 0.5, 4),
                               range::ratio("louver_length", "fin_height", 0.6, 1),
                               range::ratio("tube_thickness", "fin_height", 0.07, 0.65),
                               range::ratio("fin_thickness", "fin_pitch", 0.02, 0.16),
                               range::ratio("fin_thickness", "louver_pitch", 0.025, 0.2),
                               range::ratio("fin_pitch", "fin_height", 0.05, 0.65)});
  return limits;
}

SurfaceCorrelation chang_wang_1997() {
  return {.name = "chang-wang-1997",
          .source = "Chang and Wang 1997 (j), Chang et al. 2000 (f); 91 cores",
          .definitions = louver_definitions,
          .uncertainty = "89.3 % of j and 83.1 % of f within 15 %",
          .scatter = {from_share(89.3, 15), from_share(83.1, 15)},
          .fins = "louver",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .j = chang_j,
          .f_fanning =
              [](const Symbols& x) {
                return joined(Louvers(x).re, 150 / 1.5, 150 * 1.5, slow_chang_f(x), fast_chang_f(x));
              },
          .f_includes_end_losses = false,
          .limits = with_usual_proportions(
              {louver_re_range(100, 3000), range::louver_pitch(0.5, 3), range::louver_length(0.94, 18.5),
               range::louver_angle(8.43, 35), range::fin_pitch(0.51, 3.33), range::core_depth(15.6, 50),
               range::fin_height(6, 20), range::fin_thickness(0.04, 0.16), range::transverse_pitch(7.51, 25),
               range::length("hydraulic_diameter", &Symbols::dh, 0.824, 4.94)})};
}

double park_jacobi_j(const Symbols& x) {
  const Louvers l(x);
  const double bank_depth = x.depth / (l.banks * x.fp);
  const double of_re = pow(l.re, -0.4578 - 0.008737 * std::cosh(x.fp / l.pitch - 1));
  const double duct_flow =
      1 - std::sin(l.angle * l.pitch / x.fp) / std::cosh(0.04897 * l.re - 0.1417 * bank_depth);
  const double wakes = 1 + 0.0065 * bank_depth * std::tan(l.angle) *
                               std::cos(2 * std::numbers::pi * (x.fp / (l.pitch * std::tan(l.angle)) - 1.8));
  return 0.8723 * of_re * duct_flow * wakes * pow(l.angle, 0.2190) * pow(l.banks, -0.0881) *
         pow(l.fin / l.pitch, 0.1491) * pow(x.depth / x.fp, -0.2585) * pow(l.length / l.fin, 0.54) *
         pow(l.fin / x.pt, -0.9023) * pow(1 - x.t / l.pitch, 2.624) * pow(l.pitch / x.fp, 0.3005);
}

double park_jacobi_f(const Symbols& x) {
  const Louvers l(x);
  const double of_re = pow(l.re * x.fp / l.pitch, -0.8454) + 0.001298 * pow(l.re, 1.259 * x.t / x.fp);
  return 3.689 * of_re * pow(l.banks, -0.2563) * pow(x.fp / l.pitch, 0.9041) * std::sin(l.angle + 0.2004) *
         pow(1 - l.fin / x.pt, 0.7330) * pow(l.length / l.fin, 0.6481) * pow(x.t / l.pitch, -0.6474) *
         pow(l.fin / x.fp, 0.7986);
}

SurfaceCorrelation park_jacobi_2009() {
  return {.name = "park-jacobi-2009",
          .source = "Park and Jacobi 2009; 126 cores",
          .definitions = louver_definitions,
          .uncertainty = "rms 11.5 % in j, 16.1 % in f",
          .scatter = {from_rms(11.5), from_rms(16.1)},
          .fins = "louver",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .j = park_jacobi_j,
          .f_fanning = park_jacobi_f,
          .f_includes_end_losses = false,
          .limits = with_usual_proportions({louver_re_range(27, 4132), range::louver_pitch(0.5, 3),
                                            range::louver_length(0.94, 18.5), range::louver_angle(8.43, 35),
                                            range::fin_pitch(0.51, 5.08), range::core_depth(15.6, 57.4),
                                            range::fin_height(2.84, 20), range::fin_thickness(0.0254, 0.16),
                                            range::transverse_pitch(3.76, 25), louver_banks_range()})};
}

SurfaceCorrelation park_jacobi_2009_wet() {
  const auto j = [](const Symbols& x) {
    const Louvers l(x);
    return 0.4260 * pow(l.re, -0.3149) * pow(l.pitch / x.fp, 0.6705) * pow(std::sin(l.angle), 0.3489) *
           pow(l.length / l.fin, 0.5123) * pow(x.depth / x.fp, -0.2698) * pow(l.fin / x.pt, -0.2845);
  };
  const auto f = [](const Symbols& x) {
    const Louvers l(x);
    return 0.074 + 152.7 * pow(l.re, -1.116) * pow(l.pitch / x.fp, 2.242) * pow(std::sin(l.angle), 0.968) *
                       pow(l.fin / x.pt, 1.716);
  };
  return {.name = "park-jacobi-2009-wet",
          .source = "Park and Jacobi 2009; 47 cores",
          .definitions = louver_definitions,
          .uncertainty = "rms 22.7 % in j, 29.1 % in f",
          .scatter = {from_rms(22.7), from_rms(29.1)},
          .fins = "louver",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .wetness = Wetness::wet,
          .j = j,
          .f_fanning = f,
          .f_includes_end_losses = false,
          .limits = with_usual_proportions({louver_re_range(50, 1400), range::louver_pitch(0.95, 2.66),
                                            range::louver_length(6.15, 11.15), range::louver_angle(15, 42),
                                            range::fin_pitch(1, 5.08), range::core_depth(15.6, 57.4),
                                            range::fin_height(7.93, 12.43), range::fin_thickness(0.08, 0.15),
                                            range::transverse_pitch(9.7, 15.7), louver_banks_range()})};
}

SurfaceCorrelation kim_bullard_2002() {
  const auto j = [](const Symbols& x) {
    const Louvers l(x);
    return pow(l.re, -0.487) * pow(l.degrees / 90, 0.257) * pow(x.fp / l.pitch, -0.13) *
           pow(l.fin / l.pitch, -0.29) * pow(x.depth / l.pitch, -0.235) * pow(l.length / l.pitch, 0.68) *
           pow(x.pt / l.pitch, -0.279) * pow(x.t / l.pitch, -0.05);
  };
  const auto f = [](const Symbols& x) {
    const Louvers l(x);
    return pow(l.re, -0.781) * pow(l.degrees / 90, 0.444) * pow(x.fp / l.pitch, -1.682) *
           pow(l.fin / l.pitch, -1.22) * pow(x.depth / l.pitch, 0.818) * pow(l.length / l.pitch, 1.97);
  };
  return {.name = "kim-bullard-2002",
          .source = "Kim and Bullard 2002",
          .definitions = louver_definitions,
          .fins = "louver",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .j = j,
          .f_fanning = f,
          .f_includes_end_losses = false,
          // Added, around one of the tested cores.
          .limits = {louver_re_range(100, 600), range::louver_pitch(1.7, 1.7), range::louver_length(6.4, 6.4),
                     range::louver_angle(15, 29), range::fin_pitch(1, 1.4), range::core_depth(16, 24),
                     range::fin_height(8.15, 8.15), range::fin_thickness(0.1, 0.1),
                     range::transverse_pitch(9.6, 11.2)}};
}

SurfaceCorrelation kang_jun_2011() {
  const auto j = [](const Symbols& x) {
    const Louvers l(x);
    return 1.81 * pow(l.re, -0.698) * pow(l.pitch / (x.fp * std::cos(l.angle)), 0.364);
  };
  const auto f = [](const Symbols& x) {
    const Louvers l(x);
    return 4.81 * pow(l.re, -0.622) * pow(std::cos(l.angle), 1.94) * pow(l.pitch / x.fp, 0.233);
  };
  return {.name = "kang-jun-2011",
          .source = "Kang and Jun 2011; the range is that of Kang's 2011 optimisation",
          .definitions =
              "Re on the mean louver pitch; j includes the surface efficiency; Fanning f of the whole coil",
          .caution = "doubtful_louver_angle_trend"_code,
          .standing = Standing::doubtful,
          .fins = "louver",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .j = j,
          .f_fanning = f,
          .j_includes_efficiency = true,
          .limits = {range::louver_pitch(5.2, 5.2), range::fin_thickness(0.27, 0.27),
                     range::louver_angle(18.9, 35.1), range::core_depth(27, 86.4),
                     range::fin_pitch(2.912, 4.368), range::fin_height(16.52, 35.4),
                     // Added.
                     louver_re_range(200, 3000), range::fin_conductivity(150, 400)}};
}

double channel_aspect(const Symbols& x) { return x.s / (x.surface.fin_height - x.t); }
double strip_slenderness(const Symbols& x) { return x.t / x["strip_length"]; }
double fin_blockage(const Symbols& x) { return x.t / x.s; }

double strip_term(const Symbols& x, double re, double aspect, double slenderness, double blockage) {
  return pow(x.re, re) * pow(channel_aspect(x), aspect) * pow(strip_slenderness(x), slenderness) *
         pow(fin_blockage(x), blockage);
}

SurfaceCorrelation manglik_bergles_1995() {
  const auto j = [](const Symbols& x) {
    return 0.6522 * strip_term(x, -0.5403, -0.1541, 0.1499, -0.0678) *
           pow(1 + 5.269e-5 * strip_term(x, 1.340, 0.504, 0.456, -1.055), 0.1);
  };
  const auto f = [](const Symbols& x) {
    return 9.6243 * strip_term(x, -0.7422, -0.1856, 0.3053, -0.2659) *
           pow(1 + 7.669e-8 * strip_term(x, 4.429, 0.920, 3.767, 0.236), 0.1);
  };
  return {.name = "manglik-bergles-1995",
          .source = "Manglik and Bergles 1995",
          .definitions = "Re on the hydraulic diameter, cut edges included; j; Fanning f of the core",
          .uncertainty = "about 20 %",
          .scatter = {0.2, 0.2},
          .fins = "offset-strip",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .j = j,
          .f_fanning = f,
          .f_includes_end_losses = false,
          .limits = {range::re(300, 5000), range::length("hydraulic_diameter", &Symbols::dh, 1.209, 3.414),
                     range::of("fin_gap/channel_height", channel_aspect, 0.134, 0.997),
                     range::moved_by(range::of("fin_thickness/strip_length", strip_slenderness, 0.012, 0.048),
                                     "", "strip_length"),
                     range::of("fin_thickness/fin_gap", fin_blockage, 0.041, 0.121)}};
}

// Laminar flow whose velocity and temperature develop together, in a rectangular duct at one temperature. Its
// length is the root of the duct's section.
struct DevelopingDuct {
  explicit DevelopingDuct(const Symbols& x)
      : aspect(std::min(channel_aspect(x), 1 / channel_aspect(x))),
        root(std::sqrt(x.s * (x.surface.fin_height - x.t))),
        re(x.re_on(root)),
        distance(x.depth / (root * re)),
        developed_f_re(12 / (std::sqrt(aspect) * (1 + aspect) *
                             (1 - 192 * aspect / pow(std::numbers::pi, 5) *
                                      std::tanh(std::numbers::pi / (2 * aspect))))) {}

  double aspect, root, re, distance, developed_f_re;
};

SurfaceCorrelation muzychka_yovanovich_2004() {
  const auto j = [](const Symbols& x) {
    const DevelopingDuct duct(x);
    const double prandtl = x.point.prandtl;
    const double distance = duct.distance / prandtl;
    const double plate =
        2 * 0.564 / pow(1 + pow(1.664 * pow(prandtl, 1.0 / 6), 4.5), 2.0 / 9) / std::sqrt(distance);
    const double thermal_entry = 1.5 * 0.409 * std::cbrt(duct.developed_f_re / distance);
    const double developed =
        3.24 * duct.developed_f_re / (8 * std::sqrt(std::numbers::pi) * pow(duct.aspect, 0.1));
    const double m = 2.27 + 1.65 * std::cbrt(prandtl);
    const double nu = pow(pow(plate, m) + pow(pow(thermal_entry, 5) + pow(developed, 5), m / 5), 1 / m);
    return x.j_from_nu(nu * x.reference_length / duct.root);
  };
  const auto f = [](const Symbols& x) {
    const DevelopingDuct duct(x);
    return std::hypot(duct.developed_f_re, 3.44 / std::sqrt(duct.distance)) / duct.re;
  };
  const auto slenderness = [](const Symbols& x) { return x.depth / x.dh; };
  return {.name = "muzychka-yovanovich-2004",
          .source = "Muzychka and Yovanovich 2004",
          .definitions = "Re and Nu on the root of a duct's section; apparent Fanning f of the duct",
          .uncertainty = "about 15 %",
          .tubes = mesh::TubeShape::flat,
          .layout = std::nullopt,
          .j = j,
          .f_fanning = f,
          .f_includes_end_losses = false,
          // All added: the model is for any laminar flow.
          .limits = {range::re(50, 2000), range::of("fin_gap/channel_height", channel_aspect, 0.04, 1.5),
                     range::of("rows*tube_depth/hydraulic_diameter", slenderness, 4, 150),
                     range::of("fin_thickness/fin_gap", fin_blockage, 0.015, 0.5)}};
}

}  // namespace

std::vector<SurfaceCorrelation> flat_tubes() {
  return {park_jacobi_2009(),     chang_wang_1997(),      kim_bullard_2002(),        kang_jun_2011(),
          park_jacobi_2009_wet(), manglik_bergles_1995(), muzychka_yovanovich_2004()};
}

}  // namespace finflow::published
