#include <iostream>
#include <nlohmann/json.hpp>

#include "api/rating/coil_reader.hpp"
#include "api/rating/rating_output.hpp"
#include "api/run/result_json.hpp"

namespace finflow {
namespace {

ExitStatus rate_file(const Arguments& arguments) {
  const Table root = load_coil_document(arguments.value("FILE"), arguments.values("--set")).root();
  const RatingCase rated = read_rating_case(root, arguments.values("--with"));
  const Rating rating = blaming_input(root, [&] { return rate_coil(rated); });
  const nlohmann::ordered_json json = rating_json(rated, rating);
  if (arguments.has("--output")) {
    write_rating(arguments.value("--output"), json);
  }
  std::cout << (arguments.has("--json") ? json_text(json) : rating_summary(json));
  return rating.converged ? ExitStatus::done : ExitStatus::not_converged;
}

}  // namespace

Command rate_command() {
  return {"rate",
          "Find the heat rate, outlet states and pressure drops of a whole coil",
          {coil_file_option(), with_option(), set_option(), json_option(), output_option("none")},
          rate_file};
}

}  // namespace finflow
