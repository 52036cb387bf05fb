#include "base/table/summary_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/io/words.hpp"
#include "base/table/placeholders.hpp"

namespace finflow {
namespace {

constexpr std::size_t max_compared_cells = 1'000'000;  // a larger table is judged by its shape alone
constexpr std::size_t least_body_rows = 3;

// How well numbers agree with the statistics of the rows above them, from worst to best.
enum class Likeness : std::uint8_t {
  none,
  loose,  // as a repeated measurement might: with an extreme, or to few digits
  sharp,
};

// Half of the last digit that the number shows.
double rounding_of(double value) {
  double step = 1;
  while (step > 1e-5 * std::abs(value) && std::abs(std::remainder(value, step)) > 1e-6 * step) step /= 10;
  return std::max(step / 2, 1e-5 * std::abs(value));
}

struct ColumnStatistics {
  double count = 0;
  double mean = 0;
  double squares = 0;  // about the mean
  double least = INFINITY;
  double most = -INFINITY;

  void add(double value) {
    const double deviation = value - mean;
    mean += deviation / ++count;
    squares += deviation * (value - mean);
    least = std::min(least, value);
    most = std::max(most, value);
  }

  [[nodiscard]] bool varies() const { return most > least; }

  [[nodiscard]] Likeness likeness(double value) const {
    const double rounding = rounding_of(value);
    const auto is_value = [&](double statistic) { return std::abs(statistic - value) <= rounding; };
    // Among fewer rows, as in 1, 2, 3, a sum comes about by chance.
    const bool is_sum = count > least_body_rows && std::abs(mean * count - value) <= 1e-5 * std::abs(value);
    const std::array derived{mean * count, mean, count, std::sqrt(squares / count),
                             std::sqrt(squares / (count - 1))};
    const bool is_derived = std::ranges::any_of(derived, is_value);
    if (is_sum || (is_derived && count > least_body_rows && rounding < 0.002 * (most - least)))
      return Likeness::sharp;
    return is_derived || is_value(least) || is_value(most) ? Likeness::loose : Likeness::none;
  }
};

using RowStatistics = std::vector<ColumnStatistics>;

// Every number must be some statistic of its column. A constant column is no evidence, as it equals its mean.
Likeness likeness_of_row(const RowStatistics& above, const std::vector<double>& numbers) {
  int varying = 0;
  int sharp = 0;
  for (std::size_t c = 0; c < numbers.size(); ++c) {
    if (std::isnan(numbers[c]) || above[c].count < 2) continue;
    const Likeness likeness = above[c].likeness(numbers[c]);
    if (likeness == Likeness::none) return Likeness::none;
    varying += above[c].varies() ? 1 : 0;
    sharp += above[c].varies() && likeness == Likeness::sharp ? 1 : 0;
  }
  return sharp >= 2 ? Likeness::sharp : varying >= 2 ? Likeness::loose : Likeness::none;
}

struct RowSigns {
  bool is_apart = false;
  bool has_label = false;  // it begins with a word, where the other rows have a number
  bool names_extreme = false;
  bool is_pattern = false;
  Likeness likeness = Likeness::none;

  [[nodiscard]] bool is_odd() const { return has_label || is_pattern || likeness != Likeness::none; }
  [[nodiscard]] bool is_summary_anywhere() const {
    return is_pattern || (likeness != Likeness::none && (has_label || names_extreme)) ||
           (likeness == Likeness::sharp && is_apart);
  }
  [[nodiscard]] bool is_summary_at_end() const {
    return has_label || likeness == Likeness::sharp || (likeness == Likeness::loose && is_apart) ||
           is_summary_anywhere();
  }
};

bool is_label_word(const std::string& cell) {
  const auto first = static_cast<unsigned char>(cell.empty() ? ' ' : cell.front());
  const bool is_letter = (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first > 127;
  // "periodic" is a number of rows.
  return is_letter && !is_missing_value(cell) && !read_number_with_unit(cell).number.is_number() &&
         lower_case(cell) != "periodic";
}

void find_labels(const CsvTable& table, std::vector<RowSigns>& signs) {
  const auto is_filled = [](const std::string& cell) { return !cell.empty(); };
  const auto first = std::ranges::find_if(
      table.columns, [&](const CsvColumn& column) { return std::ranges::any_of(column.cells, is_filled); });
  if (first == table.columns.end() || table.columns.size() < 2) return;
  const std::vector<std::string>& cells = first->cells;
  const std::ptrdiff_t words = std::ranges::count_if(cells, is_label_word);
  const std::ptrdiff_t others = std::ranges::count_if(cells, is_filled) - words;
  const bool is_of_numbers = others >= std::ptrdiff_t{least_body_rows} && others >= words;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (!is_label_word(cells[row])) continue;
    signs[row].has_label = is_of_numbers;
    // These words may also name a setting of the fan, so they count only with the values to match.
    const std::string key = column_key(cells[row]);
    signs[row].names_extreme = key.starts_with("max") || key.starts_with("min");
  }
}

NumberRows numbers_of(const CsvTable& table) {
  const auto has_decimal_comma = [](const CsvColumn& column) {
    return std::ranges::any_of(column.cells, [](const std::string& cell) {
      if (cell.find(',') == std::string::npos) return false;
      const NumberReadings number = read_number_with_unit(cell).number;
      return number.with_comma && !number.with_point;
    });
  };
  const auto reading = std::ranges::any_of(table.columns, has_decimal_comma) ? &NumberReadings::with_comma
                                                                             : &NumberReadings::with_point;
  NumberRows rows(table.rows());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const CsvColumn& column : table.columns)
      rows[row].push_back((read_number_with_unit(column.cells[row]).number.*reading).value_or(NAN));
  }
  return rows;
}

