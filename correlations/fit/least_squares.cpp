#include "correlations/fit/least_squares.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

namespace finflow {
namespace {

constexpr double no_score = std::numeric_limits<double>::infinity();

void remove_components(DataColumn& column, const DataColumns& basis) {
  for (const DataColumn& direction : basis)
    add_multiple(column, -inner_product(column, direction), direction);
}

// A fit, held so that the effect of one column more or less costs a single pass over the rows.
struct SelectionState {
  DataColumns basis;
  DataColumns inverse_r;
  DataColumn residuals;
  DataColumn leverage;

  SelectionState(const DataColumns& x, const DataColumn& y) {
    LeastSquares solved = solve_least_squares(x, y);
    if (solved.dependent_column) return;
    basis = orthonormal_basis(x, solved);
    leverage = leverages(basis);
    residuals = std::move(solved.residuals);
    inverse_r = std::move(solved.inverse_r);
  }

  // 2 n ln(sum of the leave-one-out errors) once the span gains (+1) or loses (-1) `direction`. Their
  // magnitudes are summed, since in their squares a few rough rows would hide a trend in all the rest.
  [[nodiscard]] double score_after(double sign, const DataColumn& direction, const DataColumn& y) const {
    const double weight = sign == 0 ? 0 : sign / inner_product(direction, direction);
    const double step = weight * inner_product(direction, y);
    constexpr double round_off = 1e-9;
    constexpr double greatest_leverage = 0.98;  // a term that one row all but decides cannot be validated
    double sum = round_off * static_cast<double>(y.size());
    for (std::size_t i = 0; i < y.size(); ++i) {
      const double changed = leverage[i] + weight * direction[i] * direction[i];
      if (changed > std::max(greatest_leverage, leverage[i] + 0.1 * (1 - leverage[i]) + 1e-6))
        return no_score;
      if (changed < 1 - 1e-6) sum += std::abs(residuals[i] - step * direction[i]) / (1 - changed);
    }
    return 2 * static_cast<double>(y.size()) * std::log(sum);
  }

  [[nodiscard]] double score(const DataColumn& y) const { return score_after(0, y, y); }

  // The direction that only column j adds to the span.
  [[nodiscard]] DataColumn own_direction(std::size_t j) const {
    DataColumn direction(residuals.size());
    for (std::size_t k = j; k < basis.size(); ++k) add_multiple(direction, inverse_r[k][j], basis[k]);
    return direction;
  }

  void add(DataColumn direction) {
    const double length = std::sqrt(inner_product(direction, direction));
    for (double& value : direction) value /= length;
    add_multiple(residuals, -inner_product(residuals, direction), direction);
    for (std::size_t i = 0; i < direction.size(); ++i) leverage[i] += direction[i] * direction[i];
    basis.push_back(std::move(direction));
  }
};

// Adds the best candidate again and again, and keeps the best leading part of that path.
std::vector<std::size_t> select_forwards(SelectionState state, const DataColumns& candidates,
                                         const DataColumn& y, double price) {
  constexpr std::size_t max_terms = 40;
  constexpr std::size_t patience = 6;
  DataColumns unexplained = candidates;
  for (DataColumn& column : unexplained) remove_components(column, state.basis);

  std::vector<std::size_t> path;
  std::size_t best_length = 0;
  double best_score = state.score(y);
  while (path.size() < std::min(max_terms, best_length + patience) && 2 * state.basis.size() < y.size()) {
    std::size_t next = 0;
    double next_score = no_score;
    for (std::size_t c = 0; c < candidates.size(); ++c) {
      // Also rules out the square of a group that has only two levels, scattered by rounding.
      const bool is_new =
          inner_product(unexplained[c], unexplained[c]) > 1e-5 * inner_product(candidates[c], candidates[c]);
      const double score = is_new ? state.score_after(1, unexplained[c], y) : no_score;
      if (score < next_score - 1e-6) {  // a tie goes to the earlier, simpler candidate
        next = c;
        next_score = score;
      }
    }
    if (next_score == no_score) break;
    path.push_back(next);
    state.add(unexplained[next]);
    const DataColumns added{state.basis.back()};
    for (DataColumn& column : unexplained) remove_components(column, added);
    if (const double total = next_score + price * static_cast<double>(path.size()); total < best_score) {
      best_score = total;
      best_length = path.size();
    }
  }
  path.resize(best_length);
  return path;
}

}  // namespace

double LeastSquares::variance_factor(std::size_t j) const {
  double sum = 0;
  for (const DataColumn& column : inverse_r) sum += column[j] * column[j];
  return sum;
}

LeastSquares solve_least_squares(const DataColumns& x, const DataColumn& y) {
  // With y as a last column, the factorisation leaves Q'y beside R.
  const auto rows = static_cast<Eigen::Index>(y.size());
  const auto count = static_cast<Eigen::Index>(x.size());
  Eigen::MatrixXd matrix(rows, count + 1);
  for (Eigen::Index j = 0; j <= count; ++j) std::ranges::copy(j < count ? x[j] : y, matrix.col(j).data());
  const Eigen::HouseholderQR<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix);

