// Every function here throws an Error that names the file, and quotes the system.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "base/diagnostic/error.hpp"

namespace finflow {

// Files that belong together. All are written in full before the first replaces its earlier version, so a
// full disk leaves the earlier set whole.
class StagedFiles {
 public:
  StagedFiles() = default;
  ~StagedFiles();  // removes what was not published
  StagedFiles(const StagedFiles&) = delete;
  StagedFiles& operator=(const StagedFiles&) = delete;

  void add(const std::filesystem::path& file, std::string_view contents);

  // For the file that matters most: where it replaces nothing, it does not wait for the others.
  void add_main(const std::filesystem::path& file, std::string_view contents);

  // Renames the files into place, the first one added last.
  void publish();

 private:
  std::vector<std::filesystem::path> files_;
};

// Writes straight to `file` and waits for the disk, which is when a network file system reports a full quota.
// After a failure nothing is left of the file.
void write_file_durably(const std::filesystem::path& file, std::string_view contents);

// Replaces `file` whole or leaves it as it was.
void write_file_atomically(const std::filesystem::path& file, std::string_view contents);

}  // namespace finflow
