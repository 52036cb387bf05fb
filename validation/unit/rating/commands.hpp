// Running the rating commands as a user does.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "validation/support/program.hpp"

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

inline constexpr const char* data_book = "cases/rating/data-book-example.toml";
inline constexpr const char* intercooler = "cases/rating/intercooler.toml";
inline constexpr const char* wet_coil = "cases/rating/wet-cooling-coil.toml";
inline constexpr const char* steam_heater = "cases/rating/steam-heater.toml";
inline constexpr const char* nominal_coil = "validation/fixtures/coil-v1.toml";

}  // namespace finflow::test
