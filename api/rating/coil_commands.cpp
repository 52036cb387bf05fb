// rate, size, optimize and reduce: the functions that take a coil file.
#include <nlohmann/json.hpp>

#include "input/case/surface_reader.hpp"
#include "input/coil/coil_reader.hpp"
#include "input/coil/goal_readers.hpp"
#include "report/rating/optimum_output.hpp"
#include "report/rating/rating_output.hpp"
#include "report/rating/reduction_output.hpp"
#include "api/request.hpp"
#include "report/run/result_json.hpp"
#include "report/table/tables.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

std::filesystem::path readings_file(const ReduceRequest& request, const Table& rules) {
  if (!request.readings.empty()) return request.readings;
  if (!rules.has("readings")) {
    rules.fail("readings", "missing",
               "name the CSV file or workbook under [reduce], or after the coil file on the command line");
  }
  return folder_of(rules.at("readings")) / rules.at("readings").text();
}

}  // namespace

Answer rate(const CoilRequest& request, const Listener& listener) {
  const Display display(request.units);
  const Table root = load_coil_document(request.input).root();
  const RatingCase rated = read_rating_case(root, request.with);
  const Rating rating = blaming_input(root, [&] { return rate_coil(rated); });
  const nlohmann::ordered_json json = rating_json(rated, rating);
  if (!request.output.empty()) write_rating(request.output, title_of(request.input), json, display);
  return deliver(listener, {rating.converged ? ExitStatus::done : ExitStatus::not_converged, json_text(json),
                            unit_notes(root, display) + rating_summary(json, display)});
}

Answer size(const CoilRequest& request, const Listener& listener) {
  const Display display(request.units);
  const Table root = load_coil_document(request.input).root();
  const bool seeks_flow = read_sized_dimension(root.table("size")) == SizedDimension::water_flow;
  const RatingCase start = read_rating_case(root, request.with, seeks_flow);
  const Sizing sizing = size_coil(start, read_sizing_goal(root.table("size"), start));
  if (!sizing.found) {
    const nlohmann::ordered_json json{
        {"format_version", rating_format_version}, {"status", "infeasible"}, {"reason", sizing.reason}};
    return deliver(listener, {ExitStatus::failed, json_text(json),
                              unit_notes(root, display) + (seeks_flow ? "NO SUCH FLOW: " : "NO SUCH COIL: ") +
                                  display.restated(sizing.reason) + ".\n"});
  }
  const nlohmann::ordered_json json = rating_json(sizing.found->rated, sizing.found->rating);
  if (!request.output.empty()) write_rating(request.output, title_of(request.input), json, display);
  return deliver(
      listener,
      {.json = json_text(json),
       .summary = unit_notes(root, display) + "The smallest " + (seeks_flow ? "water flow" : "coil") +
                  " that meets the duty and the limits:\n" + rating_summary(json, display)});
}

Answer optimize(const CoilRequest& request, const Listener& listener) {
  const Display display(request.units);
  const Table root = load_coil_document(request.input).root();
  const DesignProblem problem =
      read_design_problem(root.table("optimize"), read_rating_case(root, request.with));
  const DesignSpace space = blaming_input(root, [&] { return DesignSpace(problem); });
  const std::filesystem::path folder = request.output;
  std::optional<OutputFolder> lock;
  if (!folder.empty()) lock.emplace(folder);

  const Exploration found = explore(space, listener.note);
  const ExitStatus without_optimum =
      found.search.best.feasible() ? ExitStatus::not_converged : ExitStatus::failed;
  const Answer answer = deliver(
      listener,
      {found.has_optimum() ? ExitStatus::done : without_optimum, json_text(optimum_json(space, found)),
       unit_notes(root, display) + optimum_summary(space, found, display), optimum_tables(space, found)});
  if (folder.empty()) return answer;
  write_optimum(folder, title_of(request.input), space, found, display);
  if (found.has_optimum()) {
    listener.note("The maps and the front are in " + (folder / "report.html").string());
  } else if (std::filesystem::exists(folder / "optimum.json")) {
    listener.note("note: the files in " + folder.string() + " are left from an earlier search");
  }
  return answer;
}

Answer reduce(const ReduceRequest& request, const Listener& listener) {
  const std::string& file = request.input.file;
  if (lower_case(file).ends_with(".csv") || lower_case(file).ends_with(".xlsx")) {
    throw InputError({.file = file}, "the readings need the coil that they were taken on",
                     "write finflow reduce COIL.toml " + file);
  }
  const Display display(request.units);
  const Table root = load_coil_document(request.input).root();
  const ReductionRules rules = read_reduction_rules(root.table("reduce"));
  const std::filesystem::path source = readings_file(request, root.table("reduce"));
  const Readings readings = read_readings(source, request.sheet, root);
  const Coil coil = read_coil(root, readings.carries_water);

  std::vector<nlohmann::ordered_json> rows;
  for (const ReadingRow& row : readings.rows) rows.push_back(reduced_row_json(coil, row, rules));
  for (const std::string& note : readings.notes) listener.note("note: " + note);
  if (!request.output.empty()) {
    const std::filesystem::path target = std::filesystem::path(request.output) / "reduced.csv";
    const std::filesystem::path us_copy = target.parent_path() / "reduced-us.csv";
    if (std::error_code absent; std::filesystem::equivalent(source, target, absent) ||
                                std::filesystem::equivalent(source, us_copy, absent)) {
      throw InputError({.file = source.string()}, "the results would replace the readings",
                       "choose another folder with -o");
    }
    const OutputFolder lock(request.output);
    StagedFiles staged;
    stage_table(staged, target, rows, display);
    staged.publish();
    listener.note("Wrote " + target.string());
  }
  return deliver(listener, {.json = json_text(rows),
                            .summary = unit_notes(root, display) + reduction_summary(rows, display),
                            .tables = {{"reduced", table_of_rows(rows)}}});
}

}  // namespace finflow
