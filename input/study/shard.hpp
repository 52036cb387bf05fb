#pragma once

#include <string>
#include <vector>

#include "input/study/study.hpp"

namespace finflow {

// What --shard I/N asks for.
struct Shard {
  int number = 1;
  int count = 1;
  std::string suffix{};  // of its lock and its claims; empty for the whole study

  // Throws InputError. An empty text is the whole study.
  static Shard read(const std::string& text);

  [[nodiscard]] bool is_whole_study() const { return suffix.empty(); }

  // Every N-th case in order of size, so that the shards take about equally long.
  [[nodiscard]] std::vector<std::size_t> cases_of(const Study& study) const;
};

}  // namespace finflow
