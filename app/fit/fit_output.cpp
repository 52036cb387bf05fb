#include "app/fit/fit_output.hpp"

#include "postproc/fit/formula.hpp"
#include "postproc/fit/summary.hpp"

namespace finflow::app {

std::string law_summary(const postproc::FittedLaw& law, bool in_full) {
  std::string text = formula(law, postproc::Notation::text) + "\n\n";
  if (in_full) text += postproc::aligned(parameter_rows(law)) + "\n";
  text += postproc::aligned(accuracy_rows(law));
  if (in_full) text += "\n" + postproc::aligned(range_rows(law));
  for (const std::string& warning : law.regression.warnings) text += "  note: " + warning + "\n";
  return text;
}

void stage_correlation_files(postproc::StagedFiles& staged, const postproc::FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name) {
  using postproc::Notation;
  staged.add(folder / (name + ".json"), correlation_text(correlation));
  for (const auto& [extension, notation] : {std::pair{".txt", Notation::text},
                                            {".tex", Notation::latex},
                                            {".py", Notation::python},
                                            {".c", Notation::c}}) {
    staged.add(folder / (name + extension), formula_file(correlation, notation));
  }
}

}  // namespace finflow::app
