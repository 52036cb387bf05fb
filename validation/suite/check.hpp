#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"
#include "report/drawing/chart.hpp"

namespace finflow::validation {

// The result of a solve that did not converge.
inline constexpr double no_result = std::numeric_limits<double>::quiet_NaN();

// The results that pass, ends included. Without an end, a result is only reported; with NaN, none passes.
struct Band {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  std::string text{};
};

// Of a reference. The last two are measurements or fits to them, and get their bands from the record.
enum class Origin { computed, publication, data_file };

// One line of the validation table.
struct Check {
  std::string name;
  double reference = 0;
  double result = no_result;
  Band band{};
  std::string note{};
  std::string comparison{};  // the line of the summary that it counts in; see summary_table
  Origin origin = Origin::computed;
  bool in_time = false;  // a mean over eddies, which another machine does not repeat exactly

  // Relative; NaN without a result, or where the reference is zero.
  [[nodiscard]] double deviation() const;
};

Check within(std::string name, double reference, double result, double relative_tolerance);
Check between(std::string name, double reference, double result, double low, double high);
Check at_least(std::string name, double reference, double result, double low);
Check at_most(std::string name, double reference, double result, double high);

enum class Verdict { pass, fail, reported };

// A check without a result fails, even if it has no band.
Verdict verdict_of(const Check& check);

struct Plot {
  std::string name;  // of its file, without the extension
  Chart chart;
};

// What one group of cases found.
struct Findings {
  std::vector<Check> checks{};
  std::vector<Plot> plots{};
  std::optional<Diagnostic> skipped{};  // why the group, or a part of it, could not run
  std::vector<std::string> remarks{};
};

}  // namespace finflow::validation
