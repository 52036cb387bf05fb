#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/input/table.hpp"

namespace finflow {

// A TOML file with its overrides. Copies are cheap and independent. Errors are InputError.
class Document {
 public:
  static Document load(const std::filesystem::path& file);
  static Document parse(std::string_view text, const std::string& file);

  [[nodiscard]] Table root() const;
  [[nodiscard]] const std::string& file() const;

  // Applies "key=value" settings from --set. Values need no quotes. See full_key for `known`.
  void apply(const std::vector<std::string>& settings, const std::vector<std::string>& known = {});

  // Sets a dotted key from text, as --set does; errors in the value will name `origin`.
  void set(const std::string& key, std::string_view text, const std::string& origin);

  // Sets a dotted key to a value from any document; errors in it will name the line it came from.
  void set(const std::string& key, const Value& value);

  void erase(const std::string& key);

  // A bare key as the one dotted key of this document, or else of `known`, that ends in it.
  // Other keys come back unchanged. Refuses an ambiguous one at `place`.
  [[nodiscard]] std::string full_key(const std::string& key, const std::vector<std::string>& known,
                                     const Place& place) const;

  // Refuses a top-level format_version above `newest`. Without the key the version is 1.
  void require_version(int newest) const;

 private:
  explicit Document(std::shared_ptr<const Node> root);
  void put(const std::string& key, Node node);

  std::shared_ptr<const Node> root_;
  int revision_ = 0;
};

}  // namespace finflow
