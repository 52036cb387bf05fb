#include "report/fit/fit_output.hpp"

#include "report/fit/formula.hpp"
#include "report/fit/summary.hpp"

namespace finflow {

std::string law_summary(const FittedLaw& law, bool in_full) {
  std::string text = formula(law, Notation::text) + "\n\n";
  if (in_full) text += aligned(parameter_rows(law)) + "\n";
  text += aligned(accuracy_rows(law));
  if (in_full) text += "\n" + aligned(range_rows(law));
  if (const std::string length = law.re_length_text(); in_full && !length.empty())
    text += "\n  " + length + ".\n";
  for (const std::string warning : law.regression.warnings) text += "  note: " + warning + "\n";
  return text;
}

std::string ranges_in_units(const FittedLaw& law, const Display& display) {
  TextRows rows;
  for (const ValidRange& range : law.ranges) {
    const auto [name, as] = shown_key(range.quantity.text());
    if (!display.is_us() || as == Shown::number ||
        range.quantity.names() != std::vector{range.quantity.text()})
      continue;
    rows.push_back(
        {display.label(name, as), display.figure(range.min, as, 5), display.figure(range.max, as, 5)});
  }
  return rows.empty() ? "" : "\n  The formula takes SI values. In US units its range is:\n" + aligned(rows);
}

void stage_correlation_files(StagedFiles& staged, const FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name) {
  staged.add(folder / (name + ".json"), correlation_text(correlation));
  for (const auto& [extension, notation] : {std::pair{".txt", Notation::text},
                                            {".tex", Notation::latex},
                                            {".py", Notation::python},
                                            {".c", Notation::c}}) {
    staged.add(folder / (name + extension), formula_file(correlation, notation));
  }
}

}  // namespace finflow
