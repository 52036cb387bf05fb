#include "report/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/text/catalogue.hpp"

namespace finflow {
namespace {

// A message quotes its input, which may be of any length. The cut falls between two UTF-8 characters.
std::string abridged(const std::string& text, std::size_t longest = 10'000) {
  if (text.size() <= longest) return text;
  while (longest > 0 && (static_cast<unsigned char>(text[longest]) & 0xC0U) == 0x80U) --longest;
  return text.substr(0, longest) + "...";
}

// Of the first `mark` that is not within braces.
std::size_t find_outside_braces(std::string_view text, char mark) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == mark && depth == 0) return at;
    depth += text[at] == '{' ? 1 : text[at] == '}' ? -1 : 0;
  }
  return text.size();
}

// The items of a list or the letters of a text; otherwise the number, and 0 for none.
double count_of(const Datum& datum) {
  return std::visit(
      [&](const auto& value) {
        if constexpr (requires { value.size(); }) return static_cast<double>(value.size());
        return std::isnan(datum.number()) ? 0 : datum.number();
      },
      datum.value);
}

struct Printer {
  const Display& display;
  Typeface face = Typeface::plain;

  [[nodiscard]] std::string figure(Measure measure, std::string_view format) const {
    const double value = display.number(measure.si, measure.as);
    if (format.find_first_of("efg") != std::string_view::npos)
      return fmt::format(fmt::runtime(fmt::format("{{:{}}}", format)), value);
    if (format == "#" && measure.as != Shown::temperature && std::abs(value) < 999.95)
      return fmt::format("{:#.4g}", value);
    return display.figure(measure.si, measure.as, format.empty() || format == "#" ? 4 : format[0] - '0');
  }

  [[nodiscard]] std::string cause(const Diagnostic& diagnostic, std::string_view part) const {
    const auto [problem, fix] = wording_of(diagnostic.code);
    const auto words = [&](std::string_view pattern) {
      return abridged(filled(pattern, [&](std::string_view name) -> const Datum& {
        return datum_in(diagnostic.details, name);
      }));
    };
    if (part == "problem" || part == "fix") return words(part == "fix" ? fix : problem);
    std::string text;
    if (const auto& [file, line, key] = diagnostic.place; part == "located") {
      if (!file.empty()) text += abridged(file) + (line > 0 ? fmt::format(":{}: ", line) : ": ");
      if (!key.empty()) text += abridged(key, 200) + ": ";
    }
    const std::string remedy = words(fix);
    return text + (problem.empty() ? diagnostic.code.name : words(problem)) + (remedy.empty() ? "" : "; ") +
           remedy;
  }

  [[nodiscard]] std::string value(const Datum& datum, std::string_view format,
                                  std::optional<std::string_view> separator) const {
    const char* dash = face == Typeface::print ? "–" : "-";
    const bool with_unit = !format.ends_with('!');
    const std::string bare = std::string(format) + (with_unit ? "!" : "");
    std::string text;
    if (const auto* measure = std::get_if<Measure>(&datum.value)) {
      if (!std::isfinite(measure->si)) return dash;
      const std::string unit = with_unit ? printed_unit(display, measure->as, face) : "";
      return figure(*measure, std::string_view(bare).substr(0, bare.size() - 1)) +
             (unit.empty() || unit == "°" ? "" : " ") + unit;
    }
    if (const auto* items = std::get_if<std::vector<Datum>>(&datum.value)) {
      for (const Datum& item : *items) {
        if (&item != &items->front()) text += separator.value_or(", ");
        text += value(item, &item == &items->back() ? format : std::string_view(bare), std::nullopt);
      }
      return text;
    }
    if (const auto* causes = std::get_if<std::vector<Diagnostic>>(&datum.value)) {
      for (const Diagnostic& one : *causes)
        text += std::string(text.empty() ? "" : separator.value_or("; ")) + cause(one, format);
      return text;
    }
    if (const auto* name = std::get_if<std::string>(&datum.value)) return *name;
    if (const auto* flag = std::get_if<bool>(&datum.value)) return *flag ? "yes" : "no";
    if (const auto* count = std::get_if<std::int64_t>(&datum.value)) return std::to_string(*count);
    return dash;
  }

