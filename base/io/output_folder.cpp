#include "base/io/output_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/diagnostic/error.hpp"

namespace finflow {
namespace {

[[noreturn]] void refuse_folder(const std::filesystem::path& folder, const std::error_code& cause) {
  throw InputError({.file = folder.string()}, "cannot_write_folder"_code, {{"reason", cause.message()}});
}

}  // namespace

OutputFolder::OutputFolder(const std::filesystem::path& folder, const std::string& lock_name, Use use) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK | X_OK) == 0) {
    lock_ = open((folder / lock_name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
  }
  if (lock_ < 0) refuse_folder(folder, error ? error : std::error_code(errno, std::generic_category()));
  const int operation = (use == Use::shared ? LOCK_SH : LOCK_EX) | (use == Use::in_turn ? 0 : LOCK_NB);
  // Any other error means a file system without locks, where the run goes ahead unguarded.
  if (flock(lock_, operation) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw InputError({.file = folder.string()}, "folder_in_use"_code);
  }
}

OutputFolder::~OutputFolder() { close(lock_); }

ProbeFile::ProbeFile(const std::filesystem::path& folder, const std::string& name) : file_(folder / name) {
  const int descriptor = open(file_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, DEFFILEMODE);
  if (descriptor < 0) refuse_folder(folder, {errno, std::generic_category()});
  close(descriptor);
}

ProbeFile::~ProbeFile() { unlink(file_.c_str()); }

std::filesystem::path default_output_folder(const std::filesystem::path& input) {
  return "out" / input.stem();
}

}  // namespace finflow
