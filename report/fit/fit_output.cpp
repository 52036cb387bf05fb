#include "report/fit/fit_output.hpp"

#include "report/fit/fit_report.hpp"
#include "report/fit/formula.hpp"

namespace finflow {

std::string formula_file(const FittedCorrelation& correlation, Notation notation) {
  if (notation == Notation::latex) {
    Page page{Display()};
    for (const FittedLaw& law : correlation.laws) add_law(page, law, ShownIn::report);
    return "% Needs \\usepackage{amsmath}.\n\n" + latex_text(page);
  }
  std::string text = notation == Notation::python ? "import math\n"
                     : notation == Notation::c    ? "#include <math.h>\n"
                                                  : "";
  for (const FittedLaw& law : correlation.laws)
    text += (text.empty() ? "" : "\n") + annotated_formula(law, notation) + "\n";
  return text;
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
