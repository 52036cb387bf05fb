// Running the commands as a user does.
#pragma once

#include "validation/support/program.hpp"
#include "validation/support/test.hpp"

namespace finflow::test {

using nlohmann::json;
using Words = std::vector<std::string>;

inline Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

// finflow COMMAND FILE --set SETTING... MORE...; a relative FILE is in the source tree.
inline Words command_on(const std::string& command, const std::string& file, const Words& settings,
                        const Words& more) {
  Words words{command, file.starts_with('/') ? file : source_path(file)};
  for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
  return words + more;
}

inline Outcome run_on(const std::string& command, const std::string& file, const Words& settings = {},
                      const Words& more = {}, const Launch& launch = {}) {
  return run_finflow(command_on(command, file, settings, more), launch);
}

// What a command printed, which must have succeeded.
inline json answer_of(const Outcome& outcome) {
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return json::parse(outcome.out);
}

inline json json_of(const std::string& command, const std::string& file, const Words& settings = {},
                    const Words& more = {}, const Launch& launch = {}) {
  return answer_of(run_on(command, file, settings, more + Words{"--json"}, launch));
}

inline double ratio(const json& value, const json& to) { return value.get<double>() / to.get<double>(); }

inline void expect_alike(const json& a, const json& b, double tolerance,
                         const Words& keys = {"nu", "f_collar"}) {
  for (const std::string& key : keys)
    EXPECT_NEAR(ratio(a.at(key), b.at(key)), 1, tolerance) << key << a.at("case");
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
inline json values_of(const json& result, const std::string& code) {
  if (!result.is_structured()) return {};
  if (result.contains("code") && result["code"] == code) return result["values"];
  for (const json& part : result) {
    if (json found = values_of(part, code); !found.is_null()) return found;
  }
  return {};
}

inline constexpr const char* nominal_case = "cases/xie2009/nominal.toml";
inline constexpr const char* data_book = "cases/rating/data-book-example.toml";
inline constexpr const char* intercooler = "cases/rating/intercooler.toml";
inline constexpr const char* wet_coil = "cases/rating/wet-cooling-coil.toml";
inline constexpr const char* steam_heater = "cases/rating/steam-heater.toml";
inline constexpr const char* nominal_coil = "validation/support/nominal-coil.toml";

}  // namespace finflow::test
