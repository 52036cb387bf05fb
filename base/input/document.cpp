#include "base/input/document.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <limits>

#include "base/input/node.hpp"
#include "base/io/text_file.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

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
  return Document(parse_toml(text, file));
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
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const std::string& dotted : known) {
      names.push_back(dotted.substr(dotted.rfind('.') + 1));
    }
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
