// Running the rating commands as a user does.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "validation/support/program.hpp"
#include "validation/support/refusal.hpp"

namespace finflow::test {

using Words = std::vector<std::string>;

// finflow COMMAND FILE --set SETTING... MORE...; a relative FILE is in the source tree.
inline Outcome run_on(const std::string& command, const std::string& file, const Words& settings = {},
                      const Words& more = {}) {
  Words words{command, file.starts_with('/') ? file : source_path(file)};
  for (const std::string& setting : settings) {
    words.insert(words.end(), {"--set", setting});
  }
  words.insert(words.end(), more.begin(), more.end());
  return run_finflow(words);
}

inline nlohmann::json json_of(const std::string& command, const std::string& file, const Words& settings = {},
                              Words more = {}) {
  more.emplace_back("--json");
  const Outcome outcome = run_on(command, file, settings, more);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

inline double ratio(const nlohmann::json& value, const nlohmann::json& to) {
  return value.get<double>() / to.get<double>();
}

inline void expect_refusal(const Outcome& outcome, const std::string& words) {
  EXPECT_EQ(outcome.status, 2) << outcome.out;
  EXPECT_THAT(outcome.err, testing::HasSubstr(words));
}

// Bad input with this code, and at this key if one is given.
inline void expect_error(const Outcome& outcome, const std::string& code, const std::string& key = "") {
  expect_refusal(outcome, "[" + code + "]");
  if (!key.empty()) expect_refusal(outcome, " " + key + ": ");
}

// The values of the first diagnostic with this code, at any depth; null if there is none.
inline nlohmann::json values_of(const nlohmann::json& result, const std::string& code) {
  if (!result.is_structured()) return {};
  if (result.contains("code") && result["code"] == code) return result["values"];
  for (const nlohmann::json& part : result) {
    if (nlohmann::json found = values_of(part, code); !found.is_null()) return found;
  }
  return {};
}

inline constexpr const char* data_book = "cases/rating/data-book-example.toml";
inline constexpr const char* intercooler = "cases/rating/intercooler.toml";
inline constexpr const char* wet_coil = "cases/rating/wet-cooling-coil.toml";
inline constexpr const char* steam_heater = "cases/rating/steam-heater.toml";
inline constexpr const char* nominal_coil = "validation/fixtures/coil-v1.toml";

}  // namespace finflow::test
