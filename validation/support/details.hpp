// Matchers for the place and the values of a diagnostic.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "validation/support/refusal.hpp"

namespace finflow::test {

inline testing::Matcher<Diagnostic> is_at(const Place& place) {
  return testing::Field("place", &Diagnostic::place, place);
}

// With this code, and with these details among others.
inline testing::Matcher<Diagnostic> says(const std::string& code, const Record& details = {}) {
  const auto has_details = [details](const Diagnostic& diagnostic) {
    return std::ranges::all_of(
        details, [&](const Entry& entry) { return datum_in(diagnostic.details, entry.name) == entry.datum; });
  };
  return testing::AllOf(HasCode(code), testing::Truly(has_details));
}

// A measure in SI, by default to the four digits that a message shows.
inline testing::Matcher<Diagnostic> measures(const std::string& name, double si,
                                             std::optional<double> error = {}) {
  const auto number = [name](const Diagnostic& diagnostic) {
    return datum_in(diagnostic.details, name).number();
  };
  return testing::ResultOf(number, testing::DoubleNear(si, error.value_or(1e-4 * std::abs(si))));
}

// The details of a refusal that names the word that was meant.
inline Record hinting_at(const std::string& nearest) {
  return {{"hint", Diagnostic(Code{"did_you_mean"}, {{"nearest", nearest}})}};
}

}  // namespace finflow::test
