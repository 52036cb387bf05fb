// Where values become words. A pattern holds placeholders, by name in a message and by order in a Text:
//
//   {x}  {x:3}     four or three significant digits, in the reader's unit and with it; a dash if not finite
//   {x:#}          four digits with their trailing zeros, for results
//   {x:+.1f}       any other format of fmt
//   {x:.1f!}       without the unit
//   {x/ to }       a list with this between its items, and the unit once; by default ", ", or "; " for causes
//   {x?this|that}  the first if x is true, not zero or not empty
//   {x#row|rows}   the first if x is 1, or a list of one. Either choice may hold placeholders with names
//   {x:located}    a cause with its file, line and key; {x:problem} and {x:fix} give one part of it
//   {{ and }}      braces, outside a choice
#pragma once

#include <string>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"
#include "base/diagnostic/json.hpp"

namespace finflow {

enum class Typeface { plain, print };  // "W/(m2 K)" or "W/(m² K)"

// Words with values in them: Text("{} over {:3}", "drop", Measure{0.05, Shown::length}), or just one value.
// A lone string is taken as it is, and never as a pattern.
class Text {
 public:
  Text() = default;
  template <std::convertible_to<Datum> Value>
  Text(const Value& value) : pattern_("{}"), values_{Datum(value)} {}  // NOLINT(*-explicit-constructor)
  template <std::convertible_to<Datum> First, std::convertible_to<Datum>... More>
  Text(const char* pattern, const First& first, const More&... more)
      : pattern_(pattern), values_{Datum(first), Datum(more)...} {}

  Text& operator+=(const Text& more);
  friend Text operator+(Text text, const Text& more) { return text += more; }

  [[nodiscard]] std::string printed(const Display& display, Typeface face = Typeface::plain) const;

  // Null unless the text is one value and nothing else.
  [[nodiscard]] const Datum* lone_value() const;

 private:
  std::string pattern_;
  std::vector<Datum> values_;
};

std::string printed_unit(const Display& display, Shown as, Typeface face = Typeface::print);

// "heat rate [Btu/h]", for an axis or a column.
std::string printed_label(const Display& display, const std::string& name, Shown as,
                          Typeface face = Typeface::print);

// "problem; fix". Stored files have it in SI.
std::string sentence(const Diagnostic& diagnostic, const Display& display = {});

// "file:line: key: problem; fix"
std::string located_sentence(const Diagnostic& diagnostic, const Display& display = {});

// That, and " [code]".
std::string error_text(const Diagnostic& diagnostic, const Display& display = {});

// Sets "warnings" to the sentences, and "diagnostics" to their codes and values.
void store_warnings(Json& object, const Diagnostics& warnings);

// Sets "advice" to one text, and "advice_diagnostics" to the codes and values.
void store_advice(Json& object, const Diagnostics& advice);

}  // namespace finflow
