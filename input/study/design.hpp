// The values that a key runs through: in a [[series]] of a study, or by --vary.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/input/document.hpp"
#include "input/case/input_file.hpp"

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

// What --vary KEY=FROM:TO:COUNT asks for.
struct Variation {
  std::string key;             // as written
  std::string unit;            // that of FROM; may be empty
  std::vector<double> values;  // in that unit

  // Throws InputError.
  static Variation read(const std::string& text);

  [[nodiscard]] bool is_reynolds() const;
  [[nodiscard]] bool is_flow_rate() const;  // that, or the face velocity

  // "200 fpm", and "face_velocity=200 fpm", as a user would write them.
  [[nodiscard]] std::string value_text(std::size_t point) const;
  [[nodiscard]] std::string setting(std::size_t point) const { return key + "=" + value_text(point); }
  [[nodiscard]] InputFile input_at(InputFile input, std::size_t point) const;

  // Calls `attempt` for each point, and gives the InputError that it throws, if any.
  // If it throws at every point, the fault is not that of a point, and the first error is thrown.
  std::vector<std::optional<Diagnostic>> refusals(const std::function<void(std::size_t)>& attempt) const;
};

}  // namespace finflow
