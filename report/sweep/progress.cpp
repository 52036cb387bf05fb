#include "report/sweep/progress.hpp"

#include <chrono>
#include <cmath>

#include "report/run/result_json.hpp"
#include "report/sweep/curve.hpp"

namespace finflow {
namespace {

Diagnostic rounded_duration(double seconds) {
  const std::chrono::hh_mm_ss time(std::chrono::seconds(std::lround(std::ceil(seconds))));
  return {"duration"_code,
          {{"hours", time.hours().count()},
           {"minutes", time.minutes().count()},
           {"seconds", time.seconds().count()}}};
}

}  // namespace

std::string duration_text(double seconds) { return sentence(rounded_duration(seconds)); }

Diagnostic case_outcome(const SolvedCase& run) {
  const Performance& figures = run.result.performance;
  const Measure time{run.cost.wall_seconds, Shown::time};
  if (run.result.status == Status::converged)
    return {"ended_converged"_code, {{"nu", figures.nu}, {"f_collar", figures.f_collar}, {"time", time}}};
  return {"ended_unconverged"_code, {{"status", status_name(run.result.status)}, {"time", time}}};
}

Diagnostic case_ended(const QueueProgress& now, const std::string& label, const Diagnostic& outcome) {
  const bool has_estimate = now.done < now.jobs && !std::isnan(now.seconds_left);
  return {"case_ended"_code,
          {{"done", now.done},
           {"cases", now.jobs},
           {"left", has_estimate ? Datum(rounded_duration(now.seconds_left)) : Datum()},
           {"label", label},
           {"outcome", outcome}}};
}

Json solved_case_json(const SolvedCase& run, const std::string& seed) {
  Json json = result_json(run);
  json.erase("peak_memory_bytes");  // the process's peak belongs to its largest case, not to this one
  if (!seed.empty()) json["seeded_from"] = seed;
  return json;
}

Json failed_case_json(const ResolvedCase& resolved, const Diagnostic& error) {
  Json json{{"format_version", result_format_version}, {"re", resolved.reynolds}};
  json.update(failed_point(error).json);
  json.update({{"case", case_json(resolved)}, {"program_version", program_version()}});
  return json;
}

}  // namespace finflow
