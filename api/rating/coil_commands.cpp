// rate, size and reduce, which take a coil file.
#include <nlohmann/json.hpp>
#include <optional>

#include "api/answer.hpp"
#include "api/rating/air_side_source.hpp"
#include "api/request.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"
#include "input/coil/coil_reader.hpp"
#include "input/coil/readings_reader.hpp"
#include "report/rating/rating_output.hpp"
#include "report/rating/reduction_output.hpp"

namespace finflow {
namespace {

// Once the command has read all that it needs.
PageOpening opening_of(const CoilFile& file, const char* command, const Input& input,
                       const std::string& units) {
  return {title_of(file_of(input)), Display(units), file.notes_after_reading(command)};
}

Answer conclude_rating(const CoilRequest& request, const Table& root, PageOpening opening,
                       const Appraisal& appraisal, const Listener& listener) {
  if (appraisal.rating.converged)
    add_new(opening.notes, idle_coil_keys(root, appraisal.rated, appraisal.rating));
  const Page page = rating_page(opening, appraisal);
  if (!request.output.empty()) write_rating(request.output, appraisal, page);
  return deliver(listener,
                 answer_of(page, rating_json(appraisal),
                           appraisal.rating.converged ? ExitStatus::done : ExitStatus::not_converged));
}

}  // namespace

RatingFigures rate_figures(const CoilRequest& request, const Listener& listener) try {
  const CoilFile file = load_coil_file(file_of(request.input));
  AirSideSource source(request, listener);
  CoilJob job = source.read(file.root);
  const PageOpening opening = opening_of(file, "rate", request.input, request.units);
  const Rating rating = source.rate(job);
  const Appraisal appraisal = appraise(job.rated, rating);
  return figures_of(appraisal, opening.display,
                    conclude_rating(request, file.root, opening, appraisal, listener));
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

Answer rate(const CoilRequest& request, const Listener& listener) {
  return rate_figures(request, listener).answer;
}

Answer size(const CoilRequest& request, const Listener& listener) try {
  const CoilFile file = load_coil_file(file_of(request.input));
  const Table& root = file.root;
  const SizedDimension dimension = read_sized_dimension(root.table("size"));
  AirSideSource source(request, listener);
  CoilJob job = source.read(root, dimension == SizedDimension::water_flow);
  const SizingGoal goal = read_sizing_goal(root.table("size"), job.rated);
  PageOpening opening = opening_of(file, "size", request.input, request.units);
  const Sizing sizing = source.size(job, goal);
  if (!sizing.found) {
    const Diagnostic& reason = sizing.reason.value();
    return deliver(listener, answer_of(no_size_page(opening, dimension, reason), infeasible_json(reason),
                                       ExitStatus::failed));
  }
  if (sizing.found->rating.converged) opening.lead = sizing_lead(dimension);
  return conclude_rating(request, root, opening, appraise(sizing.found->rated, sizing.found->rating),
                         listener);
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

Answer reduce(const ReduceRequest& request, const Listener& listener) try {
  const std::string& file = request.input.file;
  if (lower_case(file).ends_with(".csv") || lower_case(file).ends_with(".xlsx"))
    throw InputError({.file = file}, "readings_without_coil"_code, {{"file", file}});
  const CoilFile coil_file = load_coil_file(file_of(request.input));
  const Table& root = coil_file.root;
  for (const char* replaceable : {"readings", "sheet"}) {
    if (const auto value = root.table("reduce").find(replaceable)) value->set_aside();
  }
  const ReductionRules rules = read_reduction_rules(root.table("reduce"));
  const std::filesystem::path source = readings_file(request.readings, root.table("reduce"));
  const Readings readings = read_readings(source, request.sheet, root);
  const Coil coil = read_coil(root, readings.carries_water);
  const PageOpening opening = opening_of(coil_file, "reduce", request.input, request.units);

  const std::vector<Reduction> rows = reduce_readings(coil, readings.rows, rules);
  const Voice voice{listener, opening.display};
  for (const Diagnostic& note : readings.notes) voice(Severity::note, note);
  for (const Diagnostic& warning : readings.warnings) voice.warn(warning);
  Answer answer = answer_of(reduction_page(opening, rows), reduction_json(coil, rows));
  const std::vector<Record> records = reduction_records(coil, rows);
  answer.tables = {{"reduced", table_of(records)}};
  if (!request.output.empty()) {
    const std::filesystem::path written = write_reduction(request.output, source, records, opening.display);
    voice.note({"reduction_written"_code, {{"file", written.string()}}});
  }
  return deliver(listener, answer);
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
