#pragma once

#include <filesystem>
#include <string>

namespace finflow {

// A results folder that exists, is writable, and is locked for the object's lifetime.
// The system drops the lock when the process dies, so a killed run never blocks the next.
class OutputFolder {
 public:
  enum class Use {
    alone,
    shared,   // with others that share it, as the shards of a sweep do
    in_turn,  // alone, after waiting for whoever has it
  };

  // Throws InputError.
  explicit OutputFolder(const std::filesystem::path& folder, const std::string& lock_name = ".lock",
                        Use use = Use::alone);
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

 private:
  int lock_ = -1;
};

// An empty file that shows, by existing for the object's lifetime, that results can be written to a folder.
class ProbeFile {
 public:
  // Throws InputError.
  ProbeFile(const std::filesystem::path& folder, const std::string& name);
  ~ProbeFile();
  ProbeFile(const ProbeFile&) = delete;
  ProbeFile& operator=(const ProbeFile&) = delete;

 private:
  std::filesystem::path file_;
};

// out/NAME for the input file NAME.toml.
std::filesystem::path default_output_folder(const std::filesystem::path& input);

}  // namespace finflow
