#include "base/input/node.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <set>

#include "base/diagnostic/error.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

// Both keep the recursion, the parser's too, far from the end of the stack.
constexpr int max_toml_depth = 32;
constexpr std::size_t max_toml_key_dots = 1000;
constexpr std::size_t max_toml_table_keys = 1000;  // they are looked up one by one

std::string_view line_of(std::string_view text, int line) {
  for (int skipped = 1; skipped < line; ++skipped) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  return trimmed(text.substr(0, text.find('\n')));
}

// Counts the dots of each line. A list of decimals may be of any length, so the first dot after a comma is
// free if it stands between digits.
void refuse_deep_keys(std::string_view text, const std::string& file) {
  const auto is_digit = [&](std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
  };
  int line = 1;
  std::size_t dots = 0;
  bool after_comma = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n') {
      ++line;
      dots = 0;
    } else if (text[at] == ',') {
      after_comma = true;
    } else if (text[at] == '.') {
      dots += after_comma && is_digit(at - 1) && is_digit(at + 1) ? 0 : 1;
      after_comma = false;
    }
    if (dots > max_toml_key_dots) {
      throw InputError({file, line}, "key_too_deep"_code, {{"most", max_toml_depth}});
    }
  }
}

Node convert_toml(const toml::node& source, const std::string& file, bool numbered, int depth);

void convert_toml_table(const toml::table& table, Node& node, bool numbered, int depth) {
  if (table.size() > max_toml_table_keys) {
    throw InputError({node.file, node.line}, "too_many_keys"_code,
                     {{"most", max_toml_table_keys}, {"is_json", false}});
  }
  std::set<std::string> names;
  for (const auto& [key, value] : table) {
    Node child = convert_toml(value, node.file, numbered, depth + 1);
    child.name = key.str();
    if (!names.insert(lower_case(child.name)).second) {
      throw InputError({child.file, child.line, child.name}, "key_in_two_cases"_code);
    }
    node.children.push_back(std::make_shared<const Node>(std::move(child)));
  }
  std::stable_sort(node.children.begin(), node.children.end(),
                   [](const NodePointer& a, const NodePointer& b) { return a->line < b->line; });
}

Node convert_toml(const toml::node& source, const std::string& file, bool numbered, int depth) {
  Node node{.file = file, .line = numbered && depth > 0 ? static_cast<int>(source.source().begin.line) : 0};
  if (depth > max_toml_depth) {
    throw InputError({file, node.line}, "nested_too_deep"_code, {{"most", max_toml_depth}});
  }
  if (const auto* table = source.as_table()) {
    convert_toml_table(*table, node, numbered, depth);
  } else if (const auto* array = source.as_array()) {
    node.kind = Node::Kind::array;
    for (const toml::node& item : *array) {
      node.children.push_back(std::make_shared<const Node>(convert_toml(item, file, numbered, depth + 1)));
    }
  } else if (const auto* text = source.as_string()) {
    node.kind = Node::Kind::text;
    node.text = text->get();
  } else if (const auto* flag = source.as_boolean()) {
    node.kind = Node::Kind::boolean;
    node.text = flag->get() ? "true" : "false";
  } else if (const auto* whole = source.as_integer()) {
    node.kind = Node::Kind::number;
    node.text = std::to_string(whole->get());
  } else if (const auto* real = source.as_floating_point()) {
    node.kind = Node::Kind::number;
    node.text = fmt::format("{}", real->get());
  } else {
    throw InputError({file, node.line}, "date_as_value"_code);
  }
  return node;
}

Diagnostic syntax_fix(std::string_view line) {
  if (line.find("“") != std::string_view::npos || line.find("‘") != std::string_view::npos) {
    return "use_straight_quotes"_code;
  }
  if (line.find('\\') != std::string_view::npos) {
    return "use_forward_slashes"_code;
  }
  if (line.find(',') != std::string_view::npos && line.find_first_of("[{\"") == std::string_view::npos) {
    return "use_decimal_point"_code;
  }
  return "use_toml_syntax"_code;
}

}  // namespace

NodePointer Node::child(std::string_view key) const {
  const std::string wanted = lower_case(key);
  for (const NodePointer& candidate : children) {
    if (lower_case(candidate->name) == wanted) {
      return candidate;
    }
  }
  return nullptr;
}

NodePointer parse_toml(std::string_view text, const std::string& file) {
  refuse_deep_keys(text, file);
  try {
    return std::make_shared<const Node>(convert_toml(toml::parse(text), file, true, 0));
  } catch (const toml::parse_error& error) {
    constexpr std::size_t longest_quote = 80;
    const int number = static_cast<int>(error.source().begin.line);
    const std::string_view line = line_of(text, number);
    throw InputError({file, number}, "toml_syntax"_code,
                     {{"text", beginning_of(line, longest_quote)},
                      {"reason", error.description()},
                      {"hint", syntax_fix(line)}});
  }
}

std::optional<Node> parse_toml_value(std::string_view text, const std::string& origin) {
  refuse_deep_keys(text, origin);
  try {
    const toml::table table = toml::parse("value = " + std::string(text));
    if (table.size() != 1) {
      return std::nullopt;
    }
    return convert_toml(*table.get("value"), origin, false, 1);
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

}  // namespace finflow
