#include "base/table/totals.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace finflow {
namespace {

// Tight, since the terms of a doubling series also come near the sum of those before them.
constexpr double sum_tolerance = 1e-5;

bool is_sum_of_column(const CsvColumn& column, std::optional<double> NumberReadings::*reading) {
  const std::optional<double> last = read_number(column.cells.back()).*reading;
  if (!last || *last <= 0) return false;
  double sum = 0;
  for (std::size_t row = 0; row + 1 < column.cells.size() && sum < 2 * *last; ++row) {
    sum += (read_number(column.cells[row]).*reading).value_or(0);
  }
  return std::abs(sum - *last) <= sum_tolerance * *last;
}

}  // namespace

bool is_labelled_as_summary(const CsvRecord& record) {
  static const std::set<std::string> labels{"total",
                                            "totals",
                                            "grand_total",
                                            "subtotal",
                                            "sum",
                                            "mean",
                                            "median",
                                            "average",
                                            "avg",
                                            "std",
                                            "stdev",
                                            "std_dev",
                                            "standard_deviation",
                                            "summe",
                                            "gesamt",
                                            "mittelwert",
                                            "durchschnitt",
                                            "somme",
                                            "moyenne",
                                            "promedio"};
  const auto label =
      std::ranges::find_if(record.fields, [](const std::string& field) { return !field.empty(); });
  return label != record.fields.end() && label->front() > '9' && labels.contains(column_key(*label));
}

bool ends_with_sums(const CsvTable& table) {
  constexpr std::size_t least_rows = 5;  // among fewer, as in 1, 2, 3, a sum comes about by chance
  if (table.rows() < least_rows) return false;
  std::size_t numbers = 0;
  std::size_t sums = 0;
  for (const CsvColumn& column : table.columns) {
    numbers += read_number(column.cells.back()).is_number() ? 1 : 0;
    const bool is_sum = is_sum_of_column(column, &NumberReadings::with_point) ||
                        is_sum_of_column(column, &NumberReadings::with_comma);
    sums += is_sum ? 1 : 0;
  }
  return sums >= 2 && 2 * sums > numbers;
}

}  // namespace finflow
