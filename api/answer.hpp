// From our own types to what the caller of a command gets.
#pragma once

#include "api/finflow.hpp"
#include "report/page/page.hpp"

namespace finflow {

// The summary is the page as the terminal shows it.
Answer answer_of(const Page& page, const Json& json, ExitStatus status = ExitStatus::done);

// Words diagnostics for the listener, in the request's units.
struct Voice {
  const Listener& listener;
  Display display;

  void note(const Diagnostic& note) const { listener.note(sentence(note, display)); }
  void warn(const Diagnostic& warning) const { listener.note("warning: " + sentence(warning, display)); }
  void error(const Diagnostic& error) const { listener.note("error: " + error_text(error, display)); }
};

}  // namespace finflow
