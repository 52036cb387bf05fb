// From the bytes of a file, in any encoding, to the numbers of its columns.
#include <algorithm>
#include <cmath>

#include "base/io/text_file.hpp"
#include "base/table/csv_table.hpp"
#include "validation/fuzz/check.hpp"

namespace finflow::fuzz {
namespace {

std::optional<Unit> millimetres(std::string_view unit) {
  return unit == "mm" ? std::optional(Unit{.factor = 1e-3}) : std::nullopt;
}

void check_written_back(const std::vector<double>& values) {
  std::vector<std::vector<CsvCell>> rows;
  for (const double value : values) rows.push_back({1.0, value});
  const CsvTable table = parse_csv(csv_text({"one", "value"}, rows), "written.csv");
  const auto alike = [](double a, double b) {
    return std::isnan(a) ? std::isnan(b) : std::abs(a - b) <= 1e-11 * std::abs(a) + 1e-300;
  };
  require(std::ranges::equal(values, table.numbers(table.at("value")), alike), "written numbers read back");
}

void check_table(const CsvTable& table) {
  require(std::ranges::is_sorted(table.lines), "the rows keep their order");
  constexpr std::size_t columns_to_read = 6;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const CsvColumn& column = table.columns[c];
    require(column.cells.size() == table.rows(), "every column has a cell in every row");
    if (c >= columns_to_read) continue;
    const auto found = unless_refused([&] { return table.find(column.name); });
    require(!found || *found == &column, "a name finds its own column, or is refused as ambiguous");
    const auto values = unless_refused([&] { return table.numbers(column, millimetres); });
    if (!values) continue;
    require(std::ranges::none_of(*values, [](double value) { return std::isinf(value); }),
            "none is infinite");
    if (c == 0) check_written_back(*values);
  }
}

}  // namespace

void check_input(std::string_view input) {
  const auto text = unless_refused([&] { return decode_text(std::string(input), "data.csv"); });
  if (!text) return;
  // Without its byte-order marks the text may begin like an archive, and be refused.
  const auto again = unless_refused([&] { return decode_text(*text, "data.csv"); });
  require(!again || again == text, "decoding twice changes nothing");
  if (const auto table = unless_refused([&] { return parse_csv(*text, "data.csv"); })) {
    check_table(*table);
  }
}

}  // namespace finflow::fuzz
