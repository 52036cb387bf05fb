#include "app/fit/fit_output.hpp"

#include "postproc/fit/formula.hpp"
#include "postproc/fit/summary.hpp"
#include "postproc/io/atomic_file.hpp"

namespace finflow::app {

std::string law_summary(const postproc::FittedLaw& law, bool in_full) {
  std::string text = formula(law, postproc::Notation::text) + "\n\n";
  if (in_full) text += postproc::aligned(parameter_rows(law)) + "\n";
  text += postproc::aligned(accuracy_rows(law));
  if (in_full) text += "\n" + postproc::aligned(range_rows(law));
  for (const std::string& warning : law.regression.warnings) text += "  note: " + warning + "\n";
  return text;
}

void write_correlation_files(const postproc::FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name) {
  using postproc::Notation;
  postproc::write_file_atomically(folder / (name + ".json"), correlation_text(correlation));
  for (const auto& [extension, notation] : {std::pair{".txt", Notation::text},
                                            {".tex", Notation::latex},
                                            {".py", Notation::python},
                                            {".c", Notation::c}}) {
    postproc::write_file_atomically(folder / (name + extension), formula_file(correlation, notation));
  }
}

}  // namespace finflow::app
