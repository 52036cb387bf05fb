#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/units/display.hpp"
#include "base/units/units.hpp"

namespace finflow {

struct Node;
class Table;

// One value of a document. Every reading throws InputError, with file, line and key, if it does not fit.
class Value {
 public:
  Value(std::shared_ptr<const Node> node, std::string key);

  [[nodiscard]] bool is_table() const;
  [[nodiscard]] bool is_array() const;
  [[nodiscard]] bool is_number() const;

  // Finite, in SI.
  [[nodiscard]] double number(Quantity quantity = Quantity::dimensionless) const;
  [[nodiscard]] double positive(Quantity quantity = Quantity::dimensionless) const;
  [[nodiscard]] double non_negative(Quantity quantity = Quantity::dimensionless) const;
  [[nodiscard]] int integer(int least, int most) const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string text() const;  // of any scalar
  [[nodiscard]] std::vector<Value> items() const;
  [[nodiscard]] Table table() const;

  // The position of this word in `words`, ignoring letter case and "-" against "_" or a blank.
  [[nodiscard]] std::size_t index_in(const std::vector<std::string>& words) const;

  template <typename Meaning>
  [[nodiscard]] Meaning choice(const std::vector<std::pair<std::string, Meaning>>& meanings) const {
    std::vector<std::string> words;
    words.reserve(meanings.size());
    for (const auto& meaning : meanings) {
      words.push_back(meaning.first);
    }
    return meanings[index_in(words)].second;
  }

  // Something else has taken its place, so account_for_keys notes it, unless it is read after all.
  void set_aside() const;

  [[nodiscard]] int revision() const;  // 0 from the file; higher for each later override
  [[nodiscard]] Place place() const;
  [[noreturn]] void fail(const Code& code, const Record& details = {}) const;

 private:
  friend class Document;
  std::shared_ptr<const Node> node_;
  std::string key_;  // dotted, from the root
};

// One table of a document. Keys match in any letter case.
class Table {
 public:
  Table(std::shared_ptr<const Node> node, std::string key);

  // Refuses any other key, naming the nearest. Call it first, so that a slip is not reported as missing.
  void allow_only(const std::vector<std::string>& known) const;

  [[nodiscard]] std::vector<std::string> keys() const;  // as written, in the file's order
  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] std::optional<Value> find(std::string_view key) const;
  [[nodiscard]] Value at(std::string_view key) const;     // refuses a missing key
  [[nodiscard]] Table table(std::string_view key) const;  // empty when missing

  // Which of several keys that say the same thing is given. An override displaces what was there before.
  [[nodiscard]] std::optional<std::string> at_most_one_of(const std::vector<std::string>& rivals) const;
  [[nodiscard]] std::string one_of(const std::vector<std::string>& rivals) const;

  // Call it after all reading. Refuses a key that nothing has read, in or below this table. One that was set
  // aside, or whose table was changed by a later override, gets a note. The file's keys in the tables
  // `not_due` may stay unread, since they are for other commands.
  [[nodiscard]] Diagnostics account_for_keys(const std::vector<std::string>& not_due) const;

  // The place of a key, which may be dotted, or of the nearest table above it that exists.
  [[nodiscard]] Place place(std::string_view key = "") const;
  [[noreturn]] void fail(std::string_view key, const Code& code, const Record& details = {}) const;

 private:
  [[nodiscard]] std::string dotted(std::string_view key) const;

  std::shared_ptr<const Node> node_;
  std::string key_;
};

// A note for each of these keys that the table has: it describes the coil, but changes nothing.
Diagnostics idle_keys(const Table& table, const std::vector<std::string>& keys, const Diagnostic& reason);

// For each value in or below the table whose unit rests on a convention: how it is read.
Diagnostics unit_readings(const Table& table);

// Runs a step, and gives an InputError that names only a key that key's file and line under `root`.
template <typename Step>
auto blaming_input(const Table& root, Step step) {
  try {
    return step();
  } catch (const InputError& error) {
    const auto& [code, details, place] = error.diagnostic;
    if (!place.file.empty() || place.key.empty()) throw;
    root.fail(place.key, code, details);
  }
}

}  // namespace finflow
