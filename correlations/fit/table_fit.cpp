#include "correlations/fit/table_fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/io/words.hpp"
#include "correlations/range.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

// The columns that every surface on round tubes has, in the order in which a formula shows them.
constexpr std::array common_inputs{"re",
                                   "rows",
                                   "tube_diameter_m",
                                   "fin_pitch_m",
                                   "transverse_pitch_m",
                                   "longitudinal_pitch_m",
                                   "fin_thickness_m",
                                   "fin_conductivity_w_mk"};

// Those of other tubes, and each kind's own. The transverse pitch stands for the fin height.
std::vector<std::string> special_inputs() {
  std::vector<std::string> columns{"tube_depth_m", "tube_thickness_m"};
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.seen_by_air && parameter.member == nullptr && parameter.form != mesh::Parameter::Form::word)
      columns.push_back(parameter.column());
  }
  return columns;
}

std::string line_list(const std::vector<int>& lines) {
  constexpr std::size_t most_shown = 12;
  const auto shown = static_cast<std::ptrdiff_t>(std::min(lines.size(), most_shown));
  return fmt::format("line{} {}{}", lines.size() == 1 ? "" : "s",
                     fmt::join(lines.begin(), lines.begin() + shown, ", "),
                     lines.size() > most_shown ? ", ..." : "");
}

// The rows of a table that may enter a fit of these expressions, and the expressions' values there.
class UsableRows {
 public:
  UsableRows(const CsvTable& table, const RowChoice& choice, const std::vector<Expression>& needed)
      : table_(table), choice_(choice), notes_(table.notes) {
    for (std::size_t row = 0; row < table.rows(); ++row) rows_.push_back(row);
    if (choice.where) apply_filter(*choice.where);
    drop_failed();
    for (const Expression& expression : needed) drop_incomplete(expression);
    note_warned_rows();
  }

  [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  DataColumn values(const Expression& expression) {
    std::vector<const DataColumn*> sources;
    for (const std::string& name : expression.names()) sources.push_back(&column(name));
    std::vector<double> arguments(sources.size());
    DataColumn results;
    results.reserve(rows_.size());
    for (const std::size_t row : rows_) {
      for (std::size_t a = 0; a < sources.size(); ++a) arguments[a] = (*sources[a])[row];
      results.push_back(expression.evaluate(arguments));
    }
    return results;
  }

  DataColumn logarithms(const Expression& expression) {
    DataColumn logs = values(expression);
    for (std::size_t i = 0; i < logs.size(); ++i) {
      if (!(logs[i] > 0) || std::isinf(logs[i])) {
        throw InputError(table_.place(rows_[i], expression.text()),
                         fmt::format("is {:g}, but a power law needs positive, finite values", logs[i]),
                         "correct the row, or leave it out with a 'where' condition");
      }
      logs[i] = std::log(logs[i]);
    }
    return logs;
  }

 private:
  const DataColumn& column(const std::string& name) {
    const CsvColumn& source = table_.at(name);
    const auto [entry, is_new] = columns_.try_emplace(&source);
    if (!is_new) return entry->second;
    const UnitLookup to_si = choice_.units ? choice_.units(source) : UnitLookup();
    entry->second = column_key(source.name) == "rows" ? row_counts(source, to_si)
                                                      : table_.numbers(source, to_si, &notes_);
    if (to_si && !source.unit.empty()) {
      const std::optional<SiConversion> unit = to_si(source.unit);
      if (!unit) {
        notes_.push_back(
            fmt::format("{} is used as it stands: '{}' is no known unit", source.name, source.unit));
      } else if (unit->factor != 1 || unit->offset != 0) {
        notes_.push_back(fmt::format("{} is converted from {} to SI{}", source.name, source.unit,
                                     unit->offset != 0 ? ", as an absolute temperature" : ""));
      }
    }
    return entry->second;
  }

  // A periodic coil has no number of rows.
  DataColumn row_counts(CsvColumn counts, const UnitLookup& to_si) {
    std::vector<int> lines;
    for (std::size_t row = 0; row < counts.cells.size(); ++row) {
      if (lower_case(counts.cells[row]) != "periodic") continue;
      counts.cells[row].clear();
      lines.push_back(table_.lines[row]);
    }
    if (!lines.empty()) {
      notes_.push_back(lines.size() == table_.rows()
                           ? "the data are of periodic coils, which have no entrance"
                           : "the coil is periodic at " + line_list(lines) + " only");
    }
    return table_.numbers(counts, to_si, &notes_);
  }

  // Drops the rows at the places in rows() for which `drop` holds, and says so.
  void leave_out(const std::string& reason, const std::function<bool(std::size_t)>& drop) {
    std::vector<std::size_t> kept;
    std::vector<int> lines;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (drop(i)) {
        lines.push_back(table_.lines[rows_[i]]);
      } else {
        kept.push_back(rows_[i]);
      }
    }
    rows_ = std::move(kept);
    if (lines.empty()) return;
    notes_.push_back(fmt::format("{} row{} left out, {}: {}", lines.size(), lines.size() == 1 ? "" : "s",
                                 reason, line_list(lines)));
  }

