#include "api/finflow.hpp"

#include <nlohmann/json.hpp>

namespace finflow {

RunResult run_case(const std::string& case_file, const std::vector<std::string>& overrides) {
  const Answer answer = run({.input = {.file = case_file, .overrides = overrides}});
  const auto json = nlohmann::json::parse(answer.json);
  const auto figure = [&](const char* key) {
    return json.at(key).is_number() ? json.at(key).get<double>() : std::numeric_limits<double>::quiet_NaN();
  };
  return {.status = json.at("status").get<std::string>(),
          .nu = figure("nu"),
          .j = figure("j"),
          .f_collar = figure("f_collar"),
          .f_fanning = figure("f_fanning"),
          .h_w_m2k = figure("h_w_m2k"),
          .dp_core_pa = figure("dp_core_pa"),
          .dp_total_pa = figure("dp_total_pa"),
          .json = answer.json};
}

}  // namespace finflow
