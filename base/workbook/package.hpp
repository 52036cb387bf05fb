// An Office Open XML package (ECMA-376, part 2): a zip archive of XML parts that refer to each other.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"

struct zip;

namespace finflow {

// A start tag. Names have no namespace prefix, since writers choose those freely.
struct XmlTag {
  std::string_view name;
  std::string_view parent;
  const char** attributes;

  // Empty if it is absent.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

struct XmlVisitor {
  std::function<void(const XmlTag&)> open;
  // With the text since the last tag, which is the contents of an element that has no children.
  std::function<void(std::string_view name, std::string_view parent, const std::string& text)> close{};
};

struct PartLink {
  std::string id;
  std::string kind;  // the last word of its type, as in "worksheet"
  std::string part;
};

// Errors are InputError.
class OfficePackage {
 public:
  explicit OfficePackage(std::string file);

  [[nodiscard]] const std::string& file() const { return file_; }

  // Streams a part, so that a large sheet is never in memory as XML.
  void read(const std::string& part, const XmlVisitor& visitor) const;

  // The parts that this one refers to. The package itself has the empty name.
  [[nodiscard]] std::vector<PartLink> links(const std::string& part) const;

  [[noreturn]] void fail_as_damaged(const Diagnostic& cause) const;

 private:
  std::string file_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::uint64_t> entries_;  // by part_key()
};

}  // namespace finflow