  void apply_filter(const Expression& where) {
    const DataColumn holds = values(where);
    leave_out("outside " + where.text(),
              [&](std::size_t i) { return holds[i] == 0 || std::isnan(holds[i]); });
  }

  void drop_failed() {
    const CsvColumn* status = table_.find("status");
    if (status == nullptr) return;
    for (const char* failure :
         {"unsteady", "not_converged", "diverged", "interrupted", "failed", "flagged"}) {
      const auto has_it = [&](std::size_t row) { return column_key(status->cells[row]) == failure; };
      if (!choice_.include_unsteady || failure != std::string_view("unsteady")) {
        leave_out(fmt::format("with the status {}", failure),
                  [&](std::size_t i) { return has_it(rows_[i]); });
      } else if (const auto count = std::ranges::count_if(rows_, has_it); count > 0) {
        notes_.push_back(
            fmt::format("{} unsteady row{} included, by the mean values", count, count == 1 ? "" : "s"));
      }
    }
  }

  void note_warned_rows() {
    const CsvColumn* warnings = table_.find("warnings");
    if (warnings == nullptr) return;
    const auto count =
        std::ranges::count_if(rows_, [&](std::size_t row) { return !warnings->cells[row].empty(); });
    if (count > 0) notes_.push_back(fmt::format("the table has warnings for {} of the rows used", count));
    // One warning of each kind; those of one kind differ only in their numbers.
    constexpr std::size_t most_kinds = 6;
    std::set<std::string> kinds;
    for (const std::size_t row : rows_) {
      const std::string& cell = warnings->cells[row];
      for (std::size_t begin = 0; begin < cell.size() && kinds.size() < most_kinds;) {
        // A warning may itself end in a short clause after a semicolon.
        constexpr std::size_t longest_clause = 20;
        std::size_t end = std::min(cell.find("; ", begin), cell.size());
        if (cell.size() - end <= longest_clause) end = cell.size();
        const std::string warning = cell.substr(begin, end - begin);
        std::string kind = warning;
        std::erase_if(kind, [](char c) { return c == '.' || (c >= '0' && c <= '9'); });
        if (kinds.insert(kind).second)
          notes_.push_back(fmt::format("first at line {}: {}", table_.lines[row], warning));
        begin = end + 2;
      }
    }
  }

  void drop_incomplete(const Expression& expression) {
    for (const std::string& name : expression.names()) {
      const DataColumn& numbers = column(name);
      leave_out("with no value for " + name, [&](std::size_t i) { return std::isnan(numbers[rows_[i]]); });
    }
  }

  const CsvTable& table_;
  const RowChoice& choice_;
  std::vector<std::string> notes_;
  std::vector<std::size_t> rows_;
  std::map<const CsvColumn*, DataColumn> columns_;
};

std::vector<Expression> with_response(std::vector<Expression> groups, const Expression& response) {
  groups.push_back(response);
  return groups;
}

LogSamples log_samples(UsableRows& usable, const Expression& response,
                       const std::vector<Expression>& groups) {
  LogSamples samples{.groups = {}, .response = usable.logarithms(response)};
  for (const Expression& group : groups) samples.groups.push_back(usable.logarithms(group));
  return samples;
}

