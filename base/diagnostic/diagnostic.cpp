#include "base/diagnostic/diagnostic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace finflow {

Datum::Datum() = default;
Datum::Datum(double si, Shown as) : value(Measure{si, as}) {}
Datum::Datum(Measure measure) : value(measure) {}
Datum::Datum(const char* name) : value(std::string(name)) {}
Datum::Datum(std::string_view name) : value(std::string(name)) {}
Datum::Datum(std::string name) : value(std::move(name)) {}
Datum::Datum(Diagnostic cause) : value(std::vector<Diagnostic>{std::move(cause)}) {}
Datum::Datum(std::vector<Diagnostic> causes) : value(std::move(causes)) {}
Datum::Datum(const std::vector<std::string>& names) : value(std::vector<Datum>(names.begin(), names.end())) {}
Datum::Datum(std::vector<Datum> items) : value(std::move(items)) {}
Datum::Datum(const std::vector<double>& si, Shown as) {
  auto& items = value.emplace<std::vector<Datum>>();
  for (const double one : si) items.emplace_back(one, as);
}

Datum::Datum(const Datum&) = default;
Datum::Datum(Datum&&) noexcept = default;
Datum& Datum::operator=(const Datum&) = default;
Datum& Datum::operator=(Datum&&) noexcept = default;
Datum::~Datum() = default;

bool Datum::operator==(const Datum& other) const { return value == other.value; }

double Datum::number() const {
  if (const auto* measure = std::get_if<Measure>(&value)) return measure->si;
  if (const auto* count = std::get_if<std::int64_t>(&value)) return static_cast<double>(*count);
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? 1 : 0;
  return NAN;
}

Entry::Entry(std::string its_name, Datum its_datum)
    : name(std::move(its_name)), datum(std::move(its_datum)) {}
Entry::Entry(std::string its_name, double si, Shown as) : name(std::move(its_name)), datum(si, as) {}

const Datum& datum_in(const Record& record, std::string_view name) {
  static const Datum nothing;
  const auto found = std::ranges::find(record, name, &Entry::name);
  return found == record.end() ? nothing : found->datum;
}

Diagnostic::Diagnostic(Code its_code, Record its_details, Place at_fault)
    : code(std::move(its_code)), details(std::move(its_details)), place(std::move(at_fault)) {}

bool has_code(const Diagnostics& all, const Code& code) {
  return std::ranges::count(all, code, &Diagnostic::code) > 0;
}

void add_new(Diagnostics& all, const Diagnostics& more) {
  for (const Diagnostic& one : more) {
    if (std::ranges::count(all, one) == 0) all.push_back(one);
  }
}

Diagnostic quoted_text(std::string text) { return {"quoted_text"_code, {{"text", std::move(text)}}}; }

}  // namespace finflow
