#pragma once

#include <array>
#include <utility>

#include "validation/suite/coils.hpp"

namespace finflow::validation {

// Gathers comparisons of heat transfer and friction with one source into rows, their mean deviations, and a
// chart of deviation against Re.
class Comparison {
 public:
  using Figures = std::array<double, 2>;  // heat transfer, then friction

  explicit Comparison(std::string source, std::array<std::string, 2> symbols = {"Nu", "f"},
                      Origin origin = Origin::publication)
      : source_(std::move(source)), symbols_(std::move(symbols)), origin_(origin) {}

  // A reference that is NaN is left out.
  void add(const std::string& name, double reynolds, const Figures& references, const Figures& results,
           const std::string& note, bool in_time = false);

  // Nu, and f with or without the end losses as the source has it, against a published correlation. Also
  // the heat rate with tubes at one temperature, unless the coil is endless.
  void add_correlated(const char* correlation, const std::string& name, const Case& coil,
                      const CoilAnswer& answer);

  void report(Findings& findings, Chart& chart) const;

 private:
  void add_row(const std::string& name, double reference, double result, const std::string& note,
               const std::string& figure, bool in_time);

  std::string source_;
  std::array<std::string, 2> symbols_;
  Origin origin_;
  std::vector<Check> rows_;
  std::array<Polyline, 2> percent_;
};

// The findings of one group; `name` is that of its plot.
Findings findings_of(const std::vector<const Comparison*>& comparisons, const std::string& name,
                     const std::string& title);

}  // namespace finflow::validation
