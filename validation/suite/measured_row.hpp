#pragma once

#include <cmath>

#include "base/table/csv_table.hpp"
#include "mesh/surface/faults.hpp"

namespace finflow::validation {

// One row of a file of measurements. Every reading throws InputError, with its place, if it does not fit.
class MeasuredRow {
 public:
  MeasuredRow(const CsvTable& table, std::size_t row) : table_(table), row_(row) {}

  [[nodiscard]] const std::string& text(const std::string& column) const {
    return table_.at(column).cells[row_];
  }

  // NaN where the cell is empty.
  [[nodiscard]] double number_if_any(const std::string& column) const {
    return table_.numbers(table_.at(column))[row_];
  }

  [[nodiscard]] double number(const std::string& column) const {
    const double value = number_if_any(column);
    if (!std::isfinite(value)) throw InputError(place(column), "measured_number_missing"_code);
    return value;
  }

  [[nodiscard]] double positive(const std::string& column) const {
    const double value = number(column);
    if (value <= 0) throw InputError(place(column), "must_be_positive"_code, {{"given", text(column)}});
    return value;
  }

  [[nodiscard]] std::string note() const { return table_.find("note") != nullptr ? text("note") : ""; }

  [[nodiscard]] mesh::SurfaceDimensions checked(const mesh::SurfaceDimensions& surface) const {
    if (const auto fault = mesh::find_fault(surface))
      throw InputError(place(""), "measured_surface_impossible"_code, {{"cause", fault->diagnostic}});
    return surface;
  }

  [[nodiscard]] Place place(const std::string& column) const { return table_.place(row_, column); }

 private:
  const CsvTable& table_;
  std::size_t row_;
};

}  // namespace finflow::validation
