#include "base/io/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/erase.hpp>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <optional>
#include <system_error>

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

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  char previous = 0;
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') {
      text[kept++] = letter == '\r' ? '\n' : letter;
    }
    previous = letter;
  }
  text.resize(kept);
}

// Files that were joined have a byte-order mark at each seam, and DOS programs end theirs with Ctrl-Z.
void remove_file_marks(std::string& text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  boost::algorithm::erase_all(text, byte_order_mark);
  text.erase(text.find_last_not_of('\x1A') + 1);
}

bool is_office_file(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file) {
  if (is_office_file(bytes)) {
    throw InputError({.file = file}, "office_file_as_text"_code);
  }
  auto text = detect_and_convert(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError({.file = file}, "not_a_text_file"_code);
  }
  remove_file_marks(*text);
  unify_line_ends(*text);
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

}  // namespace finflow
