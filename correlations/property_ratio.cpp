#include "correlations/property_ratio.hpp"

#include <algorithm>
#include <memory>

#include "base/properties/air.hpp"
#include "correlations/efficiency.hpp"
#include "correlations/symbols.hpp"

namespace finflow {
namespace {

// The exponents of j and f, from the share of f that laminar flow between the bare fins would have. They are
// fitted to the runs of validation/properties/exponents.py.
double heat_exponent(double laminar_share) { return 0.33 * laminar_share; }
double friction_exponent(double laminar_share) { return std::clamp(1.3 * (laminar_share - 0.17), 0.0, 1.0); }

// Only ratios are taken, and those hardly depend on the pressure or the humidity.
Fluid air_at(double temperature) {
  return dry_air(std::clamp(temperature, air_min_temperature, air_max_temperature));
}

double h_per_j(double temperature) {
  const Fluid air = air_at(temperature);
  return air.specific_heat / std::pow(air.prandtl(), 2.0 / 3);
}

// The same mass flow with the viscosity of another temperature.
Symbols moved(Symbols x, double from, double to) {
  x.point.re = x.re *= air_at(from).viscosity / air_at(to).viscosity;
  x.ln_re = std::log(x.re);
  return x;
}

double area_over_section(const Symbols& x) { return 4 * x.depth / x.dh; }

// Were the whole surface at the temperature of the collars.
double film_units(const Symbols& x, double j) {
  return j * area_over_section(x) / std::pow(x.point.prandtl, 2.0 / 3);
}

// Takes j and f between constant properties, at the air's mean temperature along the coil, and real air.
class PropertyEffect {
 public:
  explicit PropertyEffect(const Heating& heating) : heating_(heating) {
    const double entering = heating.air_in - heating.tubes_out;
    const double units = std::log(entering / (heating.air_out - heating.tubes_in));
    constexpr double most_units = 30;
    // The log-mean difference. The air may have met the tubes' temperature to round-off.
    difference_ = std::abs(units) < 1e-6         ? entering
                  : std::abs(units) < most_units ? -entering * std::expm1(-units) / units
                                                 : entering / most_units;
    mean_ = (heating.tubes_in + heating.tubes_out) / 2 + difference_;
  }

  [[nodiscard]] double mean_temperature() const { return mean_; }

  // Real air's j, with the properties at `reference`, over the constant one. `x`, j and f are the constant
  // ones.
  [[nodiscard]] double heat_factor(const Symbols& x, double j, double f, double reference) const {
    return ratio_power(x, j, f, heat_exponent) * h_per_j(mean_) / h_per_j(reference);
  }

  // Likewise for f, without the acceleration. The volume of a gas is in proportion to its temperature.
  [[nodiscard]] double friction_factor(const Symbols& x, double j, double f, double reference) const {
    return ratio_power(x, j, f, friction_exponent) * mean_ / reference;
  }

  // What the acceleration adds to that f.
  [[nodiscard]] double acceleration(const Symbols& x, double reference) const {
    return acceleration_pressure_drop(1, x.sigma, heating_.air_out - heating_.air_in) / reference /
           area_over_section(x);
  }

 private:
  [[nodiscard]] double ratio_power(const Symbols& x, double j, double f, double (*exponent)(double)) const {
    // The air's film takes its share of the whole difference, and never more than that.
    const double most = std::abs(difference_);
    const double across_film = j > 0 ? (heating_.air_in - heating_.air_out) / film_units(x, j) : difference_;
    constexpr double usual_share = 0.4;
    const double laminar_share = f > 0 ? std::min(x.laminar_friction() / f, 1.0) : usual_share;
    return std::pow(1 - std::clamp(across_film, -most, most) / mean_, exponent(laminar_share));
  }

  Heating heating_;
  double difference_ = 0;  // the air's mean temperature less that of the tubes [K]
  double mean_ = 0;
};

class FollowingLaw {
 public:
  FollowingLaw(const SurfaceCorrelation& law, const std::optional<RunTemperatures>& variable)
      : j_(law.j), f_(law.f_fanning), variable_(variable) {}

  struct Figures {
    Symbols asked;  // where the simulated law was evaluated
    double j;       // NaN where it has none
    double f;
  };

