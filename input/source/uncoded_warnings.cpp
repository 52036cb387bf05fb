#include "input/source/uncoded_warnings.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <variant>
#include <vector>

namespace finflow {
namespace {

std::string text_in(const Diagnostic& warning) {
  const auto* text = std::get_if<std::string>(&datum_in(warning.details, "text").value);
  return text != nullptr ? *text : "";
}

}  // namespace

Diagnostics with_known_codes(Diagnostics stored) {
  constexpr const char* of_real_air = "constant properties are assumed";
  constexpr std::array remarks{" left out, ",  " is converted from ", " not read as data",
                               "\" is read; ", "the same goes for ",  "one branch may do",
                               of_real_air};
  const bool quotes_rows = std::ranges::any_of(
      stored, [](const Diagnostic& one) { return text_in(one).starts_with("first at line"); });
  for (Diagnostic& warning : stored) {
    const std::string text = text_in(warning);
    const auto holds = [&](const char* words) { return text.find(words) != std::string::npos; };
    if (warning.code == "quoted_text"_code &&
        (std::ranges::any_of(remarks, holds) || (quotes_rows && text.starts_with("the table has warnings"))))
      warning.code = "stored_remark"_code;
    if (warning.code == "quoted_text"_code && text.starts_with("the wake reaches the outlet"))
      warning = Diagnostic{"wake_reaches_outlet"_code};
    // A later fit of such a version's table quotes whole cells, which may hold other warnings too.
    if (warning.code != "warnings_of_fitted_row"_code || !holds(of_real_air)) continue;
    const auto codes = std::ranges::find(warning.details, "codes", &Entry::name);
    if (codes == warning.details.end() || codes->datum != Datum(std::vector<std::string>())) continue;
    std::vector<std::string> known{("stored_remark"_code).name};
    if (holds("; ")) known.push_back(("quoted_text"_code).name);
    codes->datum = known;
  }
  return stored;
}

}  // namespace finflow
