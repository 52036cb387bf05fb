#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace finflow {

struct Node;
using NodePointer = std::shared_ptr<const Node>;

// One value of a parsed TOML file. Nodes change only in their `use`, and copies of a document share them.
struct Node {
  enum class Kind { text, number, boolean, array, table };
  enum class Use { unread, set_aside, read };

  Kind kind = Kind::table;
  std::string name{};                   // its key; empty within an array
  std::string text{};                   // of a scalar; a number's is exact
  std::vector<NodePointer> children{};  // in the file's order
  std::string file{};
  int line = 0;
  int revision = 0;  // 0 from the file, then counting the overrides
  mutable Use use = Use::unread;

  // In any letter case; null when missing.
  [[nodiscard]] NodePointer child(std::string_view key) const;
};

}  // namespace finflow
