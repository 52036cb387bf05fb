#pragma once

#include <span>
#include <string>

namespace finflow {

// The text of a file in VTK's XML format. VTK's own writers take longer to load than a small case to solve.
class VtkXml {
 public:
  explicit VtkXml(const std::string& type);

  void add(const std::string& line);
  // In base 64, and not appended: with the expat of an updated Debian 12, ParaView 5.11 cannot read such
  // data.
  void add_array(const char* name, const char* type, std::span<const std::byte> values, int components = 1);
  const std::string& finish();

 private:
  void encode(std::span<const std::byte> bytes);

  std::string text_;
};

}  // namespace finflow
