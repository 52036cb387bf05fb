#include "postproc/io/atomic_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

namespace finflow::postproc {
namespace {

// False with errno set. The data reach the disk first, or a power cut could keep the rename alone.
bool write_and_sync(const std::string& file, std::string_view contents) {
  std::FILE* stream = std::fopen(file.c_str(), "wb");
  if (stream == nullptr) {
    return false;
  }
  const bool written = std::fwrite(contents.data(), 1, contents.size(), stream) == contents.size() &&
                       std::fflush(stream) == 0 && fdatasync(fileno(stream)) == 0;
  return std::fclose(stream) == 0 && written;
}

}  // namespace

void write_file_atomically(const std::filesystem::path& file, std::string_view contents) {
  const std::string partial = file.string() + "." + std::to_string(getpid()) + ".partial";
  if (!write_and_sync(partial, contents) || std::rename(partial.c_str(), file.c_str()) != 0) {
    const int cause = errno;
    unlink(partial.c_str());
    throw std::system_error(cause, std::generic_category(), "cannot write " + file.string());
  }
}

}  // namespace finflow::postproc
