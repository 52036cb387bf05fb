#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace finflow {

struct Node;
using NodePointer = std::shared_ptr<const Node>;

// One value of a parsed TOML file. Nodes never change, so copies of a document share them.
struct Node {
  enum class Kind { text, number, boolean, array, table };

  Kind kind = Kind::table;
  std::string name{};                   // its key; empty within an array
  std::string text{};                   // of a scalar; a number's is exact
  std::vector<NodePointer> children{};  // in the file's order
  std::string file{};
  int line = 0;
  int revision = 0;  // 0 from the file, then counting the overrides

  // In any letter case; null when missing.
  [[nodiscard]] NodePointer child(std::string_view key) const;
};

}  // namespace finflow
