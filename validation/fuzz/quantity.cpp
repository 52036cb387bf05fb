// Units and quantities, alone and as the values of a TOML file or of --set.
#include <cmath>

#include "base/input/document.hpp"
#include "base/table/number.hpp"
#include "validation/fuzz/check.hpp"

namespace finflow::fuzz {
namespace {

void check_quantity(std::string_view text, Quantity quantity) {
  const auto value = unless_refused([&] { return parse_quantity(text, quantity); });
  if (!value) return;
  require(std::isfinite(*value), "a quantity is finite");
  require(quantity != Quantity::temperature || *value > 0, "a temperature is above absolute zero");

  // CSV cells have a reader of their own, which makes a second opinion.
  const NumberWithUnit cell = read_number_with_unit(text);
  const auto unit = cell.unit.empty() ? Unit{} : find_unit(cell.unit, quantity);
  if (!cell.number.is_number() || !unit) return;
  const double other = unit->to_si(cell.number.with_point.value_or(cell.number.with_comma.value_or(0)));
  require(std::abs(other - *value) <= 1e-9 * std::abs(*value) + 1e-300, "a cell with this text reads alike");
}

void check_value(const Value& value) {
  if (value.is_table()) {
    for (const std::string& key : value.table().keys()) check_value(value.table().at(key));
  } else if (value.is_array()) {
    for (const Value& item : value.items()) check_value(item);
  } else {
    check_quantity(value.text(), Quantity::length);
  }
}

void check_document(const Document& document) {
  for (const std::string& key : document.root().keys()) check_value(document.root().at(key));
}

Document with_setting(std::string_view setting) {
  Document document = Document::parse("flow.rows = 1\nsurface.rows = 2\npitch = 3", "case.toml");
  document.apply({std::string(setting)}, {"flow.reynolds"});
  return document;
}

}  // namespace

// The first byte chooses the kind of quantity, or else a whole file or a setting.
void check_input(std::string_view input) {
  if (input.empty()) return;
  constexpr int quantities = static_cast<int>(Quantity::area_resistance) + 1;
  const int choice = static_cast<unsigned char>(input.front()) % (quantities + 2);
  const std::string_view text = input.substr(1);
  if (choice < quantities) return check_quantity(text, static_cast<Quantity>(choice));
  const auto document = unless_refused(
      [&] { return choice == quantities ? Document::parse(text, "case.toml") : with_setting(text); });
  if (document) check_document(*document);
}

}  // namespace finflow::fuzz
