#include "base/io/atomic_file.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

namespace finflow {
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

std::string partial_name(const std::filesystem::path& file) {
  return file.string() + "." + std::to_string(getpid()) + ".partial";
}

[[noreturn]] void fail_to_write(const std::filesystem::path& file, int cause = errno) {
  throw Error("cannot_write_file"_code,
              {{"file", file.string()}, {"reason", std::generic_category().message(cause)}});
}

}  // namespace

StagedFiles::~StagedFiles() {
  for (const std::filesystem::path& file : files_) unlink(partial_name(file).c_str());
}

void StagedFiles::add(const std::filesystem::path& file, std::string_view contents) {
  if (std::ranges::find(files_, file) == files_.end()) files_.push_back(file);
  if (!write_and_sync(partial_name(file), contents)) fail_to_write(file);
}

void StagedFiles::add_main(const std::filesystem::path& file, std::string_view contents) {
  if (std::filesystem::exists(file)) {
    add(file, contents);
  } else {
    write_file_atomically(file, contents);
  }
}

void StagedFiles::publish() {
  for (; !files_.empty(); files_.pop_back()) {
    if (std::rename(partial_name(files_.back()).c_str(), files_.back().c_str()) != 0)
      fail_to_write(files_.back());
  }
}

void write_file_durably(const std::filesystem::path& file, std::string_view contents) {
  if (write_and_sync(file, contents)) return;
  const int cause = errno;
  unlink(file.c_str());
  fail_to_write(file, cause);
}

void write_file_atomically(const std::filesystem::path& file, std::string_view contents) {
  StagedFiles staged;
  staged.add(file, contents);
  staged.publish();
}

}  // namespace finflow
