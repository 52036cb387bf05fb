// What every test needs. Tests assert the code, the place and the values of a diagnostic, and seldom its
// words.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>
#include <optional>
#include <ostream>
#include <string>

#include "base/diagnostic/error.hpp"
#include "base/diagnostic/json.hpp"
#include "validation/support/files.hpp"

namespace finflow {

using testing::AllOf, testing::AnyOf, testing::Contains, testing::DoubleNear, testing::Each,
    testing::ElementsAre, testing::HasSubstr, testing::IsEmpty, testing::IsNan, testing::Not,
    testing::Pointwise;

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name
inline void PrintTo(const Diagnostic& diagnostic, std::ostream* out) {
  *out << json_text(json_of(diagnostic));
}

namespace test {

// Of the error that `action` throws; its code is "accepted" if there is none.
template <typename Thrown = InputError, typename Action>
Diagnostic thrown_by(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Thrown& error) {
    return diagnostic_of(error);
  } catch (const std::nested_exception& worded) {  // by a function of finflow.hpp
    return thrown_by<Thrown>(std::function<void()>([&] { worded.rethrow_nested(); }));
  }
  return {Code{"accepted"}};
}

MATCHER_P(HasCode, name, "") { return arg.code.name == name; }

MATCHER_P2(HasCodeAt, name, key, "") { return arg.code.name == name && arg.place.key == key; }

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

// The diagnostic with this code in a result's JSON, or null.
template <typename AnyJson>
AnyJson diagnostic_in(const AnyJson& result, const std::string& code) {
  for (const char* list : {"diagnostics", "advice_diagnostics"}) {
    for (const AnyJson& one : result.value(list, AnyJson::array())) {
      if (one.at("code") == code) return one;
    }
  }
  return {};
}

MATCHER_P(Reports, code, "") { return !diagnostic_in(arg, code).is_null(); }

}  // namespace test

using test::HasCode, test::HasCodeAt, test::is_at, test::Reports, test::says, test::source_path,
    test::TempFolder, test::thrown_by, test::read_file;

}  // namespace finflow