  LeastSquares solved;
  constexpr double least_independent_share = 1e-6;
  for (Eigen::Index j = 0; j < count; ++j) {
    if (j >= rows ||
        std::abs(matrix(j, j)) <= least_independent_share * std::sqrt(inner_product(x[j], x[j]))) {
      solved.dependent_column = j;
      return solved;
    }
  }
  // One solve gives the inverse of R, and the coefficients as a last column.
  Eigen::MatrixXd solutions = Eigen::MatrixXd::Identity(count, count + 1);
  solutions.col(count) = matrix.col(count).head(count);
  matrix.topLeftCorner(count, count).triangularView<Eigen::Upper>().solveInPlace(solutions);
  solved.residuals = y;
  for (Eigen::Index j = 0; j < count; ++j) {
    solved.coefficients.push_back(solutions(j, count));
    solved.inverse_r.emplace_back(solutions.col(j).begin(), solutions.col(j).end());
    add_multiple(solved.residuals, -solutions(j, count), x[j]);
  }
  return solved;
}

DataColumns orthonormal_basis(const DataColumns& x, const LeastSquares& solved) {
  DataColumns basis(x.size(), DataColumn(solved.residuals.size()));
  for (std::size_t j = 0; j < x.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) add_multiple(basis[j], solved.inverse_r[j][i], x[i]);
  }
  return basis;
}

DataColumn leverages(const DataColumns& basis) {
  DataColumn leverage(basis.front().size());
  for (const DataColumn& column : basis) {
    for (std::size_t i = 0; i < column.size(); ++i) leverage[i] += column[i] * column[i];
  }
  return leverage;
}

double inner_product(const DataColumn& a, const DataColumn& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(DataColumn& a, double factor, const DataColumn& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
}

double student_t_95(std::size_t degrees_of_freedom) { return student_t(degrees_of_freedom, 0.05); }

double student_t(std::size_t degrees_of_freedom, double risk) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const boost::math::students_t_distribution<double, InDoubles> t(static_cast<double>(degrees_of_freedom));
  return quantile(t, 1 - risk / 2);
}

std::vector<std::size_t> select_columns(const DataColumns& base, const DataColumns& candidates,
                                        const DataColumn& y) {
  // The best of m useless candidates gains about 2 ln m by chance (Foster and George 1994).
  const double price = 2 * std::log(static_cast<double>(candidates.size() + 1));
  std::vector<std::size_t> chosen = select_forwards({base, y}, candidates, y, price);
  while (!chosen.empty()) {
    DataColumns x = base;
    for (const std::size_t c : chosen) x.push_back(candidates[c]);
    const SelectionState state(x, y);
    std::vector<double> scores;
    for (std::size_t j = base.size(); j < state.basis.size(); ++j) {
      scores.push_back(state.score_after(-1, state.own_direction(j), y));
    }
    if (scores.empty()) {  // numerically dependent after all
      chosen.pop_back();
      continue;
    }
    const auto least_missed = std::ranges::min_element(scores);
    if (*least_missed > state.score(y) + price) break;
    chosen.erase(chosen.begin() + (least_missed - scores.begin()));
  }
  std::ranges::sort(chosen);
  return chosen;
}

DataColumn hinge_column(const DataColumn& x, double knee) {
  DataColumn hinge = x;
  for (double& value : hinge) value = std::max(0.0, value - knee);
  return hinge;
}

std::optional<double> find_knee(const DataColumns& base, const DataColumn& x, const DataColumn& y) {
  DataColumn levels = x;
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end(), [](double a, double b) { return b - a < 1e-6; }),
               levels.end());
  if (levels.size() < 4) return std::nullopt;
  const SelectionState state(base, y);
  const auto change_in_squares = [&](double knee) {
    DataColumn hinge = hinge_column(x, knee);
    const double whole = inner_product(hinge, hinge);
    remove_components(hinge, state.basis);
    const double left = inner_product(hinge, hinge);
    return left > 1e-10 * whole ? -std::pow(inner_product(hinge, state.residuals), 2) / left : 0.0;
  };

  // The sum of squares has a kink at every level, so each stretch between levels is searched alone.
  constexpr std::size_t max_stretches = 40;
  const std::size_t gaps = levels.size() - 3;
  const std::size_t stretches = std::min(gaps, max_stretches);
  std::optional<std::pair<double, double>> best;
  for (std::size_t s = 0; s < stretches; ++s) {
    std::uintmax_t evaluations = 60;
    const auto found =
        boost::math::tools::brent_find_minima(change_in_squares, levels[1 + s * gaps / stretches],
                                              levels[1 + (s + 1) * gaps / stretches], 26, evaluations);
    if (!best || found.second < best->second) best = found;
  }
  return best ? std::optional(best->first) : std::nullopt;
}

}  // namespace finflow
