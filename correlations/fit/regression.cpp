#include "correlations/fit/regression.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>

#include "correlations/fit/outliers.hpp"

namespace finflow {
namespace {

// The form is searched for on at most this many rows; its coefficients are then fitted to all.
constexpr std::size_t max_search_rows = 2000;

// Spreads of a group's logarithm.
constexpr double constant_spread = 1e-4;
constexpr double narrow_spread = 0.02;
constexpr double most_variance_inflation = 100;

// The linear problem of a plain power law: a column of ones, then the groups with a free exponent.
struct LinearProblem {
  DataColumns x;
  DataColumn y;                   // less the part of the fixed exponents
  std::vector<std::size_t> free;  // group of column j + 1
};

LinearProblem linear_problem(const RegressionModel& model, const LogSamples& samples) {
  LinearProblem problem{.x = {DataColumn(samples.response.size(), 1)}, .y = samples.response, .free = {}};
  for (std::size_t g = 0; g < model.groups.size(); ++g) {
    if (const std::optional<double> fixed = model.groups[g].fixed_exponent) {
      add_multiple(problem.y, -*fixed, samples.groups[g]);
    } else {
      problem.x.push_back(samples.groups[g]);
      problem.free.push_back(g);
    }
  }
  return problem;
}

LogSamples pick_rows(const LogSamples& samples, const std::vector<std::size_t>& rows) {
  LogSamples picked{.groups = DataColumns(samples.groups.size()), .response = {}};
  for (const std::size_t row : rows) {
    picked.response.push_back(samples.response[row]);
    for (std::size_t g = 0; g < samples.groups.size(); ++g)
      picked.groups[g].push_back(samples.groups[g][row]);
  }
  return picked;
}

// The same order on every platform, which std::shuffle does not promise.
std::vector<std::size_t> shuffled_rows(std::size_t count, std::size_t at_most) {
  std::vector<std::size_t> rows(count);
  std::iota(rows.begin(), rows.end(), 0);
  std::mt19937_64 random(count);
  for (std::size_t i = count; i > 1; --i) std::swap(rows[i - 1], rows[random() % i]);
  rows.resize(std::min(count, at_most));
  return rows;
}

double spread_of(const DataColumn& column) {
  const auto [low, high] = std::ranges::minmax(column);
  return high - low;
}

double centred_squares(const DataColumn& column) {
  const double mean = std::reduce(column.begin(), column.end()) / static_cast<double>(column.size());
  return std::transform_reduce(column.begin(), column.end(), 0.0, std::plus<>(),
                               [&](double value) { return (value - mean) * (value - mean); });
}

[[noreturn]] void refuse_collinear(const RegressionModel& model, const LinearProblem& problem,
                                   std::size_t column) {
  const DataColumns earlier(problem.x.begin(), problem.x.begin() + static_cast<std::ptrdiff_t>(column));
  const LeastSquares relation = solve_least_squares(earlier, problem.x[column]);
  std::vector<std::string> partners;
  for (std::size_t j = 1; j < column; ++j) {
    if (std::abs(relation.coefficients[j]) * spread_of(problem.x[j]) > 1e-3 * spread_of(problem.x[column])) {
      partners.push_back(model.groups[problem.free[j - 1]].name);
    }
  }
  throw InputError(model.place, "groups_collinear"_code,
                   {{"group", model.groups[problem.free[column - 1]].name}, {"partners", partners}});
}

// Refuses data that cannot decide the exponents, and warns of data that barely can.
Diagnostics check_design(const RegressionModel& model, const LinearProblem& problem) {
  const std::size_t unknowns = problem.x.size() + (model.form == FitForm::two_branch ? 2 : 0);
  if (problem.y.size() <= unknowns) {
    throw InputError(model.place, "too_few_points_to_fit"_code,
                     {{"points", problem.y.size()}, {"unknowns", unknowns}, {"least", unknowns + 1}});
  }
  const auto name = [&](std::size_t column) { return model.groups[problem.free[column - 1]].name; };
  for (std::size_t j = 1; j < problem.x.size(); ++j) {
    if (spread_of(problem.x[j]) > constant_spread) continue;
    throw InputError(model.place, "group_constant"_code,
                     {{"group", name(j)}, {"value", std::exp(problem.x[j].front())}});
  }
  const LeastSquares solved = solve_least_squares(problem.x, problem.y);
  if (solved.dependent_column) refuse_collinear(model, problem, *solved.dependent_column);
  Diagnostics warnings;
  for (std::size_t j = 1; j < problem.x.size(); ++j) {
    const double inflation = solved.variance_factor(j) * centred_squares(problem.x[j]);
    if (inflation > most_variance_inflation) {
      warnings.push_back({"group_nearly_collinear"_code, {{"group", name(j)}, {"inflation", inflation}}});
    } else if (spread_of(problem.x[j]) < narrow_spread) {
      warnings.push_back(
          {"group_barely_varies"_code, {{"group", name(j)}, {"spread", narrow_spread, Shown::percent}}});
    }
  }
  return warnings;
}

// The middle of each group's range, to three digits so that the formula reads well.
std::vector<double> reference_values(const LogSamples& samples) {
  std::vector<double> references;
  for (const DataColumn& group : samples.groups) {
    const auto [low, high] = std::ranges::minmax(group);
    const double middle = std::exp((low + high) / 2);
    const int shift = 2 - static_cast<int>(std::floor(std::log10(middle)));
    const double scale = std::pow(10.0, std::abs(shift));
    references.push_back(shift >= 0 ? std::round(middle * scale) / scale
                                    : std::round(middle / scale) * scale);
  }
  return references;
}

// All products of two, then of three, of the free groups.
std::vector<LogTerm> candidate_terms(const std::vector<std::size_t>& free) {
  std::vector<LogTerm> squares;
  std::vector<LogTerm> cubes;
  for (std::size_t a = 0; a < free.size(); ++a) {
    for (std::size_t b = a; b < free.size(); ++b) {
      squares.push_back({.groups = {free[a], free[b]}});
      for (std::size_t c = b; c < free.size(); ++c) cubes.push_back({.groups = {free[a], free[b], free[c]}});
    }
  }
  constexpr std::size_t max_groups_for_cubes = 10;
  if (free.size() <= max_groups_for_cubes) squares.insert(squares.end(), cubes.begin(), cubes.end());
  return squares;
}

DataColumn term_column(const LogTerm& term, const std::vector<double>& references,
                       const LogSamples& samples) {
  DataColumn column(samples.response.size(), 1);
  for (const std::size_t g : term.groups) {
    const double centre = std::log(references[g]);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] *= samples.groups[g][i] - centre;
  }
  return column;
}

// A law that has its terms or its break, but no coefficients yet.
std::optional<PowerLaw> choose_shape(const RegressionModel& model, const LogSamples& samples) {
  PowerLaw shape;
  if (model.form == FitForm::power) return shape;
  // A knee costs little to try, and its place is a fitted value that more rows make better.
  const std::size_t rows = model.form == FitForm::two_branch ? 25 * max_search_rows : max_search_rows;
  LogSamples searched = pick_rows(samples, shuffled_rows(samples.response.size(), rows));
  const LinearProblem problem = linear_problem(model, searched);
  if (solve_least_squares(problem.x, problem.y).dependent_column) return std::nullopt;
  if (model.form == FitForm::two_branch) {
    const std::optional<double> knee = find_knee(problem.x, searched.groups[model.break_group], problem.y);
    if (!knee) return std::nullopt;
    shape.branch = {.group = model.break_group, .at = std::exp(*knee)};
    return shape;
  }
  const std::vector<double> references = reference_values(samples);
  const std::vector<LogTerm> candidates = candidate_terms(problem.free);
  DataColumns columns;
  for (const LogTerm& term : candidates) columns.push_back(term_column(term, references, searched));
  for (const std::size_t c : select_columns(problem.x, columns, problem.y))
    shape.terms.push_back(candidates[c]);
  if (!shape.terms.empty()) shape.references = references;
  return shape;
}

struct SolvedLaw {
  PowerLaw law;
  LinearProblem problem;  // with the columns of the terms or of the break at the end
  LeastSquares solution;
};

std::optional<SolvedLaw> solve_law(const RegressionModel& model, const LogSamples& samples) {
  std::optional<PowerLaw> law = choose_shape(model, samples);
  if (!law) return std::nullopt;
  LinearProblem problem = linear_problem(model, samples);
  for (const LogTerm& term : law->terms) problem.x.push_back(term_column(term, law->references, samples));
  if (law->branch) {
    problem.x.push_back(hinge_column(samples.groups[model.break_group], std::log(law->branch->at)));
  }
  LeastSquares solution = solve_least_squares(problem.x, problem.y);
  if (solution.dependent_column) return std::nullopt;

  auto next = solution.coefficients.begin();
  law->coefficient = std::exp(*next++);
  for (const RegressionGroup& group : model.groups) {
    law->exponents.push_back(group.fixed_exponent ? *group.fixed_exponent : *next++);
  }
  for (LogTerm& term : law->terms) term.coefficient = *next++;
  if (law->branch) law->branch->exponent_above = law->exponents[model.break_group] + *next;
  return SolvedLaw{std::move(*law), std::move(problem), std::move(solution)};
}

// Half-widths of the intervals of the columns of `x`, for a fit with these residuals.
std::vector<double> half_widths(const DataColumns& x, const DataColumn& residuals) {
  const LeastSquares solved = solve_least_squares(x, residuals);
  const std::size_t freedom = residuals.size() - x.size();
  const double scale =
      student_t_95(freedom) * std::sqrt(inner_product(residuals, residuals) / static_cast<double>(freedom));
  std::vector<double> widths;
  for (std::size_t j = 0; j < solved.coefficients.size(); ++j) {
    widths.push_back(scale * std::sqrt(solved.variance_factor(j)));
  }
  return widths;
}

// Rewrites the two-branch columns as the derivatives by exponent below, exponent above and knee.
void linearise_about_break(const RegressionModel& model, LinearProblem& problem) {
  const DataColumn hinge = problem.x.back();
  const auto free = std::ranges::find(problem.free, model.break_group);
  if (free != problem.free.end()) add_multiple(problem.x[1 + (free - problem.free.begin())], -1, hinge);
  DataColumn step = hinge;
  for (double& value : step) value = value > 0 ? 1 : 0;
  problem.x.push_back(step);
}

void add_intervals(const RegressionModel& model, SolvedLaw& solved, const LogSamples& samples,
                   Regression& fit) {
  const PowerLaw& law = solved.law;
  if (law.branch) linearise_about_break(model, solved.problem);
  const std::vector<double> widths = half_widths(solved.problem.x, solved.solution.residuals);
  if (widths.empty())
    throw InputError(model.place, "break_not_located"_code,
                     {{"group", model.groups[model.break_group].name}});
  auto width = widths.begin();
  const auto around = [](double value, double half) { return Interval{value - half, value + half}; };
  fit.intervals.coefficient = {law.coefficient * std::exp(-*width), law.coefficient * std::exp(*width)};
  ++width;
  for (std::size_t g = 0; g < model.groups.size(); ++g) {
    fit.intervals.exponents.push_back(
        around(law.exponents[g], model.groups[g].fixed_exponent ? 0 : *width++));
  }
  for (const LogTerm& term : law.terms) fit.intervals.terms.push_back(around(term.coefficient, *width++));
  if (!law.branch) return;

  const double above_width = *width++;
  fit.intervals.exponent_above = around(law.branch->exponent_above, above_width);
  const Interval below = fit.intervals.exponents[model.break_group];
  const double change = std::abs(law.branch->exponent_above - law.exponents[model.break_group]);
  const Interval knee = around(std::log(law.branch->at), *width / std::max(change, 1e-12));
  const auto [lowest, highest] = std::ranges::minmax(samples.groups[model.break_group]);
  fit.intervals.branch_at = {std::exp(std::max(knee.low, lowest)), std::exp(std::min(knee.high, highest))};
  if (change <= above_width + (below.high - below.low) / 2 + 1e-6) {
    fit.warnings.emplace_back("branches_alike"_code);
  }
}

// A linear fit gives each left-out error without refitting: the residual over (1 - leverage).
DataColumn leave_one_out_errors(const SolvedLaw& solved) {
  const DataColumn leverage = leverages(orthonormal_basis(solved.problem.x, solved.solution));
  DataColumn errors;
  for (std::size_t i = 0; i < leverage.size(); ++i) {
    if (leverage[i] < 1 - 1e-6) errors.push_back(-solved.solution.residuals[i] / (1 - leverage[i]));
  }
  return errors;
}

void find_far_points(const SolvedLaw& solved, Regression& fit) {
  const double least_notable = std::log(1.15);  // a smooth law may miss exact data by less
  const LinearProblem& problem = solved.problem;
  DataColumn ratios(problem.y.size());
  add_multiple(ratios, -1, solved.solution.residuals);
  fit.far_points = grossly_off(ratios);
  const Outliers outliers = find_outliers(problem.x, problem.y, solved.solution);
  if (outliers.rows.empty()) return;
  std::ranges::transform(problem.y, ratios.begin(), std::negate());
  for (std::size_t j = 0; j < problem.x.size(); ++j)
    add_multiple(ratios, outliers.coefficients[j], problem.x[j]);
  std::map<std::size_t, double> far = grossly_off(ratios);
  for (const std::size_t row : outliers.rows) {
    if (std::abs(ratios[row]) > least_notable) far[row] = ratios[row];
  }
  if (far.empty()) return;
  fit.far_points = far;
  fit.far_from_the_rest = true;
}

// Repeats the search for the form in every fold, or the errors would flatter it.
DataColumn fold_errors(const RegressionModel& model, const LogSamples& samples,
                       const std::vector<std::size_t>& rows, std::size_t folds) {
  DataColumn errors;
  for (std::size_t fold = 0; fold < folds; ++fold) {
    std::vector<std::size_t> kept;
    std::vector<std::size_t> held_out;
    for (std::size_t i = 0; i < rows.size(); ++i) (i % folds == fold ? held_out : kept).push_back(rows[i]);
    if (const std::optional<SolvedLaw> solved = solve_law(model, pick_rows(samples, kept))) {
      std::ranges::copy(log_ratios(solved->law, pick_rows(samples, held_out)), std::back_inserter(errors));
    }
  }
  return errors;
}

void add_cross_validation(const RegressionModel& model, const SolvedLaw& solved, const LogSamples& samples,
                          Regression& fit) {
  constexpr std::size_t max_rows_left_out_singly = 200;
  std::size_t tried = samples.response.size();
  fit.cross_validation = "leave-one-out";
  if (model.form == FitForm::power) {
    fit.cross_validated = summarise_deviations(leave_one_out_errors(solved));
  } else {
    const std::vector<std::size_t> rows = shuffled_rows(tried, max_search_rows);
    tried = rows.size();
    const std::size_t folds = tried <= max_rows_left_out_singly ? tried : 10;
    if (folds != tried) fit.cross_validation = "10-fold";
    fit.cross_validated = summarise_deviations(fold_errors(model, samples, rows, folds));
  }
  if (fit.cross_validated.points < tried) {
    fit.warnings.push_back({"points_not_cross_validated"_code,
                            {{"count", tried - fit.cross_validated.points}, {"points", tried}}});
  }
}

}  // namespace

