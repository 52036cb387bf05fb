#pragma once

#include <optional>
#include <string>
#include <vector>

#include "correlations/fit/table_fit.hpp"

namespace finflow {

// Words that the user wrote, and where.
struct PlacedText {
  std::string text;
  Place place;
};

// What to fit, from the command line or from a study file.
struct FitPlan {
  std::string name = "correlation";  // of the files
  std::vector<Expression> responses{};
  std::vector<Expression> groups{};  // none: the inputs that vary
  FitForm form = FitForm::power;
  std::vector<std::pair<PlacedText, double>> fixed_exponents{};
  std::optional<PlacedText> break_group{};  // by default the first
  RowChoice rows{};
  Place place{};                          // of the [[fit]] table
  std::optional<PlacedText> re_length{};  // in the data's Re and Nu, if finflow did not write them
};

// Reads "a, b*c". Throws InputError.
std::vector<Expression> parse_expression_list(const PlacedText& list);

// Of the word among `words`, in any letter case. Throws InputError.
std::size_t word_position(const PlacedText& word, const std::vector<std::string>& words);

// Reads "re=0.6". Throws InputError.
std::pair<PlacedText, double> parse_fixed_exponent(const PlacedText& setting);

// Refuses a name that would not be one plain file in the output folder.
std::string checked_file_stem(const PlacedText& name);

// The exponents and the break, matched to `groups`. Throws InputError.
RegressionModel regression_model(const FitPlan& plan, const std::vector<Expression>& groups);

// Any unit that a case file takes, for a column of unknown kind.
UnitLookup units_for_column(const CsvColumn& column);

// One fit for each response.
std::vector<TableFit> run_fit_plan(const FitPlan& plan, const CsvTable& table);

// The laws of `correlation` for the plan's responses, or else all, each against the rows of the table.
std::vector<TableFit> test_fit_plan(const FitPlan& plan, const FittedCorrelation& correlation,
                                    const CsvTable& table);

}  // namespace finflow