// Each row is set against all measurements above it, and against their last block.
void compare_with_rows_above(const NumberRows& rows, std::vector<RowSigns>& signs) {
  RowStatistics all(rows.front().size());
  RowStatistics block = all;
  bool block_has_ended = false;
  for (std::size_t row = 0; row < signs.size(); ++row) {
    const std::vector<double>& numbers = rows[row];
    RowSigns& sign = signs[row];
    sign.likeness = std::max(likeness_of_row(all, numbers), likeness_of_row(block, numbers));
    block_has_ended = block_has_ended || sign.is_apart || sign.is_summary_at_end();
    if (sign.is_summary_at_end()) continue;
    if (std::exchange(block_has_ended, false)) block = RowStatistics(all.size());
    for (std::size_t c = 0; c < numbers.size(); ++c) {
      if (std::isnan(numbers[c])) continue;
      all[c].add(numbers[c]);
      block[c].add(numbers[c]);
    }
  }
}

// The first row of the footer, or else the number of rows.
std::size_t footer_of(const std::vector<RowSigns>& signs) {
  std::size_t footer = signs.size();
  for (std::size_t row = signs.size(); row-- > least_body_rows && signs[row].is_odd();) {
    if (signs[row].is_summary_at_end()) footer = row;
  }
  return footer;
}

// The first of a few last rows that are set apart from an unbroken body, or else `end`.
std::size_t stragglers_of(const std::vector<RowSigns>& signs, std::size_t end) {
  constexpr std::size_t most_stragglers = 3;
  std::size_t row = 1;
  while (row < end && !signs[row].is_apart) ++row;
  return row < end && end - row <= most_stragglers && 2 * (end - row) <= row ? row : end;
}

template <typename Item>
void keep_only(std::vector<Item>& items, const std::vector<std::size_t>& kept) {
  for (std::size_t to = 0; to < kept.size(); ++to) {
    if (kept[to] != to) items[to] = std::move(items[kept[to]]);
  }
  items.resize(kept.size());
}

}  // namespace

bool is_summary_label(std::string_view cell) {
  static const std::vector<std::string> labels = split_at(
      "total totals grand_total subtotal sum mean median average avg std stdev std_dev standard_deviation "
      "summe gesamt mittelwert durchschnitt somme moyenne promedio",
      " ");
  return !cell.empty() && cell.front() > '9' && std::ranges::count(labels, column_key(cell)) > 0;
}

void remove_summary_rows(CsvTable& table, const std::vector<bool>& apart) {
  std::vector<RowSigns> signs(table.rows());
  // Where most rows stand apart, that says nothing.
  const bool gaps_tell = 2 * std::count(apart.begin(), apart.end(), true) < std::ssize(apart);
  for (std::size_t row = 0; row < signs.size(); ++row) signs[row].is_apart = gaps_tell && apart[row];
  find_labels(table, signs);
  if (table.rows() > 0 && table.rows() * table.columns.size() <= max_compared_cells) {
    NumberRows numbers = numbers_of(table);
    for (const std::size_t row : find_placeholders(table, numbers)) signs[row].is_pattern = true;
    compare_with_rows_above(numbers, signs);
  }

  const auto body =
      static_cast<std::size_t>(std::ranges::find(signs, false, &RowSigns::has_label) - signs.begin());
  const std::size_t footer = footer_of(signs);
  const std::size_t stragglers = stragglers_of(signs, footer);
  std::vector<std::size_t> kept;
  std::vector<int> labelled;
  std::vector<int> derived;
  std::vector<int> patterns;
  std::vector<int> doubtful;
  for (std::size_t row = 0; row < signs.size(); ++row) {
    const RowSigns& sign = signs[row];
    if (row < body || row >= footer || sign.is_summary_anywhere()) {
      (sign.is_pattern && !sign.has_label ? patterns
       : sign.likeness == Likeness::none  ? labelled
                                          : derived)
          .push_back(table.lines[row]);
      continue;
    }
    kept.push_back(row);
    if (row >= stragglers || sign.has_label || sign.likeness == Likeness::sharp)
      doubtful.push_back(table.lines[row]);
  }
  keep_only(table.lines, kept);
  for (CsvColumn& column : table.columns) keep_only(column.cells, kept);
  for (const auto& [code, lines] : {std::pair{"lines_with_label"_code, labelled},
                                    {"lines_of_statistics"_code, derived},
                                    {"lines_of_pattern"_code, patterns},
                                    {"lines_may_not_be_data"_code, doubtful}}) {
    if (!lines.empty()) table.notes.push_back({code, {{"lines", table_lines(lines)}}});
  }
}

}  // namespace finflow