// A fit holds only for the coils that it saw, so every dimension in the table bounds it, used or not.
std::vector<ValidRange> covered_ranges(const FittedLaw& law, const CsvTable& table, UsableRows& usable) {
  std::vector<Expression> quantities;
  std::set<const CsvColumn*> columns;
  for (const std::string& name : law.variables()) {
    if (columns.insert(&table.at(name)).second) quantities.emplace_back(name);
  }
  const auto add_if_in_table = [&](const std::string& name) {
    const CsvColumn* column = table.find(name);
    if (column != nullptr && columns.insert(column).second) quantities.emplace_back(name);
  };
  std::set<std::string> inputs(common_inputs.begin(), common_inputs.end());
  inputs.insert("prandtl");
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.seen_by_air && parameter.form != mesh::Parameter::Form::word)
      inputs.insert(parameter.column());
  }
  for (const std::string& name : inputs) add_if_in_table(name);
  for (const Expression& group : law.groups) {
    if (group.names().size() > 1) quantities.push_back(group);
  }
  std::vector<ValidRange> ranges;
  for (const Expression& quantity : quantities) {
    DataColumn values = usable.values(quantity);
    std::erase_if(values, [](double value) { return std::isnan(value); });
    if (!values.empty()) ranges.push_back({quantity, std::ranges::min(values), std::ranges::max(values)});
  }
  return ranges;
}

std::map<std::string, std::string> shared_conditions(const CsvTable& table,
                                                     const std::vector<std::size_t>& rows) {
  std::map<std::string, std::string> conditions;
  std::vector<std::string> names{"type",       "layout",          "tube_shape", "method",
                                 "resolution", "program_version", "properties"};
  if (table.find("properties") != nullptr)
    names.insert(names.end(), {"inlet_temperature_k", "wall_temperature_k"});
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.form == mesh::Parameter::Form::word) names.push_back(parameter.key);
  }
  for (const std::string& name : names) {
    const CsvColumn* column = table.find(name);
    if (column == nullptr) continue;
    const std::string& first = column->cells[rows.front()];
    if (!first.empty() &&
        std::ranges::all_of(rows, [&](std::size_t row) { return column->cells[row] == first; })) {
      conditions[name] = lower_case(first);
    }
  }
  // Runs with constant properties leave that cell empty.
  if (const CsvColumn* column = table.find("properties");
      column != nullptr &&
      std::ranges::any_of(rows, [&](std::size_t row) { return column->cells[row] == "variable"; }))
    conditions.emplace("properties", "mixed");
  // A word that no case gave has no column, and is the usual one.
  for (const mesh::SurfaceKind& kind : mesh::surface_kinds()) {
    if (!conditions.contains("type") || conditions.at("type") != kind.name) continue;
    for (const mesh::Parameter& parameter : kind.parameters) {
      if (!parameter.choices.empty() && table.find(parameter.key) == nullptr)
        conditions[parameter.key] = parameter.choices.front();
    }
  }
  return conditions;
}

// A rating needs the whole pressure drop, and the runs know their end losses better than any formula.
std::optional<Regression> fit_with_end_losses(const CsvTable& table, UsableRows& usable,
                                              const RegressionModel& model, LogSamples samples) {
  const std::string response = lower_case(model.place.key);
  if (response != "f_fanning" && response != "f_collar" && response != "f") return std::nullopt;
  if (table.find("dp_total_pa") == nullptr || table.find("dp_core_pa") == nullptr) return std::nullopt;
  const DataColumn ratios = usable.values(Expression("dp_total_pa/dp_core_pa"));
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    samples.response[i] += std::log(ratios[i]);
    if (!std::isfinite(samples.response[i])) return std::nullopt;
  }
  return regress(model, samples);
}

Comparison compare_samples(const PowerLaw& law, const LogSamples& samples, const CsvTable& table,
                           const UsableRows& usable) {
  Comparison comparison;
  const DataColumn ratios = log_ratios(law, samples);
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    comparison.lines.push_back(table.lines[usable.rows()[i]]);
    comparison.given.push_back(std::exp(samples.response[i]));
    comparison.predicted.push_back(std::exp(samples.response[i] + ratios[i]));
  }
  comparison.in_range.assign(ratios.size(), true);
  comparison.deviations = summarise_deviations(ratios);
  comparison.notes = usable.notes();
  return comparison;
}

}  // namespace

