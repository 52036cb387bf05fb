#include "postproc/output/vtk_xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace finflow {

VtkXml::VtkXml(const std::string& type) {
  add(R"(<?xml version="1.0"?>)");
  add(fmt::format(R"(<VTKFile type="{}" version="1.0" byte_order="{}Endian" header_type="UInt64">)", type,
                  std::endian::native == std::endian::little ? "Little" : "Big"));
}

void VtkXml::add(const std::string& line) { text_ += line + '\n'; }

void VtkXml::add_array(const char* name, const char* type, std::span<const std::byte> values,
                       int components) {
  add(fmt::format(R"(<DataArray type="{}" Name="{}" NumberOfComponents="{}" format="binary">)", type, name,
                  components));
  // The byte count leads the same stream. With the first byte of the values, it fills three groups of three.
  const std::uint64_t count = values.size();
  const std::size_t joined = std::min<std::size_t>(count, 1);
  std::array<std::byte, sizeof(count) + 1> head{};
  std::memcpy(head.data(), &count, sizeof(count));
  std::ranges::copy(values.first(joined), &head.back());
  encode(std::span(head).first(sizeof(count) + joined));
  encode(values.subspan(joined));
  add("\n</DataArray>");
}

const std::string& VtkXml::finish() {
  add("</VTKFile>");
  return text_;
}

// RFC 4648.
void VtkXml::encode(std::span<const std::byte> bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::size_t groups = (bytes.size() + 2) / 3;
  text_.resize(text_.size() + 4 * groups);
  char* out = text_.data() + text_.size() - 4 * groups;
  const auto byte = [&](std::size_t n) { return n < bytes.size() ? std::to_integer<unsigned>(bytes[n]) : 0; };
  for (std::size_t n = 0; n < bytes.size(); n += 3) {
    const unsigned bits = byte(n) << 16U | byte(n + 1) << 8U | byte(n + 2);
    *out++ = digits[bits >> 18U];
    *out++ = digits[bits >> 12U & 63U];
    *out++ = digits[bits >> 6U & 63U];
    *out++ = digits[bits & 63U];
  }
  std::fill(out - (3 * groups - bytes.size()), out, '=');
}

}  // namespace finflow
