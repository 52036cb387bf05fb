// The commands and their options as data. The program's parser, help, manual page and completion follow from
// it, and so do the arguments of the Python functions.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "api/finflow.hpp"

namespace finflow {

// What the user gave. Options go by their last name, as in "--output" or "CASE".
struct Arguments {
  std::map<std::string, std::vector<std::string>> given{};  // a flag that is on has a value
  std::vector<std::string> petsc_options{};
  bool to_program = true;  // it has default folders for its results, and shares its work among ranks

  [[nodiscard]] bool has(const std::string& name) const { return !values(name).empty(); }
  [[nodiscard]] const std::vector<std::string>& values(const std::string& name) const;
  // Empty if not given. Refuses an empty value, which a request would take for none.
  [[nodiscard]] std::string value(const std::string& name) const;
  [[nodiscard]] double number(const std::string& name) const;
  [[nodiscard]] std::optional<int> integer(const std::string& name, int least, int most) const;

  [[nodiscard]] Resources resources() const;  // --threads and PETSc's options
};

struct Option {
  enum class Kind { flag, single, repeated };
  enum class Front { both, program, python };

  std::string names;  // "--json" or "-o,--output"; without dashes, a positional argument
  std::string help;
  Kind kind = Kind::flag;
  std::string placeholder{};  // stands for the value in the help
  bool is_required = false;
  // Values for a shell to offer. A placeholder also tells it of them: "a|b", "DIR", or one that ends in
  // "FILE".
  std::vector<std::string> (*words)() = nullptr;
  Front front = Front::both;
  std::string keyword{};                          // in Python; by default grid_study for --grid-study
  std::function<void(const Arguments&)> store{};  // called if the option is given

  [[nodiscard]] std::string name() const { return names.substr(names.rfind(',') + 1); }

  Option& required();
  Option& offering(std::vector<std::string> (*offered)());
  Option& only_in(Front one);
  Option& in_python(std::string its_keyword);

  // Where the value goes: a member of a request.
  Option& into(std::string& text) { return into(text, &Arguments::value); }
  Option& into(std::vector<std::string>& texts) { return into(texts, &Arguments::values); }
  Option& into(bool& is_on) { return into(is_on, &Arguments::has); }
  Option& into(double& number) { return into(number, &Arguments::number); }
  Option& into(int& count, int most);  // from 1

 private:
  template <typename Member, typename Read>
  Option& into(Member& member, Read (Arguments::*read)(const std::string&) const) {
    store = [&member, read, key = name()](const Arguments& arguments) { member = (arguments.*read)(key); };
    return *this;
  }
};

Option flag(std::string names, std::string help);
Option option(std::string names, std::string placeholder, std::string help);
Option repeated(std::string names, std::string placeholder, std::string help);
Option positional(std::string name, std::string help, Option::Kind kind = Option::Kind::single);

Option json_option();
Option output_option(const std::string& default_folder);
Option threads_option();

// Its options fill a request that it owns, so it serves one call.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::function<Answer(const Arguments&, const Listener&)> work;  // once the options are stored
  bool takes_petsc_options = false;  // words such as -log_view. Such a command shares its work among ranks
  bool can_resume = false;           // so a signal asks it to stop, and does not end it

  // Throws as the functions of finflow.hpp do.
  [[nodiscard]] Answer call(const Arguments& arguments, const Listener& listener) const;
};

// One for each command of finflow.hpp.
std::vector<Command> library_commands();

}  // namespace finflow