TableFit fit_table(const CsvTable& table, const TableFitRequest& request) {
  UsableRows usable(table, request.rows, with_response(request.groups, request.response));
  const LogSamples samples = log_samples(usable, request.response, request.groups);
  RegressionModel model = request.model;
  model.place = {.file = table.file, .key = request.response.text()};
  FittedLaw law;
  try {
    law.regression = regress(model, samples);
  } catch (const InputError& error) {
    if (usable.notes().empty()) throw;
    throw InputError(error.diagnostic.place,
                     fmt::format("{} ({})", error.old_problem(), fmt::join(usable.notes(), "; ")),
                     error.old_fix());
  }
  law.response = request.response.text();
  law.form = model.form;
  law.groups = request.groups;
  for (std::size_t g = 0; g < model.groups.size(); ++g) {
    if (model.groups[g].fixed_exponent) law.fixed_groups.push_back(g);
  }
  law.data = std::filesystem::path(table.file).filename().string();
  law.ranges = covered_ranges(law, table, usable);
  law.conditions = shared_conditions(table, usable.rows());
  // finflow wrote the table itself.
  if (table.find("format_version") != nullptr) law.conditions["re_length"] = "reference";
  law.with_end_losses = fit_with_end_losses(table, usable, model, samples);
  law.regression.warnings.insert(law.regression.warnings.begin(), usable.notes().begin(),
                                 usable.notes().end());
  return {law, compare_samples(law.regression.law, samples, table, usable)};
}

std::vector<Expression> varying_inputs(const CsvTable& table, const RowChoice& rows) {
  UsableRows usable(table, rows, {});
  const auto spread = [&](const std::string& text) {
    const Expression quantity(text);
    if (std::ranges::any_of(quantity.names(), [&](const std::string& name) { return !table.find(name); }))
      return 0.0;
    DataColumn values = usable.values(quantity);
    std::erase_if(values, [](double value) { return std::isnan(value); });
    return values.empty() ? 0.0 : std::ranges::max(values) / std::ranges::min(values) - 1;
  };
  std::vector<Expression> groups;
  for (const char* name : common_inputs) {
    if (spread(name) > 1e-3) groups.emplace_back(name);
  }
  if (spread("collar_diameter_m/(tube_diameter_m + 2*fin_thickness_m)") > 1e-3 &&
      spread("collar_diameter_m") > 1e-3) {
    groups.emplace_back("collar_diameter_m");
  }
  for (const std::string& name : special_inputs()) {
    // The longitudinal pitch of a lone finned tube is its fin diameter.
    const auto follows = [&](const Expression& group) { return spread(name + "/" + group.text()) <= 1e-3; };
    if (spread(name) > 1e-3 && std::ranges::none_of(groups, follows)) groups.emplace_back(name);
  }
  if (spread("prandtl") > 0.05) groups.emplace_back("prandtl");
  return groups;
}

Comparison compare_with_table(const FittedLaw& law, const CsvTable& table, const RowChoice& rows) {
  const Expression response(law.response);
  UsableRows usable(table, rows, with_response(law.groups, response));
  if (usable.rows().empty()) {
    throw InputError({.file = table.file, .key = law.response}, "no row is left to compare with",
                     fmt::format("{}", fmt::join(usable.notes(), "; ")));
  }
  Comparison comparison =
      compare_samples(law.regression.law, log_samples(usable, response, law.groups), table, usable);
  for (const ValidRange& range : law.ranges) {
    const auto is_in_table = [&](const std::string& name) { return table.find(name) != nullptr; };
    if (!std::ranges::all_of(range.quantity.names(), is_in_table)) continue;
    const DataColumn values = usable.values(range.quantity);
    std::vector<int> lines;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(excess_over_range(values[i], range.bounds()[0], range.bounds()[1]) > range_rounding)) continue;
      comparison.in_range[i] = false;
      lines.push_back(comparison.lines[i]);
    }
    if (!lines.empty()) {
      comparison.notes.push_back(
          fmt::format("{} is outside the fitted {:.4g} to {:.4g} at {}, which still count",
                      range.quantity.text(), range.min, range.max, line_list(lines)));
    }
  }
  return comparison;
}

}  // namespace finflow
