// A correlation fitted by finflow.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "correlations/fit/expression.hpp"
#include "correlations/fit/regression.hpp"

namespace finflow {

// SI values by the column names of results.csv, in lower case: "re", "fin_pitch_m".
using Variables = std::map<std::string, double>;

// Nothing if a name has no value.
std::optional<double> value_if_known(const Expression& expression, const Variables& values);

// Air's Prandtl number drifts by this share with temperature, to no effect on j or f.
inline constexpr double prandtl_band = 0.05;

// The span that the data covered, of a column or of a group.
struct ValidRange {
  Expression quantity;
  double min = 0;
  double max = 0;

  // Where the law holds: the span itself, but for the Prandtl number.
  [[nodiscard]] std::array<double, 2> bounds() const;
};

// The law for one response.
struct FittedLaw {
  std::string response;  // an expression; usually one column, such as "nu"
  FitForm form = FitForm::power;
  std::vector<Expression> groups;
  Regression regression;
  std::vector<ValidRange> ranges;
  std::map<std::string, std::string> conditions;  // what all rows shared: type, layout, method
  std::string data;                               // name of the table it was fitted to
  std::vector<std::size_t> fixed_groups;          // whose exponents were given

  // Of a friction factor, if the data have both pressure drops: the same law fitted to it times
  // dp_total / dp_core.
  std::optional<Regression> with_end_losses{};

  // How each name was read from a user's table. Only a fresh fit has them.
  std::vector<std::pair<std::string, Diagnostic>> columns{};

  // The length in the data's Re and Nu, if it is known: "reference" for finflow's own, "hydraulic_diameter",
  // a key of [surface], or a number in metres.
  [[nodiscard]] std::optional<std::string> re_length() const;
  // Says that, or what is assumed without it. Nothing if the law has neither Re nor Nu.
  [[nodiscard]] std::optional<Diagnostic> re_length_note() const;

  [[nodiscard]] bool is_fixed(std::size_t group) const;

  // The names that the groups use, each once.
  [[nodiscard]] std::vector<std::string> variables() const;

  // Throws InputError, naming `file`, when a variable is missing or a group is not positive.
  [[nodiscard]] double evaluate(const Variables& values, const std::string& file = "") const;
};

struct FittedCorrelation {
  std::string name;
  std::vector<FittedLaw> laws;
  std::string file{};  // that it was read from

  // The first law for one of these responses, in any letter case; null if there is none.
  [[nodiscard]] const FittedLaw* find(const std::vector<std::string>& responses) const;
};

// "power", "two-branch" and "auto", in the order of FitForm.
const std::vector<std::string>& fit_form_names();

}  // namespace finflow
