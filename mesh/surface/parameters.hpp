// The table of a surface's parameters. Reading, hints, JSON, restarts, seeding, fit ranges and the
// optimiser's variables all follow from it.
#pragma once

#include <vector>

#include "base/units/units.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

struct Parameter {
  enum class Need {
    required,
    to_simulate,  // these come together or not at all; some correlations do without them
    defaulted,    // `usual` is filled in; it is required where that gives nothing
    optional,     // stays absent, and then counts as `usual`, if there is one
    derived,      // always `usual`; no key of a file
  };
  enum class Form {
    measure,
    count,
    on_off,
    word,  // lives in SurfaceDimensions::words, and has no number
  };

  std::string key;
  std::string meaning;
  Need need = Need::required;
  std::optional<double> (*usual)(const SurfaceDimensions&) = nullptr;
  Quantity quantity = Quantity::length;
  Form form = Form::measure;
  int most = 1000;                                   // of a count
  double SurfaceDimensions::*member = nullptr;       // without one, it lives in SurfaceDimensions::parameters
  bool seen_by_air = true;                           // whether it changes a simulation of the air side
  double SurfaceDimensions::*scales_with = nullptr;  // when an optimiser changes that
  std::vector<std::string> choices{};  // of a word; the first is the usual one; none for any text

  // The key with its SI unit, as in "fin_pitch_m".
  [[nodiscard]] std::string column() const { return column_name(key, quantity); }
  [[nodiscard]] bool is_dimension() const {
    return quantity == Quantity::length || quantity == Quantity::angle;
  }
  // As it was given, filled in or derived.
  [[nodiscard]] std::optional<double> stored(const SurfaceDimensions& surface) const;
  // That, or else the usual value.
  [[nodiscard]] std::optional<double> effective(const SurfaceDimensions& surface) const;
  // Of a word: as it was given, or else the usual one. Empty for any other form.
  [[nodiscard]] std::string effective_word(const SurfaceDimensions& surface) const;
  void set(SurfaceDimensions& surface, double value) const;
};
using Parameters = std::vector<Parameter>;

// An optional choice among words.
Parameter word_parameter(std::string key, std::string meaning, std::vector<std::string> choices);

// Those of its tubes, then its kind's own. The order is part of a stored sweep's case ids.
Parameters parameters_of(const SurfaceDimensions& surface);

// Of all kinds of surface, each key once.
const Parameters& all_parameters();

// One of the kind's own parameters that is given or has a usual value.
double value_of(const SurfaceDimensions& surface, const std::string& key);

void update_derived(SurfaceDimensions& surface);

struct SurfaceDifference {
  std::string key;
  Datum first;
  Datum second;
};

// What the air would find different between two surfaces, beyond rounding; nothing if they are the same.
std::optional<SurfaceDifference> first_difference(const SurfaceDimensions& first,
                                                  const SurfaceDimensions& second);

// The summed logarithms of the ratios of two surfaces' dimensions. Infinite if they differ in more than size.
double shape_distance(const SurfaceDimensions& first, const SurfaceDimensions& second);

}  // namespace finflow::mesh