double PowerLaw::log_value(std::span<const double> log_groups) const {
  double sum = std::log(coefficient);
  for (std::size_t g = 0; g < exponents.size(); ++g) sum += exponents[g] * log_groups[g];
  for (const LogTerm& term : terms) {
    double product = term.coefficient;
    for (const std::size_t g : term.groups) product *= log_groups[g] - std::log(references[g]);
    sum += product;
  }
  if (branch) {
    const double beyond = std::max(0.0, log_groups[branch->group] - std::log(branch->at));
    sum += (branch->exponent_above - exponents[branch->group]) * beyond;
  }
  return sum;
}

double PowerLaw::coefficient_above() const {
  if (!branch) return coefficient;
  return coefficient * std::pow(branch->at, exponents[branch->group] - branch->exponent_above);
}

Deviations summarise_deviations(std::span<const double> log_ratios) {
  Deviations summary{.points = log_ratios.size()};
  if (log_ratios.empty()) return summary;
  for (const double log_ratio : log_ratios) {
    const double deviation = std::expm1(log_ratio);
    const double size = std::abs(deviation);
    summary.mean += size;
    summary.max = std::max(summary.max, size);
    summary.rms += size * size;
    summary.bias += deviation;
    summary.within_5_percent += size <= 0.05 ? 1 : 0;
    summary.within_10_percent += size <= 0.10 ? 1 : 0;
    summary.within_15_percent += size <= 0.15 ? 1 : 0;
  }
  for (double* sum : {&summary.mean, &summary.rms, &summary.bias, &summary.within_5_percent,
                      &summary.within_10_percent, &summary.within_15_percent}) {
    *sum /= static_cast<double>(summary.points);
  }
  summary.rms = std::sqrt(summary.rms);
  return summary;
}

