#include "base/table/placeholders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>

namespace finflow {
namespace {

// 999, -9999, 999.9 and so on, or the 9.9e37 of an overloaded instrument.
bool is_all_nines(double number) {
  constexpr double least = 999;
  constexpr double overload = 9.9e37;
  if (std::abs(number) >= overload) return true;
  return std::abs(number) >= least && fmt::format("{}", number).find_first_not_of("-9.") == std::string::npos;
}

// Apart from the first, which may be the number of the test, they are equal or count up.
bool is_pattern(const std::vector<double>& row) {
  std::vector<double> numbers;
  std::ranges::copy_if(row, std::back_inserter(numbers), [](double number) { return !std::isnan(number); });
  if (numbers.size() > 2) numbers.erase(numbers.begin());
  const auto breaks_count = [](double one, double next) {
    return next != one + 1 || next != std::floor(next);
  };
  return numbers.size() >= 2 && (std::ranges::adjacent_find(numbers, std::not_equal_to()) == numbers.end() ||
                                 std::ranges::adjacent_find(numbers, breaks_count) == numbers.end());
}

// Of the numbers in a column that are beyond suspicion.
struct Magnitudes {
  int count = 0;
  double least = INFINITY;
  double most = 0;
  bool has_negative = false;

  void add(double number) {
    ++count;
    least = std::min(least, std::abs(number));
    most = std::max(most, std::abs(number));
    has_negative = has_negative || number < 0;
  }

  // By a larger factor than the column spans.
  [[nodiscard]] bool is_far_from(double number) const {
    constexpr double least_factor = 3;
    constexpr double most_factor = 20;
    if (count < 3 || most == 0) return false;
    const double factor = std::clamp(most / least, least_factor, most_factor);
    return std::abs(number) > factor * most || std::abs(number) < least / factor ||
           (number < 0 && !has_negative);
  }
};

}  // namespace

std::vector<std::size_t> find_placeholders(CsvTable& table, NumberRows& numbers) {
  std::vector<Magnitudes> columns(table.columns.size());
  for (const std::vector<double>& row : numbers) {
    if (is_pattern(row)) continue;
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (!std::isnan(row[c]) && !is_all_nines(row[c])) columns[c].add(row[c]);
    }
  }
  std::vector<std::size_t> patterns;
  std::vector<int> emptied;
  for (std::size_t r = 0; r < numbers.size(); ++r) {
    std::vector<double>& row = numbers[r];
    bool has_far_number = false;
    double nines = NAN;
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (!columns[c].is_far_from(row[c])) continue;
      has_far_number = true;
      if (is_all_nines(row[c])) nines = row[c];
    }
    if (has_far_number && is_pattern(row)) {
      patterns.push_back(r);
    } else if (!std::isnan(nines)) {
      emptied.push_back(table.lines[r]);
      for (std::size_t c = 0; c < row.size(); ++c) {
        if (row[c] != nines) continue;
        row[c] = NAN;
        table.columns[c].cells[r] = "NA";
      }
    }
  }
  if (!emptied.empty()) table.notes.push_back({"nines_for_missing"_code, {{"lines", table_lines(emptied)}}});
  return patterns;
}

}  // namespace finflow
