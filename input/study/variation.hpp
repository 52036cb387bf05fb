#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "input/case/input_file.hpp"

namespace finflow {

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
