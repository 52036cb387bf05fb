#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/input/document.hpp"

namespace finflow {

inline constexpr std::size_t max_sweep_cases = 100'000;

enum class Sampling : std::uint8_t { grid, list, one_at_a_time, sobol };

// One value for one case key.
struct Setting {
  std::string key;  // dotted
  std::string text;
  Value source;  // in the study file: the value itself, or the range that it is from
  bool from_a_range = false;

  [[nodiscard]] std::string short_key() const { return key.substr(key.rfind('.') + 1); }
  void apply_to(Document& document) const;
};

using Settings = std::vector<Setting>;

struct DesignPoints {
  Sampling design = Sampling::grid;
  Settings fixed;
  std::vector<Settings> points;  // what each case varies
};

// Expands one [[series]]. Throws InputError.
DesignPoints expand_design(const Table& series, const Document& base);

// "18 mm" as 18 and "mm".
struct TypedNumber {
  double number = 0;
  std::string unit;

  static std::optional<TypedNumber> read(const std::string& text);

  // Nothing if the units are not of one kind. A difference ignores the zero of a temperature scale.
  [[nodiscard]] std::optional<double> in(const std::string& other_unit, bool as_difference = false) const;
};

}  // namespace finflow
