#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic/json.hpp"
#include "base/input/table.hpp"
#include "input/case/input_file.hpp"
#include "postproc/performance/case.hpp"

namespace finflow {

inline constexpr int case_format_version = 1;

// A case file with its defaults filled in, SI.
struct ResolvedCase {
  Case coil;
  double reynolds = 0;              // on the collar diameter and the velocity in the narrowest section
  double checkpoint_interval = 60;  // [s]
  Diagnostics idle_keys{};          // notes on those that are given, but change nothing in a run
};

// Every dotted key of a case file.
std::vector<std::string> case_keys();

// The file with the --set overrides applied.
Document load_case_document(const InputFile& input);

// Throws InputError. `other_keys` are the top-level keys and tables that the caller reads itself. A
// `surface` takes the place of the document's, and the case then has no idle keys.
ResolvedCase read_case(const Document& document, const std::vector<std::string>& other_keys = {},
                       const std::optional<mesh::SurfaceDimensions>& surface = std::nullopt);

// For the reader of a run: the idle keys, and how units are read.
Diagnostics case_notes(const Document& document, const ResolvedCase& resolved);

// {surface, flow, fluid, numerics}, each flat, with the SI unit in each name. No name occurs twice.
struct CaseSection {
  std::string name;
  Record record;
};
std::vector<CaseSection> case_sections(const ResolvedCase& resolved);
Json case_json(const ResolvedCase& resolved);

// Refuses a key that the trade uses and finflow does not, and explains what to give in its place.
// `known` holds the dotted keys of this kind of file, which are left alone.
void explain_trade_words(const Table& root, const std::vector<std::string>& known);

// The [numerics] table of a case.
std::vector<std::string> numerics_keys();

// `coil` has all but its numerics. Throws InputError.
Numerics read_numerics(const Table& root, const Case& coil);

Record numerics_record(const Numerics& numerics);

}  // namespace finflow
