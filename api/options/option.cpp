#include "api/options/option.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/answer.hpp"
#include "api/request.hpp"
#include "base/io/words.hpp"
#include "base/units/units.hpp"

namespace finflow {
namespace {

Option declared(std::string names, std::string help, Option::Kind kind, std::string placeholder) {
  Option made{std::move(names), std::move(help), kind, std::move(placeholder)};
  made.keyword = lower_case(made.name().substr(made.name().find_first_not_of('-')));
  std::ranges::replace(made.keyword, '-', '_');
  return made;
}

}  // namespace

const std::vector<std::string>& Arguments::values(const std::string& name) const {
  static const std::vector<std::string> none;
  const auto found = given.find(name);
  return found == given.end() ? none : found->second;
}

std::string Arguments::value(const std::string& name) const {
  if (!has(name)) return "";
  if (values(name).back().empty()) throw InputError({.key = name}, "empty_option"_code);
  return values(name).back();
}

double Arguments::number(const std::string& name) const {
  return parse_quantity(value(name), Quantity::dimensionless, {.key = name});
}

std::optional<int> Arguments::integer(const std::string& name, int least, int most) const {
  if (!has(name)) return std::nullopt;
  const double count = number(name);
  if (count != std::floor(count) || count < least || count > most)
    throw InputError({.key = name}, "must_be_whole_number"_code,
                     {{"least", least}, {"most", most}, {"given", value(name)}});
  return static_cast<int>(count);
}

Resources Arguments::resources() const {
  return {integer("--threads", 1, max_threads_per_rank).value_or(0), to_program, petsc_options};
}

Option& Option::required() {
  is_required = true;
  return *this;
}

Option& Option::offering(std::vector<std::string> (*offered)()) {
  words = offered;
  return *this;
}

Option& Option::only_in(Front one) {
  front = one;
  return *this;
}

Option& Option::in_python(std::string its_keyword) {
  keyword = std::move(its_keyword);
  return *this;
}

Option& Option::into(int& count, int most) {
  store = [&count, most, key = name()](const Arguments& arguments) {
    count = arguments.integer(key, 1, most).value();
  };
  return *this;
}

Option flag(std::string names, std::string help) {
  return declared(std::move(names), std::move(help), Option::Kind::flag, "");
}

Option option(std::string names, std::string placeholder, std::string help) {
  return declared(std::move(names), std::move(help), Option::Kind::single, std::move(placeholder));
}

Option repeated(std::string names, std::string placeholder, std::string help) {
  return declared(std::move(names), std::move(help), Option::Kind::repeated, std::move(placeholder));
}

Option positional(std::string name, std::string help, Option::Kind kind) {
  return declared(std::move(name), std::move(help), kind, "");
}

Option json_option() {
  return flag("--json", "Print the result as one JSON value").only_in(Option::Front::program);
}

Option output_option(const std::string& default_folder) {
  return option("-o,--output", "DIR", "Folder for the results (default: " + default_folder + ")");
}

Option threads_option() {
  return option("--threads", "N", "Threads on each rank (default: the cores that are free for it)");
}

Answer Command::call(const Arguments& arguments, const Listener& listener) const try {
  for (const Option& one : options) {
    if (one.store && arguments.has(one.name())) one.store(arguments);
  }
  return work(arguments, listener);
} catch (const Error& error) {
  throw_to_caller(error);
}

}  // namespace finflow
