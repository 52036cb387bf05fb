#include "mesh/surface/parameters.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {
namespace {

Parameters tube_parameters(TubeShape shape) {
  using Surface = SurfaceDimensions;
  using enum Parameter::Need;
  Parameter across{.key = "transverse_pitch",
                   .meaning = "Pt, between tube centres across the flow",
                   .member = &Surface::transverse_pitch};
  // One tube with annular fins, alone in a duct, needs no pitch along the flow.
  Parameter along{
      .key = "longitudinal_pitch",
      .meaning = "Pl, between tube rows; L = N Pl",
      .need = defaulted,
      .usual =
          [](const Surface& s) { return s.rows == 1 && !s.periodic ? s.find("fin_diameter") : std::nullopt; },
      .member = &Surface::longitudinal_pitch};
  if (shape == TubeShape::flat) {
    across.need = along.need = derived;
    across.usual = [](const Surface& s) { return std::optional(s.fin_height + s.tube_thickness); };
    along.usual = [](const Surface& s) { return std::optional(s.tube_depth); };
  }
  Parameters table;
  if (shape == TubeShape::round) {
    table = {{.key = "tube_diameter",
              .meaning = "Do, outside the tube",
              .member = &Surface::tube_diameter,
              .seen_by_air = false},
             {.key = "collar_diameter",
              .meaning = "Dc, outside the fin collar",
              .need = defaulted,
              .usual = [](const Surface& s) { return std::optional(s.tube_diameter + 2 * s.fin_thickness); },
              .member = &Surface::collar_diameter}};
  }
  table.insert(table.end(),
               {across,
                along,
                {.key = "fin_pitch", .meaning = "Fp, between fin centres", .member = &Surface::fin_pitch},
                {.key = "fin_thickness", .meaning = "t, of the fin", .member = &Surface::fin_thickness},
                {.key = "fin_conductivity",
                 .meaning = "of the fin's metal",
                 .quantity = Quantity::conductivity,
                 .member = &Surface::fin_conductivity}});
  if (shape != TubeShape::round) {
    table.push_back(
        {.key = "tube_depth", .meaning = "outside the tube, along the flow", .member = &Surface::tube_depth});
    table.push_back({.key = "tube_thickness",
                     .meaning = "outside the tube, across the flow",
                     .member = &Surface::tube_thickness});
  }
  if (shape == TubeShape::flat)
    table.push_back(
        {.key = "fin_height", .meaning = "from one flat tube to the next", .member = &Surface::fin_height});
  table.push_back({.key = "tube_wall_thickness",
                   .meaning = "of the tube's wall",
                   .need = optional,
                   .seen_by_air = false});
  return table;
}

// A difference that is not one of size.
std::optional<SurfaceDifference> difference_in_kind(const SurfaceDimensions& first,
                                                    const SurfaceDimensions& second) {
  const auto rows = [](const SurfaceDimensions& of) {
    return of.periodic ? Datum("periodic") : Datum(of.rows);
  };
  if (first.type != second.type) return {{"type", first.type, second.type}};
  if (first.tube_shape != second.tube_shape &&
      tube_shape_name(first.tube_shape) == tube_shape_name(second.tube_shape)) {
    // Only the fins that stand between flat tubes have a height.
    const auto height = [](const SurfaceDimensions& of) {
      return of.fin_height > 0 ? Datum(of.fin_height, Shown::small_length)
                               : Datum(Diagnostic("dimension_not_given"_code));
    };
    return {{"fin_height", height(first), height(second)}};
  }
  if (first.tube_shape != second.tube_shape)
    return {{"tube_shape", tube_shape_name(first.tube_shape), tube_shape_name(second.tube_shape)}};
  if (first.layout != second.layout)
    return {{"layout", layout_name(first.layout), layout_name(second.layout)}};
  if (rows(first) != rows(second)) return {{"rows", rows(first), rows(second)}};
  for (const Parameter& parameter : kind_of(first).parameters) {
    if (parameter.seen_by_air && parameter.effective_word(first) != parameter.effective_word(second))
      return {{parameter.key, parameter.effective_word(first), parameter.effective_word(second)}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> Parameter::stored(const SurfaceDimensions& surface) const {
  if (form == Form::word) return std::nullopt;
  if (need == Need::derived) return usual(surface);
  return member != nullptr ? surface.*member : surface.find(key);
}

std::optional<double> Parameter::effective(const SurfaceDimensions& surface) const {
  const std::optional<double> value = stored(surface);
  return value || usual == nullptr ? value : usual(surface);
}

std::string Parameter::effective_word(const SurfaceDimensions& surface) const {
  return surface.words.contains(key) || choices.empty() ? surface.word(key) : choices.front();
}

void Parameter::set(SurfaceDimensions& surface, double value) const {
  (member != nullptr ? surface.*member : surface.parameters[key]) = value;
}

Parameter word_parameter(std::string key, std::string meaning, std::vector<std::string> choices) {
  return {.key = std::move(key),
          .meaning = std::move(meaning),
          .need = Parameter::Need::optional,
          .quantity = Quantity::dimensionless,
          .form = Parameter::Form::word,
          .choices = std::move(choices)};
}

Parameters parameters_of(const SurfaceDimensions& surface) {
  Parameters table = tube_parameters(surface.tube_shape);
  std::ranges::copy(kind_of(surface).parameters, std::back_inserter(table));
  return table;
}

const Parameters& all_parameters() {
  static const Parameters all = [] {
    Parameters table;
    for (const SurfaceKind& kind : surface_kinds()) {
      for (const Parameter& parameter :
           parameters_of({.type = kind.name, .tube_shape = kind.tube_shapes.front()})) {
        if (std::ranges::count(table, parameter.key, &Parameter::key) == 0) table.push_back(parameter);
      }
    }
    return table;
  }();
  return all;
}

double value_of(const SurfaceDimensions& surface, const std::string& key) {
  for (const Parameter& parameter : kind_of(surface).parameters) {
    if (parameter.key == key) return parameter.effective(surface).value();
  }
  throw std::logic_error(surface.type + " fins have no " + key);
}

void update_derived(SurfaceDimensions& surface) {
  for (const Parameter& parameter : parameters_of(surface)) {
    if (parameter.need == Parameter::Need::derived && parameter.usual != nullptr)
      parameter.set(surface, parameter.usual(surface).value());
  }
}

std::optional<SurfaceDifference> first_difference(const SurfaceDimensions& first,
                                                  const SurfaceDimensions& second) {
  constexpr double rounding = 1e-3;
  if (auto difference = difference_in_kind(first, second)) return difference;

  for (const Parameter& parameter : parameters_of(first)) {
    const std::optional<double> one = parameter.effective(first);
    const std::optional<double> other = parameter.effective(second);
    const bool same = one == other || (one && other && std::abs(*one / *other - 1) < rounding);
    if (!parameter.seen_by_air || same) continue;
    const auto datum = [&](std::optional<double> value) {
      return value ? Datum(*value, shown_of(parameter.quantity))
                   : Datum(Diagnostic("dimension_not_given"_code));
    };
    return {{parameter.key, datum(one), datum(other)}};
  }
  return std::nullopt;
}

double shape_distance(const SurfaceDimensions& first, const SurfaceDimensions& second) {
  if (difference_in_kind(first, second)) return INFINITY;
  double distance = 0;
  for (const Parameter& parameter : parameters_of(first)) {
    const std::optional<double> one = parameter.effective(first);
    const std::optional<double> other = parameter.effective(second);
    if (one == other || !parameter.seen_by_air || parameter.quantity == Quantity::conductivity) continue;
    distance += one && other && parameter.is_dimension() ? std::abs(std::log(*one / *other)) : INFINITY;
  }
  return distance;
}

}  // namespace finflow::mesh
