#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <iostream>
#include <system_error>

#include "api/command.hpp"
#include "api/init/templates.hpp"
#include "base/io/atomic_file.hpp"
#include "base/units/units.hpp"

namespace finflow {
namespace {

// The name is claimed first, so that not even a file that appears at the same moment is replaced.
void write_new_file(const std::string& file, std::string_view contents) {
  const int claim = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  if (claim < 0) {
    const int cause = errno;
    throw cause == EEXIST
        ? InputError({.file = file}, "exists already, and is left as it is", "give another file name")
        : InputError({.file = file}, "cannot be created: " + std::generic_category().message(cause),
                     "name a file in a folder that you can write to");
  }
  close(claim);
  try {
    write_file_atomically(file, contents);
  } catch (const std::exception&) {
    unlink(file.c_str());
    throw;
  }
}

ExitStatus write_starting_file(const Arguments& arguments) {
  const std::string kind = arguments.value_or("KIND", "case");
  if (kind != "case" && kind != "study") {
    throw InputError({}, "init writes a case or a study, not " + kind,
                     "say which, then the file, as in: finflow init case coil.toml");
  }
  const bool is_case = kind == "case";
  const std::string file = arguments.value_or("FILE", kind + ".toml");
  write_new_file(file, is_case ? case_template() : study_template());
  std::cout << "Wrote " << file << ". Edit it, then give it to `finflow " << (is_case ? "run" : "sweep")
            << "`.\n";
  return ExitStatus::done;
}

}  // namespace

Command init_command() {
  return {.name = "init",
          .summary = "Write a commented case or study to start from",
          .options = {positional("KIND", "case (the default) or study"),
                      positional("FILE", "The file to write, which must not exist (default: KIND.toml)")},
          .run = write_starting_file};
}

}  // namespace finflow
