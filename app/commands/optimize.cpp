#include <iostream>
#include <nlohmann/json.hpp>

#include "api/rating/coil_reader.hpp"
#include "api/rating/goal_readers.hpp"
#include "api/rating/optimum_output.hpp"
#include "api/run/result_json.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

ExitStatus optimize_file(const Arguments& arguments) {
  const std::string& file = arguments.value("FILE");
  const Table root = load_coil_document(file, arguments.values("--set")).root();
  const DesignProblem problem =
      read_design_problem(root.table("optimize"), read_rating_case(root, arguments.values("--with")));
  const DesignSpace space = blaming_input(root, [&] { return DesignSpace(problem); });
  const std::filesystem::path folder = arguments.value_or("--output", default_output_folder(file));
  const OutputFolder lock(folder);

  const Exploration found = explore(space, [](const char* stage) { std::cerr << stage << '\n'; });
  std::cout << (arguments.has("--json") ? json_text(optimum_json(space, found))
                                        : optimum_summary(space, found))
            << std::flush;
  write_optimum(folder, space, found);
  if (!found.has_optimum()) {
    if (std::filesystem::exists(folder / "optimum.json")) {
      std::cerr << "note: the files in " << folder.string() << " are left from an earlier search\n";
    }
    return found.search.best.feasible() ? ExitStatus::not_converged : ExitStatus::failed;
  }
  std::cerr << "The maps and the front are in " << (folder / "report.html").string() << '\n';
  return ExitStatus::done;
}

}  // namespace

Command optimize_command() {
  return {"optimize",
          "Find the best coil within bounds, with sensitivities, maps and the heat and pressure front",
          {coil_file_option(), with_option(), set_option(), json_option(), output_option("out/FILE")},
          optimize_file};
}

}  // namespace finflow
