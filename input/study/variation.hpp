#pragma once

#include <functional>
#include <string>
#include <vector>

#include "api/finflow.hpp"

namespace finflow {

// What --vary KEY=FROM:TO:COUNT asks for.
struct Variation {
  std::string key;             // as written
  std::string unit;            // that of FROM; may be empty
  std::vector<double> values;  // in that unit

  // Throws InputError.
  static Variation read(const std::string& text);

  // "200 fpm".
  [[nodiscard]] std::string value_text(std::size_t point) const;
  [[nodiscard]] Input input_at(Input input, std::size_t point) const;

  // Calls `attempt` for each point, and gives the message of the InputError that it throws, or an empty text.
  // If it throws at every point, the fault is not that of a point, and the first error is thrown.
  std::vector<std::string> refusals(const std::function<void(std::size_t)>& attempt) const;
};

}  // namespace finflow
