#include "base/units/units.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "base/io/words.hpp"
#include "base/table/number.hpp"
#include "base/units/unit_table.hpp"

namespace finflow {
namespace {

// Bounds the work of comparing spellings.
constexpr std::size_t max_quantity_length = 200;

using Replacements = std::initializer_list<std::pair<std::string_view, std::string_view>>;

std::string with_replacements(std::string text, Replacements replacements) {
  for (const auto& [fancy, simple] : replacements) boost::algorithm::replace_all(text, fancy, simple);
  return text;
}

// Typographic blanks, signs and fractions, as word processors and data sheets have them.
std::string plain_characters(std::string_view text) {
  return with_replacements(
      with_plain_fractions(text),
      {{"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\t", " "}, {"\u2212", "-"}, {"\u2013", "-"}});
}

// For a unit only: in a number, "10³" must not become 103.
std::string plain_unit_characters(std::string_view spelling) {
  const std::string plain = with_replacements(
      plain_characters(spelling),
      {{"²", "2"}, {"³", "3"}, {"\u00B5", "u"}, {"\u03BC", "u"}, {"·", " "}, {"º", "°"}, {"˚", "°"}});
  // The degree sign of UTF-8, DOS and the classic Mac, each read as Windows-1252.
  return with_replacements(plain, {{"Â°", "°"}, {"øC", "°C"}, {"øF", "°F"}, {"¡C", "°C"}, {"¡F", "°F"}});
}

// "W/(m·°C)" and "W/m/C" both become "W/mC".
std::string canonical_spelling(std::string_view spelling) {
  const bool is_ascii =
      std::ranges::all_of(spelling, [](char letter) { return letter >= ' ' && letter <= '~'; });
  std::string plain = is_ascii ? std::string(spelling) : plain_unit_characters(spelling);
  constexpr std::string_view degree = "°";
  if (const auto at = plain.find(degree); at != std::string::npos && trimmed(plain) != degree) {
    plain.erase(at, degree.size());
  }
  std::string kept;
  for (const char letter : plain) {
    const bool repeated_slash = letter == '/' && kept.find('/') != std::string::npos;
    if (!repeated_slash && std::string_view(" ()^*.-").find(letter) == std::string_view::npos) {
      kept += letter;
    }
  }
  return kept;
}

// Removes a leading unsigned decimal from `text`.
std::optional<double> take_decimal(std::string_view& text) {
  if (text.empty() || std::string_view("0123456789.").find(text.front()) == std::string_view::npos) {
    return std::nullopt;
  }
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{}) {
    return std::nullopt;
  }
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return number;
}

std::optional<double> take_fraction(std::string_view& text) {
  std::string_view rest = text;
  const auto numerator = take_decimal(rest);
  if (!numerator || !rest.starts_with('/')) {
    return std::nullopt;
  }
  rest.remove_prefix(1);
  const auto denominator = take_decimal(rest);
  if (!denominator) {
    return std::nullopt;
  }
  text = rest;
  return *numerator / *denominator;
}

// A decimal, a fraction, or a mixed number as in "1 1/4" and "1-1/4".
std::optional<double> take_magnitude(std::string_view& text) {
  if (const auto fraction = take_fraction(text)) {
    return fraction;
  }
  const auto whole = take_decimal(text);
  if (whole && *whole == std::floor(*whole) && (text.starts_with(' ') || text.starts_with('-'))) {
    std::string_view rest = trimmed(text.substr(1));
    if (const auto fraction = take_fraction(rest); fraction && *fraction < 1) {
      text = rest;
      return *whole + *fraction;
    }
  }
  return whole;
}

Diagnostic unit_choices(const UnitList& list) {
  std::vector<std::string> names;
  for (const NamedUnit& unit : list.units) {
    names.push_back(unit.spellings.front());
  }
  return alternatives(names);
}

const NamedUnit* named_unit(std::string_view spelling, Quantity quantity) {
  if (spelling.size() > max_quantity_length) {
    return nullptr;
  }
  const std::string wanted = canonical_spelling(spelling);
  const NamedUnit* loose_match = nullptr;
  bool ambiguous = false;
  for (const NamedUnit& unit : units_of(quantity).units) {
    for (const std::string& name : unit.spellings) {
      const std::string candidate = canonical_spelling(name);
      if (candidate == wanted) {
        return &unit;
      }
      if (lower_case(candidate) == lower_case(wanted)) {
        ambiguous = ambiguous || (loose_match != nullptr && loose_match != &unit);
        loose_match = &unit;
      }
    }
  }
  return ambiguous ? nullptr : loose_match;
}

const NamedUnit* unit_after_number(std::string_view text, Quantity quantity) {
  const std::string plain = plain_characters(text.substr(0, max_quantity_length));
  std::string_view rest = plain;
  rest.remove_prefix(std::min(rest.find_first_not_of(" +-"), rest.size()));
  return take_magnitude(rest) ? named_unit(trimmed(rest), quantity) : nullptr;
}

// Never a bare list to pick from: the same number in a unit that looks alike is another amount.
Diagnostic unit_advice(std::string_view spelling, const UnitList& wanted) {
  if (wanted.quantity == Quantity::pressure && named_unit(spelling, Quantity::absolute_pressure) != nullptr) {
    return "gauge_unit_as_difference"_code;
  }
  for (const UnitList& other : unit_lists()) {
    if (named_unit(spelling, other.quantity) != nullptr) {
      return {"unit_of_other_quantity"_code, {{"quantity", other.name}}};
    }
  }
  if (wanted.quantity == Quantity::dimensionless) return {"write_number_alone"_code};
  return {"convert_to_known_unit"_code, {{"units", unit_choices(wanted)}}};
}

}  // namespace

