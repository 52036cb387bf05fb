#include "rating/optimise/surrogate.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "correlations/property_ratio.hpp"

namespace finflow {
namespace {

using SurrogateSamples = std::vector<Surrogate::Sample>;

// ln(j sqrt(Re)) and ln(f sqrt(Re)), summed with these weights.
DataColumn logarithms_of(const SurrogateSamples& samples, double of_j, double of_f) {
  DataColumn values;
  for (const auto& [place, reynolds, j, f] : samples)
    values.push_back(of_j * std::log(j * std::sqrt(reynolds)) + of_f * std::log(f * std::sqrt(reynolds)));
  return values;
}

double slope_of_heat(const SurrogateSamples& samples) {
  DataColumn friction = logarithms_of(samples, 0, 1);
  const double mean = std::reduce(friction.begin(), friction.end()) / static_cast<double>(friction.size());
  for (double& value : friction) value -= mean;
  constexpr double least_spread = 1e-6;  // keeps the slope small where f hardly varies
  return inner_product(friction, logarithms_of(samples, 1, 0)) /
         (inner_product(friction, friction) + least_spread);
}

DataColumns places_of(const SurrogateSamples& samples) {
  DataColumns places;
  for (const Surrogate::Sample& sample : samples) places.push_back(sample.place);
  return places;
}

double shifted_mean(const Kriging& process, const DataColumn& place, double deviations) {
  return process.mean(place) + (deviations == 0 ? 0 : deviations * process.deviation(place));
}

}  // namespace

AirSideAxes::AirSideAxes(const DesignProblem& problem, double reynolds) : reynolds_(reynolds) {
  const mesh::Parameters parameters = mesh::parameters_of(problem.reference.coil.surface);
  for (const DesignVariable& variable : problem.variables) {
    const auto parameter = std::ranges::find(parameters, variable.name, &mesh::Parameter::key);
    const bool is_seen =
        parameter != parameters.end() && (parameter->seen_by_air || parameter->key == "tube_diameter");
    if (is_seen || variable.is_count())
      axes_.push_back({is_seen ? std::optional(*parameter) : std::nullopt, variable.low, variable.high});
  }
}

DataColumn AirSideAxes::place(const mesh::SurfaceDimensions& surface, double reynolds) const {
  DataColumn place{std::log(reynolds / reynolds_)};
  for (const auto& [parameter, low, high] : axes_) {
    const double value = parameter ? parameter->stored(surface).value() : surface.rows;
    place.push_back(std::log(value / low) / std::log(high / low) - 0.5);
  }
  return place;
}

Surrogate::Surrogate(AirSideAxes axes, const std::vector<Sample>& samples)
    : axes_(std::move(axes)),
      slope_(slope_of_heat(samples)),
      surplus_(places_of(samples), logarithms_of(samples, 1, -slope_)),
      friction_(places_of(samples), logarithms_of(samples, 0, 1)) {}

SurfaceCorrelation Surrogate::law(const mesh::SurfaceDimensions& surface, double surplus_deviations,
                                  double friction_deviations) const {
  const auto kept = std::make_shared<const Surrogate>(*this);
  const auto formula = [=](bool has_surplus, double of_friction) {
    return [=](const Symbols& x) {
      const DataColumn place = kept->axes_.place(x.surface, x.re);
      const double surplus = has_surplus ? shifted_mean(kept->surplus_, place, surplus_deviations) : 0;
      return std::exp(surplus + of_friction * shifted_mean(kept->friction_, place, friction_deviations)) /
             std::sqrt(x.re);
    };
  };
  return following_temperatures({.name = surrogate_name,
                                 .fins = surface.type,
                                 .tubes = surface.tube_shape,
                                 .layout = std::nullopt,
                                 .j = formula(true, slope_),
                                 .f_fanning = formula(false, 1)},
                                std::nullopt);
}

void Surrogate::assume_known(const DataColumn& place) {
  surplus_.assume_known(place);
  friction_.assume_known(place);
}

}  // namespace finflow
