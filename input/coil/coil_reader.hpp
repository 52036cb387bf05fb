// The coil file that rate, size, reduce and optimize share. docs/reference/coil-file.md describes it.
#pragma once

#include <string>
#include <vector>

#include "base/input/table.hpp"
#include "base/properties/liquid.hpp"
#include "input/case/input_file.hpp"
#include "rating/coil/reduction.hpp"
#include "rating/coil/sizing.hpp"
#include "rating/optimise/design.hpp"

namespace finflow {

inline constexpr int coil_format_version = 1;

struct CoilFile {
  Table root;
  Diagnostics borrowing{};  // what it takes from a case file, and what it leaves

  // Call it after all reading: it refuses a key that has had no effect, and gives the notes on how the file
  // was read. `command` is "rate", "size", "optimize" or "reduce".
  [[nodiscard]] Diagnostics notes_after_reading(const std::string& command) const;
};

// With what it may borrow from a case file, and with the --set overrides.
CoilFile load_coil_file(const InputFile& input);

// [surface] and [coil]. Water in the tubes needs their wall.
Coil read_coil(const Table& root, bool carries_water);

// `with` takes the place of air_side.correlation. A water flow that is sought is set aside, and so is the
// file's dry air side if the caller is to simulate it.
RatingCase read_rating_case(const Table& root, const std::vector<std::string>& with = {},
                            bool seeks_water_flow = false, bool is_simulated = false);

// Notes on the keys that have changed nothing in this rating.
struct Rating;
Diagnostics idle_coil_keys(const Table& root, const RatingCase& rated, const Rating& rating);

// A fraction, or a percentage, from 0 to 1.
double read_share(const Value& value);

// The duty and the limits of [size] or [optimize].
Requirements read_requirements(const Table& table, const RatingCase& rated);

// From the table [fluid]; none for air.
std::optional<Fluid> read_gas(const Table& root);

// From the table [water]: `fluid` and `concentration`, or four constant properties. Water if it has neither.
Liquid read_liquid(const Table& table);

// Refuses one at which the liquid is frozen, or has no known properties.
double read_liquid_temperature(const Value& value, const Liquid& liquid);

// [size], [reduce] and [optimize] of a coil file.
SizedDimension read_sized_dimension(const Table& table);
SizingGoal read_sizing_goal(const Table& table, const RatingCase& rated);
ReductionRules read_reduction_rules(const Table& table);
DesignProblem read_design_problem(const Table& table, const RatingCase& reference, bool simulates = false);

}  // namespace finflow