  [[nodiscard]] Figures at(const Symbols& x) const {
    if (!x.point.heating) return simulated(x);
    const PropertyEffect effect(*x.point.heating);
    const double reference = (x.point.heating->air_in + x.point.heating->air_out) / 2;
    const Symbols at_mean = moved(x, reference, effect.mean_temperature());
    const auto [asked, j, f] = variable_ ? made_constant(at_mean, *variable_) : simulated(at_mean);
    return {asked, j * effect.heat_factor(at_mean, j, f, reference),
            f * effect.friction_factor(at_mean, j, f, reference)};
  }

 private:
  [[nodiscard]] Figures simulated(const Symbols& x) const { return {x, j_ ? j_(x) : NAN, f_ ? f_(x) : NAN}; }

  // Takes the effect of their own temperatures out of the runs, whose figures are reduced midway between the
  // inlet and the wall.
  [[nodiscard]] Figures made_constant(const Symbols& x, const RunTemperatures& runs) const {
    const double reference = (runs.inlet + runs.wall) / 2;
    Figures variable = simulated(x);
    Figures constant = variable;
    constexpr int passes = 4;
    for (int pass = 0; pass < passes; ++pass) {
      double outlet = runs.outlet.value_or(reference);
      if (!runs.outlet && variable.j > 0) {
        const double h =
            variable.j / variable.asked.j_from_nu(1) * air_at(reference).conductivity / x.reference_length;
        const double units = film_units(x, variable.j) * surface_efficiency(x.surface, h);
        outlet = runs.wall + (runs.inlet - runs.wall) * std::exp(-units);
      }
      const PropertyEffect effect({runs.inlet, outlet, runs.wall, runs.wall});
      variable = simulated(moved(x, effect.mean_temperature(), reference));
      const auto& [asked, j, f] = variable;
      constant = {asked, j / effect.heat_factor(x, constant.j, constant.f, reference),
                  (f - effect.acceleration(x, reference)) /
                      effect.friction_factor(x, constant.j, constant.f, reference)};
    }
    return constant;
  }

  Formula j_;
  Formula f_;
  std::optional<RunTemperatures> variable_;
};

}  // namespace

SurfaceCorrelation following_temperatures(const SurfaceCorrelation& simulated,
                                          const std::optional<RunTemperatures>& variable) {
  const auto following = std::make_shared<const FollowingLaw>(simulated, variable);
  SurfaceCorrelation law = simulated;
  law.follows_temperatures = true;
  if (law.j) law.j = [following](const Symbols& x) { return following->at(x).j; };
  if (law.f_fanning) law.f_fanning = [following](const Symbols& x) { return following->at(x).f; };
  for (RangeLimit& limit : law.limits) {
    if (limit.is_of_flow())
      limit.value = [following, given = limit](const Symbols& x) {
        const Symbols asked = following->at(x).asked;
        if (!x.point.heating || given.excess(asked) == 0) return given.value(asked);
        // A coil at a run's own flow and temperatures is in its range. Runs take Re midway to the wall.
        const auto [air_in, air_out, tubes_in, tubes_out] = *x.point.heating;
        const Symbols as_run = moved(x, (air_in + air_out) / 2, (air_in + (tubes_in + tubes_out) / 2) / 2);
        return given.value(given.excess(as_run) < given.excess(asked) ? as_run : asked);
      };
  }
  return law;
}

double constant_property_reynolds(const Symbols& x) {
  if (!x.point.heating) return x.re;
  const Heating& heating = *x.point.heating;
  return moved(x, (heating.air_in + heating.air_out) / 2, PropertyEffect(heating).mean_temperature()).re;
}

double likely_pressure_ratio(const Symbols& run, double j, double f_fanning, const Heating& heating) {
  const PropertyEffect effect(heating);
  const double reference = (heating.air_in + heating.tubes_in) / 2;
  const Symbols at_mean = moved(run, reference, effect.mean_temperature());
  const double f = f_fanning * std::sqrt(run.re / at_mean.re);
  return (f * effect.friction_factor(at_mean, j, f, reference) + effect.acceleration(run, reference)) /
         f_fanning;
}

}  // namespace finflow
