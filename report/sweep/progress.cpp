#include "report/sweep/progress.hpp"

#include <chrono>
#include <cmath>

#include "report/text/text.hpp"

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

Diagnostic case_ended(const QueueProgress& now, const std::string& label, const Diagnostic& outcome) {
  const bool has_estimate = now.done < now.jobs && !std::isnan(now.seconds_left);
  return {"case_ended"_code,
          {{"done", now.done},
           {"cases", now.jobs},
           {"left", has_estimate ? Datum(rounded_duration(now.seconds_left)) : Datum()},
           {"label", label},
           {"outcome", outcome}}};
}

}  // namespace finflow
