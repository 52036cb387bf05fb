#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <nlohmann/json.hpp>
#include <system_error>

#include "api/request.hpp"
#include "api/run/result_json.hpp"
#include "base/io/atomic_file.hpp"
#include "templates.hpp"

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

}  // namespace

Answer init(const InitRequest& request, const Listener& listener) {
  const std::string& kind = request.kind;
  if (kind != "case" && kind != "study") {
    throw InputError({}, "init writes a case or a study, not " + kind,
                     "say which, then the file, as in: finflow init case coil.toml");
  }
  const bool is_case = kind == "case";
  const std::string file = request.file.empty() ? kind + ".toml" : request.file;
  write_new_file(file, is_case ? case_template : study_template);
  return deliver(listener, {.json = json_text({{"kind", kind}, {"file", file}}),
                            .summary = "Wrote " + file + ". Edit it, then give it to `finflow " +
                                       (is_case ? "run" : "sweep") + "`.\n"});
}

}  // namespace finflow
