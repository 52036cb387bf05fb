// Tests assert the code, the place and the values of a diagnostic, and seldom its words.
#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <nlohmann/json.hpp>
#include <ostream>
#include <string>

#include "base/diagnostic/error.hpp"
#include "base/diagnostic/json.hpp"

namespace finflow {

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
}  // namespace finflow
