#include <iostream>
#include <nlohmann/json.hpp>

#include "api/rating/coil_reader.hpp"
#include "api/rating/goal_readers.hpp"
#include "api/rating/rating_output.hpp"
#include "api/rating/reduction_output.hpp"
#include "api/run/result_json.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

std::filesystem::path readings_file(const Arguments& arguments, const Table& rules) {
  if (arguments.has("READINGS")) {
    return arguments.value("READINGS");
  }
  if (!rules.has("readings")) {
    rules.fail("readings", "missing",
               "name the CSV under [reduce], or after the coil file on the command line");
  }
  return folder_of(rules.at("readings")) / rules.at("readings").text();
}

ExitStatus reduce_file(const Arguments& arguments) {
  const std::string& file = arguments.value("FILE");
  if (lower_case(file).ends_with(".csv")) {
    throw InputError({.file = file}, "the readings need the coil that they were taken on",
                     "write finflow reduce COIL.toml " + file);
  }
  const Table root = load_coil_document(file, arguments.values("--set")).root();
  const ReductionRules rules = read_reduction_rules(root.table("reduce"));
  const std::filesystem::path source = readings_file(arguments, root.table("reduce"));
  const Readings readings = read_readings(source, root);
  const Coil coil = read_coil(root, readings.carries_water);

  const std::filesystem::path folder = arguments.value_or("--output", default_output_folder(file));
  const std::filesystem::path target = folder / "reduced.csv";
  if (std::error_code absent; std::filesystem::equivalent(source, target, absent)) {
    throw InputError({.file = source.string()}, "the results would replace the readings",
                     "choose another folder with -o");
  }
  const OutputFolder lock(folder);
  std::vector<nlohmann::ordered_json> rows;
  for (const ReadingRow& row : readings.rows) {
    rows.push_back(reduced_row_json(coil, row, rules));
  }
  write_file_atomically(target, csv_of_objects(rows));
  for (const std::string& note : readings.notes) {
    std::cerr << "note: " << note << '\n';
  }
  std::cout << (arguments.has("--json") ? json_text(rows) : reduction_summary(rows));
  std::cerr << "Wrote " << target.string() << '\n';
  return ExitStatus::done;
}

}  // namespace

Command reduce_command() {
  return {"reduce",
          "Turn a test rig's readings into Q, U, h, Nu, j and f",
          {coil_file_option(), positional("READINGS", "The rig's CSV, in place of reduce.readings"),
           set_option(), json_option(), output_option("out/FILE")},
          reduce_file};
}

}  // namespace finflow
