// A correlation fitted by finflow, and its file. docs/fitting.md describes the format.
#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "mesh/surface/areas.hpp"
#include "correlations/fit/expression.hpp"
#include "correlations/fit/regression.hpp"

namespace finflow {

inline constexpr int correlation_format_version = 1;

// SI values by the column names of results.csv, in lower case: "re", "fin_pitch_m".
using Variables = std::map<std::string, double>;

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

  // The length in the data's Re and Nu, if it is known: "reference" for finflow's own, "hydraulic_diameter",
  // a key of [surface], or a number in metres.
  [[nodiscard]] std::optional<std::string> re_length() const;
  // That, in words, or what is assumed without it. Empty if the law has neither Re nor Nu.
  [[nodiscard]] std::string re_length_text() const;

  [[nodiscard]] bool is_fixed(std::size_t group) const;

  // The names that the groups use, each once.
  [[nodiscard]] std::vector<std::string> variables() const;

  // Throws InputError when a variable is missing or a group is not positive.
  [[nodiscard]] double evaluate(const Variables& values) const;
};

struct FittedCorrelation {
  std::string name;
  std::vector<FittedLaw> laws;
  std::string file{};  // that it was read from

  // The first law for one of these responses, in any letter case; null if there is none.
  [[nodiscard]] const FittedLaw* find(const std::vector<std::string>& responses) const;
};

// Throws InputError for a file that is damaged, of another kind, or of a newer format.
FittedCorrelation load_correlation(const std::filesystem::path& file);
FittedCorrelation parse_correlation(const std::string& text, const std::string& file);
std::string correlation_text(const FittedCorrelation& correlation);

// One entry of the file's "fits".
nlohmann::ordered_json law_json(const FittedLaw& law);
nlohmann::ordered_json deviations_json(const Deviations& deviations);

// "power", "two-branch" and "auto", in the order of FitForm.
const std::vector<std::string>& fit_form_names();

// What a column of results.csv means, or nothing for another name.
std::optional<std::string> column_definition(const std::string& name);

struct FittedAirSide {
  std::optional<double> j;          // from a law for j or nu
  std::optional<double> f_fanning;  // from a law for f_fanning, f or f_collar; of the core alone
};

// `values` hold re, prandtl and all that the laws use. Throws as evaluate() does.
FittedAirSide predict_air_side(const FittedCorrelation& correlation, const mesh::SurfaceDimensions& surface,
                               const Variables& values);

}  // namespace finflow