  using Lookup = std::function<const Datum&(std::string_view)>;

  [[nodiscard]] std::string placeholder(std::string_view inside, const Lookup& lookup) const {
    const std::size_t name_end = std::min(inside.find_first_of(":/?#"), inside.size());
    const Datum& datum = lookup(inside.substr(0, name_end));
    std::string_view rest = inside.substr(name_end);
    if (rest.starts_with('?') || rest.starts_with('#')) {
      const bool first = rest[0] == '?' ? count_of(datum) != 0 : count_of(datum) == 1;
      const std::size_t bar = find_outside_braces(rest, '|');
      return filled(first ? rest.substr(1, bar - 1) : rest.substr(std::min(bar + 1, rest.size())), lookup);
    }
    if (rest.starts_with(':')) rest.remove_prefix(1);
    const std::size_t slash = rest.find('/');
    return value(datum, rest.substr(0, slash),
                 slash == std::string_view::npos ? std::nullopt : std::optional(rest.substr(slash + 1)));
  }

  [[nodiscard]] std::string filled(std::string_view pattern, const Lookup& lookup) const {
    std::string text;
    while (!pattern.empty()) {
      const bool is_brace = pattern.starts_with("{{") || pattern.starts_with("}}");
      if (is_brace || pattern[0] != '{') {
        text += pattern[0];
        pattern.remove_prefix(is_brace ? 2 : 1);
        continue;
      }
      const std::size_t length = find_outside_braces(pattern.substr(1), '}');
      text += placeholder(pattern.substr(1, length), lookup);
      pattern.remove_prefix(std::min(length + 2, pattern.size()));
    }
    return text;
  }
};

}  // namespace

Text& Text::operator+=(const Text& more) {
  pattern_ += more.pattern_;
  values_.insert(values_.end(), more.values_.begin(), more.values_.end());
  return *this;
}

std::string Text::printed(const Display& display, Typeface face) const {
  std::size_t next = 0;
  return Printer{display, face}.filled(pattern_,
                                       [&](std::string_view) -> const Datum& { return values_.at(next++); });
}

const Datum* Text::lone_value() const { return pattern_ == "{}" ? &values_.front() : nullptr; }

std::string printed_unit(const Display& display, Shown as, Typeface face) {
  std::string unit = display.unit(as);
  if (face == Typeface::plain) return unit;
  for (const auto& [plain, printed] :
       {std::pair{"H2O", " H₂O"}, {"2", "²"}, {"3", "³"}, {"F", "°F"}, {"deg", "°"}}) {
    if (const std::size_t at = unit.find(plain); at != std::string::npos)
      unit.replace(at, std::string_view(plain).size(), printed);
  }
  return unit == "C" ? "°C" : unit;
}

std::string printed_label(const Display& display, const std::string& name, Shown as, Typeface face) {
  return as == Shown::number ? name : fmt::format("{} [{}]", name, printed_unit(display, as, face));
}

std::string sentence(const Diagnostic& diagnostic, const Display& display) {
  return Printer{display}.cause(diagnostic, "");
}

std::string located_sentence(const Diagnostic& diagnostic, const Display& display) {
  return Printer{display}.cause(diagnostic, "located");
}

std::string error_text(const Diagnostic& diagnostic, const Display& display) {
  return located_sentence(diagnostic, display) + " [" + diagnostic.code.name + "]";
}

void store_warnings(Json& object, const Diagnostics& warnings) {
  object["warnings"] = Json::array();
  for (const Diagnostic& warning : warnings) object["warnings"].push_back(sentence(warning));
  object["diagnostics"] = json_of(Datum(warnings));
}

void store_advice(Json& object, const Diagnostics& advice) {
  object["advice"] = Text("{/ }", advice).printed({});
  object["advice_diagnostics"] = json_of(Datum(advice));
}

}  // namespace finflow
