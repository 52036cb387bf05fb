#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/table/csv_table.hpp"
#include "correlations/fit/correlation.hpp"
#include "correlations/fit/expression.hpp"
#include "correlations/fit/least_squares.hpp"

namespace finflow {

// Which rows of a table count, and how its numbers are read.
struct RowChoice {
  std::optional<Expression> where{};  // keeps the rows at which it is not zero
  bool include_unsteady = false;
  std::function<UnitLookup(const CsvColumn&)> units{};
};

// By the names that the expressions use.
using ColumnReadings = std::vector<std::pair<std::string, Diagnostic>>;

// The rows of a table that may enter a fit of these expressions, and the expressions' values there.
class UsableRows {
 public:
  UsableRows(const CsvTable& table, const RowChoice& choice, const std::vector<Expression>& needed);

  [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
  [[nodiscard]] const Diagnostics& notes() const { return notes_; }
  [[nodiscard]] const ColumnReadings& readings() const { return readings_; }

  DataColumn values(const Expression& expression);

  // Throws InputError at a value that is not positive.
  DataColumn logarithms(const Expression& expression);

 private:
  const DataColumn& column(const std::string& name);
  Diagnostic how_read(const std::string& name, const CsvColumn& source, const UnitLookup& to_si);
  DataColumn row_counts(CsvColumn counts, const UnitLookup& to_si);
  // Drops the rows at the places in rows() for which `drop` holds, and says so.
  void leave_out(const Diagnostic& reason, const std::function<bool(std::size_t)>& drop);
  void drop_failed();
  void note_warned_rows();

  const CsvTable& table_;
  const RowChoice& choice_;
  Diagnostics notes_;
  std::vector<std::size_t> rows_;
  std::map<std::string, DataColumn> columns_;
  ColumnReadings readings_;
};

inline constexpr std::size_t max_fit_groups = 20;

struct TableFitRequest {
  Expression response;
  std::vector<Expression> groups;
  RegressionModel model;  // one entry for each group
  RowChoice rows;
};

// A law set against the rows of a table.
struct Comparison {
  std::vector<int> lines;  // of the rows used
  std::vector<double> given;
  std::vector<double> predicted;
  std::vector<bool> in_range;
  Deviations deviations;
  Diagnostics notes;  // rows left out and why
  ColumnReadings columns{};
};

struct TableFit {
  FittedLaw law;
  Comparison comparison;
};

// Rows that failed or lack a value are left out, and listed in the law's warnings. Throws InputError.
TableFit fit_table(const CsvTable& table, TableFitRequest request);

// Re and the dimensions that differ between the rows: the groups to use when none are named.
std::vector<Expression> varying_inputs(const CsvTable& table, const RowChoice& rows);

Comparison compare_with_table(const FittedLaw& law, const CsvTable& table, const RowChoice& rows);

}  // namespace finflow
