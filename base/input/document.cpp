#include "base/input/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <limits>
#include <set>

#include "base/diagnostic/error.hpp"
#include "base/input/node.hpp"
#include "base/io/text_file.hpp"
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

// The node for the right-hand side of "key = value", if that is valid TOML.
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

constexpr std::size_t max_document_bytes = mebibyte;
constexpr int max_override_depth = 8;

// A copy of `table` with the dotted key replaced by `leaf`, or removed when that is null.
NodePointer replaced(const Node& table, std::string_view key, const NodePointer& leaf) {
  const std::size_t dot = key.find('.');
  const std::string name(key.substr(0, dot));
  const NodePointer old = table.child(name);
  NodePointer fresh;
  if (dot == std::string_view::npos) {
    fresh = leaf;
  } else if (old && old->kind == Node::Kind::table) {
    fresh = replaced(*old, key.substr(dot + 1), leaf);
  } else if (!leaf) {
    fresh = old;
  } else if (old) {
    throw InputError({leaf->file, leaf->line, name}, "key_below_value"_code);
  } else {
    fresh = replaced(Node{.name = name, .file = leaf->file, .line = leaf->line}, key.substr(dot + 1), leaf);
  }
  Node copy = table;
  if (old) {
    std::replace(copy.children.begin(), copy.children.end(), old, fresh);
  } else {
    copy.children.push_back(fresh);
  }
  std::erase(copy.children, nullptr);
  return std::make_shared<const Node>(std::move(copy));
}

void collect_keys(const Node& table, const std::string& prefix, std::vector<std::string>& keys) {
  for (const NodePointer& child : table.children) {
    if (child->kind == Node::Kind::table) {
      collect_keys(*child, prefix + child->name + ".", keys);
    } else {
      keys.push_back(prefix + child->name);
    }
  }
}

std::vector<std::string> keys_ending_in(std::vector<std::string> keys, const std::string& name) {
  const std::string ending = "." + lower_case(name);
  std::erase_if(keys, [&](const std::string& key) { return !("." + lower_case(key)).ends_with(ending); });
  return keys;
}

}  // namespace

Document::Document(NodePointer root) : root_(std::move(root)) {}

Document Document::load(const std::filesystem::path& file) {
  std::string text = read_text_file(file, max_document_bytes);
  if (trimmed(text).empty()) {
    throw InputError({.file = file.string()}, "empty_file"_code);
  }
  // Text pasted from a web page has no-break spaces, which TOML refuses and nobody can see.
  boost::algorithm::replace_all(text, "\u00A0", " ");
  return parse(text, file.string());
}

Document Document::parse(std::string_view text, const std::string& file) {
  refuse_deep_keys(text, file);
  try {
    return Document(std::make_shared<const Node>(convert_toml(toml::parse(text), file, true, 0)));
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

Table Document::root() const { return {root_, ""}; }

const std::string& Document::file() const { return root_->file; }

void Document::apply(const std::vector<std::string>& settings, const std::vector<std::string>& known) {
  for (const std::string& setting : settings) {
    const Place place{.file = "--set " + setting};
    const std::size_t equals = setting.find('=');
    const std::string key(trimmed(setting.substr(0, equals)));
    if (equals == std::string::npos || key.empty()) {
      throw InputError(place, "not_a_setting"_code);
    }
    set(full_key(key, known, place), trimmed(setting.substr(equals + 1)), place.file);
  }
}

void Document::set(const std::string& key, std::string_view text, const std::string& origin) {
  const Node unquoted{.kind = Node::Kind::text, .text = std::string(text), .file = origin};
  put(key, parse_toml_value(text, origin).value_or(unquoted));
}

void Document::set(const std::string& key, const Value& value) { put(key, *value.node_); }

void Document::erase(const std::string& key) { root_ = replaced(*root_, key, nullptr); }

void Document::put(const std::string& key, Node node) {
  if (std::count(key.begin(), key.end(), '.') >= max_override_depth) {
    throw InputError({node.file, node.line}, "too_many_key_parts"_code);
  }
  node.name = key.substr(key.rfind('.') + 1);
  node.revision = ++revision_;
  root_ = replaced(*root_, key, std::make_shared<const Node>(std::move(node)));
}

std::string Document::full_key(const std::string& key, const std::vector<std::string>& known,
                               const Place& place) const {
  if (key.find('.') != std::string::npos || root_->child(key)) {
    return key;
  }
  std::vector<std::string> present;
  collect_keys(*root_, "", present);
  std::vector<std::string> matches = keys_ending_in(present, key);
  if (matches.empty()) {
    matches = keys_ending_in(known, key);
  }
  if (matches.size() > 1) {
    throw InputError(place, "ambiguous_key"_code, {{"given", key}, {"matches", alternatives(matches)}});
  }
  if (matches.empty() && !known.empty()) {
    std::vector<std::string> names = known;
    for (std::string& name : names) name.erase(0, name.rfind('.') + 1);
    if (const auto nearest = nearest_word(key, names)) {
      throw InputError(place, "unknown_bare_key"_code, {{"given", key}, {"nearest", *nearest}});
    }
  }
  return matches.empty() ? key : matches.front();
}

void Document::require_version(int newest) const {
  const auto version = root().find("format_version");
  if (version && version->integer(1, std::numeric_limits<int>::max()) > newest) {
    version->fail("newer_format"_code, {{"version", version->text()}, {"newest", newest}});
  }
}

}  // namespace finflow
