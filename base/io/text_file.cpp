#include "base/io/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <optional>
#include <system_error>
#include <vector>

#include "base/diagnostic/error.hpp"

namespace finflow {
namespace {

// Nothing when the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  // One Windows-1252 byte gives up to three.
  const std::size_t largest_growth = std::string_view(encoding) == "UTF-8" ? 1 : 3;
  std::string converted(largest_growth * bytes.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw Error("encoding_not_installed"_code, {{"encoding", encoding}});
  }
  char* from = bytes.data();
  char* to = converted.data();
  std::size_t unread = bytes.size();
  std::size_t room = converted.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread > 0) {
    return std::nullopt;
  }
  converted.resize(converted.size() - room);
  return converted;
}

// Without a byte-order mark, UTF-16 shows in the zero bytes of its first Latin letters.
const char* utf16_encoding(const std::string& bytes) {
  const bool long_enough = bytes.size() >= 4;
  if (bytes.starts_with("\xFF\xFE") || (long_enough && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
    return "UTF-16LE";
  }
  if (bytes.starts_with("\xFE\xFF") || (long_enough && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
    return "UTF-16BE";
  }
  return nullptr;
}

std::optional<std::string> detect_and_convert(std::string bytes) {
  if (const char* encoding = utf16_encoding(bytes)) {
    return to_utf8(bytes, encoding);
  }
  if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; })) {
    return bytes;
  }
  auto text = to_utf8(bytes, "UTF-8");
  return text ? text : to_utf8(bytes, "WINDOWS-1252");
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({.file = file}, "office_file_as_text"_code);
  }
  auto text = detect_and_convert(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError({.file = file}, "not_a_text_file"_code);
  }
  // Files that were joined have a byte-order mark at each seam, and DOS programs end theirs with Ctrl-Z.
  boost::algorithm::erase_all(*text, "\uFEFF");
  text->erase(text->find_last_not_of('\x1A') + 1);
  boost::algorithm::replace_all(*text, "\r\n", "\n");
  std::ranges::replace(*text, '\r', '\n');
  return std::move(*text);
}

std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes) {
  const Place place{.file = file.string()};
  const auto require_within_limit = [&](std::uintmax_t size) {
    if (size <= max_bytes) return;
    throw InputError(place, "file_too_large"_code,
                     {{"mebibytes", static_cast<double>(max_bytes) / mebibyte}});
  };
  std::string bytes;
  std::error_code no_size;  // as for a pipe
  if (const std::uintmax_t size = std::filesystem::file_size(file, no_size); !no_size) {
    require_within_limit(size);
    bytes.reserve(size);
  }
  std::ifstream stream(file, std::ios::binary);
  std::array<char, 65536> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    const auto count = static_cast<std::size_t>(stream.gcount());
    require_within_limit(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (!stream.eof()) {
    throw InputError(place, "cannot_read_file"_code, {{"reason", std::generic_category().message(errno)}});
  }
  return decode_text(std::move(bytes), place.file);
}

void require_json_within_limits(std::string_view text, const std::string& file) {
  constexpr std::size_t max_json_depth = 20;
  constexpr std::size_t max_json_object_keys = 1000;
  std::vector<std::size_t> keys_by_level;
  int line = 1;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    line += letter == '\n' ? 1 : 0;
    if (letter == '"') {
      in_string = !in_string;
    } else if (in_string) {
      at += letter == '\\' ? 1 : 0;
    } else if (letter == '[' || letter == '{') {
      keys_by_level.push_back(0);
      if (keys_by_level.size() > max_json_depth) {
        throw InputError({file, line}, "nested_too_deep"_code, {{"most", max_json_depth}});
      }
    } else if (keys_by_level.empty()) {
      continue;
    } else if (letter == ']' || letter == '}') {
      keys_by_level.pop_back();
    } else if (letter == ':' && ++keys_by_level.back() > max_json_object_keys) {
      throw InputError({file, line}, "too_many_keys"_code,
                       {{"most", max_json_object_keys}, {"is_json", true}});
    }
  }
}

}  // namespace finflow
