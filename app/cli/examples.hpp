#pragma once

#include <string>
#include <vector>

namespace finflow {

struct UsageExample {
  std::string purpose;
  std::string line;  // as typed in a shell
};

// For --help and the manual page. The empty name gives those of the program as a whole.
std::vector<UsageExample> usage_examples(const std::string& command);

}  // namespace finflow
