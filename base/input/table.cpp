#include "base/input/table.hpp"

#include <algorithm>
#include <cmath>

#include "base/input/node.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

std::string without_separators(std::string_view word) {
  std::string folded = lower_case(word);
  std::erase_if(folded, [](char letter) { return letter == '-' || letter == '_' || letter == ' '; });
  return folded;
}

}  // namespace

NodePointer Node::child(std::string_view key) const {
  const auto found = std::ranges::find(children, lower_case(key),
                                       [](const NodePointer& one) { return lower_case(one->name); });
  return found == children.end() ? nullptr : *found;
}

Value::Value(NodePointer node, std::string key) : node_(std::move(node)), key_(std::move(key)) {}

bool Value::is_table() const { return node_->kind == Node::Kind::table; }
bool Value::is_array() const { return node_->kind == Node::Kind::array; }
bool Value::is_number() const { return node_->kind == Node::Kind::number; }

double Value::number(Quantity quantity) const { return parse_quantity(text(), quantity, place()); }

double Value::positive(Quantity quantity) const {
  const double value = number(quantity);
  if (value <= 0) {
    fail("must_be_positive"_code, {{"given", text()}});
  }
  return value;
}

double Value::non_negative(Quantity quantity) const {
  const double value = number(quantity);
  if (value < 0) {
    fail("must_not_be_negative"_code, {{"given", text()}});
  }
  return value;
}

int Value::integer(int least, int most) const {
  const double value = number();
  if (value != std::floor(value) || value < least || value > most) {
    fail("must_be_whole_number"_code, {{"least", least}, {"most", most}, {"given", text()}});
  }
  return static_cast<int>(value);
}

bool Value::boolean() const { return index_in({"false", "true"}) == 1; }

std::string Value::text() const {
  if (is_table() || is_array()) {
    fail("must_be_single_value"_code, {{"is_table", is_table()}});
  }
  node_->use = Node::Use::read;
  return node_->text;
}

std::vector<Value> Value::items() const {
  if (!is_array()) {
    fail("must_be_list"_code);
  }
  node_->use = Node::Use::read;
  std::vector<Value> values;
  for (const NodePointer& item : node_->children) {
    values.emplace_back(item, key_);
  }
  return values;
}

Table Value::table() const {
  if (!is_table()) {
    fail("must_be_table"_code, {{"table", key_}});
  }
  return {node_, key_};
}

std::size_t Value::index_in(const std::vector<std::string>& words) const {
  const std::string given = without_separators(text());
  const auto found = std::ranges::find(words, given, without_separators);
  if (found != words.end()) return found - words.begin();
  fail("unknown_word"_code, {{"given", text()}, {"hint", suggestion(text(), words)}});
}

void Value::set_aside() const { node_->use = std::max(node_->use, Node::Use::set_aside); }

int Value::revision() const { return node_->revision; }

Place Value::place() const { return {node_->file, node_->line, key_}; }

void Value::fail(const Code& code, const Record& details) const { throw InputError(place(), code, details); }

Table::Table(NodePointer node, std::string key) : node_(std::move(node)), key_(std::move(key)) {}

void Table::allow_only(const std::vector<std::string>& known) const {
  for (const std::string& key : keys()) {
    if (std::ranges::count(known, lower_case(key), lower_case) > 0) continue;
    const Diagnostic hint = nearest_word(key, known)
                                ? suggestion(key, known)
                                : Diagnostic("keys_here"_code, {{"known", enumeration(known)}});
    at(key).fail("unknown_key"_code, {{"hint", hint}});
  }
}

std::vector<std::string> Table::keys() const {
  std::vector<std::string> names;
  for (const NodePointer& child : node_->children) {
    names.push_back(child->name);
  }
  return names;
}

bool Table::has(std::string_view key) const { return node_->child(key) != nullptr; }

std::optional<Value> Table::find(std::string_view key) const {
  if (NodePointer child = node_->child(key)) {
    return Value(std::move(child), dotted(key));
  }
  return std::nullopt;
}

Value Table::at(std::string_view key) const {
  if (auto value = find(key)) {
    return *value;
  }
  fail(key, "missing_key"_code, {{"table", key_}});
}

Table Table::table(std::string_view key) const {
  if (const auto value = find(key)) {
    return value->table();
  }
  return {std::make_shared<const Node>(Node{.file = node_->file}), dotted(key)};
}

std::optional<std::string> Table::at_most_one_of(const std::vector<std::string>& rivals) const {
  std::optional<std::string> newest;
  int newest_revision = -1;
  for (const std::string& key : rivals) {
    const NodePointer child = node_->child(key);
    if (child && child->revision == newest_revision) {
      fail(key, "given_too"_code, {{"other", *newest}});
    }
    if (child && child->revision > newest_revision) {
      newest = key;
      newest_revision = child->revision;
    }
  }
  for (const std::string& key : rivals) {
    if (has(key) && key != newest) node_->child(key)->use = Node::Use::read;
  }
  return newest;
}

std::string Table::one_of(const std::vector<std::string>& rivals) const {
  if (auto key = at_most_one_of(rivals)) {
    return *key;
  }
  fail(rivals.front(), "missing_one_of"_code, {{"keys", alternatives(rivals)}, {"table", key_}});
}

// NOLINTNEXTLINE(misc-no-recursion): the nesting of a document is capped.
Diagnostics Table::account_for_keys(const std::vector<std::string>& not_due) const {
  const auto is_override = [](const NodePointer& node) { return node->line == 0; };
  const bool is_due = std::ranges::count(not_due, lower_case(key_.substr(0, key_.find('.')))) == 0;
  Diagnostics notes;
  for (const NodePointer& child : node_->children) {
    if (child->use == Node::Use::read) continue;
    const auto displaces = [&](const NodePointer& other) {
      return is_override(other) && other->revision > child->revision && other->use == Node::Use::read;
    };
    if (child->kind == Node::Kind::table) {
      add_new(notes, Table(child, dotted(child->name)).account_for_keys(not_due));
    } else if (!is_due && !is_override(child)) {
      continue;
    } else if (child->use == Node::Use::set_aside ||
               (!is_override(child) && std::ranges::any_of(node_->children, displaces))) {
      notes.push_back({"key_set_aside"_code, {{"key", dotted(child->name)}}});
    } else {
      fail(child->name, "key_without_effect"_code, {{"is_for_other_command", !is_due}});
    }
  }
  return notes;
}

Diagnostics idle_keys(const Table& table, const std::vector<std::string>& keys, const Diagnostic& reason) {
  Diagnostics notes;
  for (const std::string& key : keys) {
    if (table.has(key))
      notes.push_back({"key_is_idle"_code, {{"key", table.place(key).key}, {"reason", reason}}});
  }
  return notes;
}

Place Table::place(std::string_view key) const {
  NodePointer nearest = node_;
  std::string_view rest = key;
  while (!rest.empty()) {
    const std::size_t length = nearest->child(rest) ? rest.size() : std::min(rest.find('.'), rest.size());
    NodePointer child = nearest->child(rest.substr(0, length));
    if (!child) {
      break;
    }
    nearest = std::move(child);
    rest.remove_prefix(std::min(length + 1, rest.size()));
  }
  return {nearest->file, nearest->line, dotted(key)};
}

void Table::fail(std::string_view key, const Code& code, const Record& details) const {
  throw InputError(place(key), code, details);
}

std::string Table::dotted(std::string_view key) const {
  return key_ + (key_.empty() || key.empty() ? "" : ".") + std::string(key);
}

}  // namespace finflow
