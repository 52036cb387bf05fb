#pragma once

#include <filesystem>
#include <string>

namespace finflow::app {

// A results folder that exists, is writable, and is this process's alone for the object's lifetime.
// The system drops the lock when the process dies, so a killed run never blocks the next.
class OutputFolder {
 public:
  // Throws InputError.
  explicit OutputFolder(const std::filesystem::path& folder, const std::string& lock_name = ".lock");
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

 private:
  int lock_ = -1;
};

// out/NAME for the input file NAME.toml.
std::filesystem::path default_output_folder(const std::filesystem::path& input);

}  // namespace finflow::app
