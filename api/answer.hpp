// From our own types to what the caller of a command gets.
#pragma once

#include <string>
#include <vector>

#include "api/finflow.hpp"
#include "base/diagnostic/error.hpp"
#include "parallel/failure.hpp"
#include "report/page/page.hpp"

namespace finflow {

struct Appraisal;
struct SolvedCase;

// The summary is the page as the terminal shows it.
Answer answer_of(const Page& page, const Json& json, ExitStatus status = ExitStatus::done);

// Words diagnostics for the listener, in the request's units.
struct Voice {
  const Listener& listener;
  Display display;

  void operator()(Severity severity, const Diagnostic& diagnostic) const;
  void note(const Diagnostic& note) const { (*this)(Severity::plain, note); }
  void warn(const Diagnostic& warning) const { (*this)(Severity::warning, warning); }
};

// One of an answer's tables, with the columns that table_csv gives for the same rows.
std::vector<TableColumn> table_of(const std::vector<Record>& rows);

// run() and rate() return the `answer` of these.
RunFigures figures_of(const SolvedCase& run, const Display& display, Answer answer);
RatingFigures figures_of(const Appraisal& appraisal, const Display& display, Answer answer);

// Within a handler of `error`: throws it as BadInput or FailedWork, worded in these units, with the original
// nested. Each function of finflow.hpp ends with such a handler.
[[noreturn]] void throw_to_caller(const Error& error, const std::string& units = "");

}  // namespace finflow
