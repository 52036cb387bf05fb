#include <iostream>
#include <nlohmann/json.hpp>

#include "api/rating/coil_reader.hpp"
#include "api/rating/goal_readers.hpp"
#include "api/rating/rating_output.hpp"
#include "api/run/result_json.hpp"

namespace finflow {
namespace {

ExitStatus size_file(const Arguments& arguments) {
  const Table root = load_coil_document(arguments.value("FILE"), arguments.values("--set")).root();
  const RatingCase start = read_rating_case(root, arguments.values("--with"));
  const Sizing sizing = size_coil(start, read_sizing_goal(root.table("size"), start));
  const bool as_json = arguments.has("--json");
  if (!sizing.found) {
    std::cout << (as_json ? json_text({{"format_version", rating_format_version},
                                       {"status", "infeasible"},
                                       {"reason", sizing.reason}})
                          : "NO SUCH COIL: " + sizing.reason + ".\n");
    return ExitStatus::failed;
  }
  const nlohmann::ordered_json json = rating_json(sizing.found->rated, sizing.found->rating);
  if (arguments.has("--output")) {
    write_rating(arguments.value("--output"), json);
  }
  std::cout << (as_json ? json_text(json)
                        : "The smallest coil that meets the duty and the limits:\n" + rating_summary(json));
  return ExitStatus::done;
}

}  // namespace

Command size_command() {
  return {"size",
          "Find the rows, tube length or face area for a duty",
          {coil_file_option(), with_option(), set_option(), json_option(), output_option("none")},
          size_file};
}

}  // namespace finflow