DataColumn log_ratios(const PowerLaw& law, const LogSamples& samples) {
  DataColumn ratios(samples.response.size());
  std::vector<double> groups(samples.groups.size());
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    for (std::size_t g = 0; g < groups.size(); ++g) groups[g] = samples.groups[g][i];
    ratios[i] = law.log_value(groups) - samples.response[i];
  }
  return ratios;
}

std::map<std::size_t, double> grossly_off(const DataColumn& ratios) {
  std::map<std::size_t, double> far;
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    if (std::abs(ratios[i]) > std::log(1.5)) far[i] = ratios[i];
  }
  return far;
}

Regression regress(const RegressionModel& model, const LogSamples& samples) {
  Regression fit;
  fit.warnings = check_design(model, linear_problem(model, samples));
  std::optional<SolvedLaw> solved = solve_law(model, samples);
  if (!solved && model.form == FitForm::two_branch)
    throw InputError(model.place, "too_few_values_for_break"_code,
                     {{"group", model.groups[model.break_group].name}});
  if (!solved) throw InputError(model.place, "too_few_rows_for_form"_code);
  if (!std::isnormal(solved->law.coefficient)) throw InputError(model.place, "coefficient_overflows"_code);
  fit.law = solved->law;
  fit.fitted = summarise_deviations(log_ratios(fit.law, samples));
  add_cross_validation(model, *solved, samples, fit);
  find_far_points(*solved, fit);
  add_intervals(model, *solved, samples, fit);
  return fit;
}

}  // namespace finflow