std::optional<Unit> find_unit(std::string_view spelling, Quantity quantity) {
  const NamedUnit* unit = named_unit(spelling, quantity);
  return unit != nullptr ? std::optional(Unit{unit->factor, unit->offset}) : std::nullopt;
}

bool is_known_unit(std::string_view spelling) {
  static const std::set<std::string> known = [] {
    std::set<std::string> all;
    for (const UnitList& list : unit_lists()) {
      for (const NamedUnit& unit : list.units) {
        for (const std::string& name : unit.spellings) all.insert(lower_case(canonical_spelling(name)));
      }
    }
    return all;
  }();
  return spelling.size() <= max_quantity_length && known.contains(lower_case(canonical_spelling(spelling)));
}

bool has_unit_of(std::string_view text, Quantity quantity) {
  return unit_after_number(text, quantity) != nullptr;
}

Shown shown_of(Quantity quantity) { return units_of(quantity).shown; }

std::optional<Diagnostic> how_read(std::string_view text) {
  for (const UnitList& list : unit_lists()) {
    const NamedUnit* unit = unit_after_number(text, list.quantity);
    if (unit == nullptr || !unit->convention) continue;
    Diagnostic reading = *unit->convention;
    reading.details.emplace_back("given", text);
    // A humidity ratio is explained as a plain ratio, since its shown units are the ones in question.
    const Shown as = list.quantity == Quantity::humidity_ratio ? Shown::number : list.shown;
    reading.details.emplace_back("value", parse_quantity(text, list.quantity), as);
    return reading;
  }
  return std::nullopt;
}

double parse_quantity(std::string_view text, Quantity quantity, const Place& place) {
  if (text.size() > max_quantity_length) {
    throw InputError(place, "value_too_long"_code, {{"most", max_quantity_length}});
  }
  const UnitList& list = units_of(quantity);
  const std::string plain = plain_characters(text);
  std::string_view rest = trimmed(plain);
  const double sign = rest.starts_with('-') ? -1 : 1;
  if (rest.starts_with('-') || rest.starts_with('+')) {
    rest = trimmed(rest.substr(1));
  }
  const auto magnitude = take_magnitude(rest);
  if (!magnitude) {
    throw InputError(place, "not_a_number"_code,
                     {{"given", text}, {"units", list.unit_required ? Datum(unit_choices(list)) : Datum()}});
  }
  if (rest.starts_with(',')) {
    throw InputError(place, "comma_in_number"_code, {{"given", text}});
  }
  rest = trimmed(rest);
  if (rest.empty() && list.unit_required) {
    throw InputError(place, "missing_unit"_code,
                     {{"quantity", list.name},
                      {"given", text},
                      {"usual", list.units.front().spellings.front()},
                      {"units", unit_choices(list)}});
  }
  const auto unit = rest.empty() ? Unit{} : find_unit(rest, quantity);
  if (!unit) {
    throw InputError(
        place, "unknown_unit"_code,
        {{"unit", rest}, {"given", text}, {"quantity", list.name}, {"hint", unit_advice(rest, list)}});
  }
  const double value = unit->to_si(sign * *magnitude);
  if (!std::isfinite(value)) {
    throw InputError(place, "not_a_number"_code, {{"given", text}, {"units", Datum()}});
  }
  if (quantity == Quantity::temperature && value <= 0) {
    throw InputError(place, "below_absolute_zero"_code, {{"given", text}});
  }
  return value;
}

std::string column_name(const std::string& key, Quantity quantity) {
  using enum Quantity;
  static const std::map<Quantity, std::string> suffixes{{dimensionless, ""},  {length, "_m"},
                                                        {angle, "_rad"},      {velocity, "_m_s"},
                                                        {mass_flow, "_kg_s"}, {conductivity, "_w_mk"}};
  return key + suffixes.at(quantity);
}

}  // namespace finflow
