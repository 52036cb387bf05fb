#pragma once

#include <string>
#include <vector>

#include "base/diagnostic/datum.hpp"

namespace finflow {

// Names one kind of warning, error or advice. Its sentence is in report/messages. Codes are stored with
// results, so a code keeps its meaning.
struct Code {
  std::string name;

  bool operator==(const Code&) const = default;
};

inline Code operator""_code(const char* name, std::size_t length) { return {{name, length}}; }

// Where a piece of input came from. Parts that do not apply stay empty or zero.
struct Place {
  std::string file{};  // or the command-line option
  int line = 0;
  std::string key{};  // dotted key or column name

  bool operator==(const Place&) const = default;
};

// A warning, an error or a piece of advice. It becomes a sentence only in report/, in the reader's units.
struct Diagnostic {
  Diagnostic(Code its_code, Record its_details = {}, Place at_fault = {});  // NOLINT(*-explicit-constructor)

  bool operator==(const Diagnostic&) const = default;

  Code code;
  Record details;
  Place place;
};

using Diagnostics = std::vector<Diagnostic>;

bool has_code(const Diagnostics& all, const Code& code);

// Adds those that are not there yet.
void add_new(Diagnostics& all, const Diagnostics& more);

// Words that are not this program's: a library's or the system's, or a warning stored without its code.
Diagnostic quoted_text(std::string text);

}  // namespace finflow
