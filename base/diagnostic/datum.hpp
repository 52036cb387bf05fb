// Values that keep their kind and their quantity until they are printed.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/units/display.hpp"

namespace finflow {

struct Diagnostic;

struct Measure {
  double si = 0;
  Shown as = Shown::number;

  bool operator==(const Measure&) const = default;
};

// Nothing, a flag, a count, a measure, a name or a quoted text, a list, or the causes of something.
// NOLINTBEGIN(google-explicit-constructor)
struct Datum {
  Datum();
  Datum(double si, Shown as = Shown::number);
  Datum(Measure measure);
  Datum(const char* name);
  Datum(std::string_view name);
  Datum(std::string name);
  Datum(Diagnostic cause);
  Datum(std::vector<Diagnostic> causes);
  Datum(const std::vector<double>& si, Shown as = Shown::number);
  Datum(const std::vector<std::string>& names);
  explicit Datum(std::vector<Datum> items);
  template <std::integral Count>
  Datum(Count count) : Datum() {
    value = static_cast<std::conditional_t<std::same_as<Count, bool>, bool, std::int64_t>>(count);
  }
  template <typename Known>
  Datum(const std::optional<Known>& known) : Datum(known ? Datum(*known) : Datum()) {}

  // These are not inline, as there are many callers.
  Datum(const Datum&);
  Datum(Datum&&) noexcept;
  Datum& operator=(const Datum&);
  Datum& operator=(Datum&&) noexcept;
  ~Datum();

  bool operator==(const Datum& other) const;

  // Of a flag, a count or a measure, in SI; otherwise NaN.
  [[nodiscard]] double number() const;

  std::variant<std::monostate, bool, std::int64_t, Measure, std::string, std::vector<Datum>,
               std::vector<Diagnostic>>
      value;
};
// NOLINTEND(google-explicit-constructor)

struct Entry {
  Entry(std::string its_name, Datum its_datum);
  Entry(std::string its_name, double si, Shown as);

  bool operator==(const Entry&) const = default;

  std::string name;
  Datum datum;
};

// Named values in order: the details of a diagnostic, a row of a table, or a flat part of a JSON file.
using Record = std::vector<Entry>;

// Nothing if the name is missing.
const Datum& datum_in(const Record& record, std::string_view name);

}  // namespace finflow
