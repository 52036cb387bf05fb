#include "app/cli/command.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "input/source/correlation_source.hpp"
#include "api/request.hpp"
#include "base/units/units.hpp"

namespace finflow {

Option flag(std::string names, std::string help) { return {std::move(names), std::move(help)}; }

Option option(std::string names, std::string placeholder, std::string help) {
  return {std::move(names), std::move(help), Option::Kind::single, std::move(placeholder)};
}

Option repeated(std::string names, std::string placeholder, std::string help) {
  return {std::move(names), std::move(help), Option::Kind::repeated, std::move(placeholder)};
}

Option positional(std::string name, std::string help) { return option(std::move(name), "", std::move(help)); }

Option required(Option option) {
  option.required = true;
  return option;
}

Option offering(std::vector<std::string> (*words)(), Option option) {
  option.words = words;
  return option;
}

Option set_option() { return repeated("--set", "KEY=VALUE", "Override a key of the file; may be repeated"); }

Option json_option() { return flag("--json", "Print the result as one JSON value"); }

Option output_option(const std::string& default_dir) {
  return option("-o,--output", "DIR", "Folder for the results (default: " + default_dir + ")");
}

Option accuracy_option() {
  return option("--accuracy", "PERCENT", "Refine the grid until Nu and f are within this, as in 1%");
}

Option threads_option() {
  return option("--threads", "N", "Threads on each rank (default: the cores that are free for it)");
}

Option coil_file_option() { return required(positional("FILE", "The coil file (TOML)")); }

Option with_option() {
  const auto published = [] {
    std::vector<std::string> names;
    for (const SurfaceCorrelation& law : catalogue()) names.push_back(law.name);
    return names;
  };
  return offering(published,
                  repeated("--with", "NAME-or-FILE",
                           "A published correlation, a fitted file, or a run's or a curve's folder"));
}

Option vary_option() {
  return option("--vary", "KEY=FROM:TO:COUNT", "Give a curve over this key, by default in out/NAME-curve");
}

Option sheet_option() {
  return option("--sheet", "SHEET", "Of an .xlsx workbook: a name, or a number from 1 (default: the first)");
}

Option units_option() {
  return option("--units", "si|us", "For the terminal, the reports and an extra CSV (default: si)");
}

bool Arguments::has(const std::string& name) const { return !values(name).empty(); }

const std::vector<std::string>& Arguments::values(const std::string& name) const {
  const auto found = given.find(name);
  if (found == given.end()) {
    throw std::logic_error("the command declares no option " + name);
  }
  return found->second;
}

std::string Arguments::value(const std::string& name, const std::string& fallback) const {
  if (!has(name)) return fallback;
  if (values(name).back().empty()) throw InputError({.key = name}, "is empty", "give a value");
  return values(name).back();
}

std::optional<double> Arguments::number(const std::string& name) const {
  if (!has(name)) {
    return std::nullopt;
  }
  return parse_quantity(value(name), Quantity::dimensionless, {.key = name});
}

std::optional<int> Arguments::integer(const std::string& name, int least, int most) const {
  const auto real = number(name);
  if (!real) {
    return std::nullopt;
  }
  if (*real != std::floor(*real) || *real < least || *real > most) {
    throw InputError({.key = name}, fmt::format("must be a whole number from {} to {}, but is {}", least,
                                                most, value(name)));
  }
  return static_cast<int>(*real);
}

Input Arguments::input(const std::string& name) const {
  Input input{.file = value(name), .overrides = values("--set")};
  if (given.contains("--accuracy") && has("--accuracy"))
    input.overrides.push_back("numerics.accuracy=" + value("--accuracy"));
  return input;
}

Resources Arguments::resources() const {
  return {.threads = integer("--threads", 1, max_threads_per_rank).value_or(0),
          .all_ranks = true,
          .petsc_options = petsc_options};
}

}  // namespace finflow
