// Each file app/commands/NAME.cpp defines `Command NAME_command()` in finflow. The build finds it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "api/finflow.hpp"

namespace finflow {

struct Option {
  enum class Kind { flag, single, repeated };

  std::string names;  // "--json" or "-o,--output"; without dashes, a positional argument
  std::string help;
  Kind kind = Kind::flag;
  std::string placeholder{};  // stands for the value in the help
  bool required = false;
  // Values for a shell to offer. A placeholder also tells it of them: "a|b", "DIR", or one that ends in
  // "FILE".
  std::vector<std::string> (*words)() = nullptr;
};

Option flag(std::string names, std::string help);
Option option(std::string names, std::string placeholder, std::string help);
Option repeated(std::string names, std::string placeholder, std::string help);
Option positional(std::string name, std::string help);  // optional unless wrapped in required()
Option required(Option option);
Option offering(std::vector<std::string> (*words)(), Option option);

// Options that mean the same in every command.
Option set_option();                                   // --set
Option json_option();                                  // --json
Option output_option(const std::string& default_dir);  // --output
Option accuracy_option();                              // --accuracy
Option threads_option();                               // --threads
Option coil_file_option();                             // FILE
Option with_option();                                  // --with
Option vary_option();                                  // --vary
Option units_option();                                 // --units
Option sheet_option();                                 // --sheet

// What the user typed. Options go by their last name, as in "--output" or "CASE".
struct Arguments {
  std::map<std::string, std::vector<std::string>> given;  // holds every declared option
  std::vector<std::string> petsc_options;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] const std::vector<std::string>& values(const std::string& name) const;
  // Refuses an empty value, which the library would take for none.
  [[nodiscard]] std::string value(const std::string& name, const std::string& fallback = "") const;
  [[nodiscard]] std::optional<double> number(const std::string& name) const;
  [[nodiscard]] std::optional<int> integer(const std::string& name, int least, int most) const;

  [[nodiscard]] Input input(const std::string& name) const;  // that file, with --set and --accuracy
  [[nodiscard]] Resources resources() const;                 // --threads and PETSc's options, on all ranks
};

// `run` may throw: InputError gives exit status 2 and anything else 1, with the message on standard error.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::function<ExitStatus(const Arguments&)> run;
  bool takes_petsc_options = false;  // words such as -log_view. Such a command shares its work among ranks
};

std::vector<Command> all_commands();

}  // namespace finflow
