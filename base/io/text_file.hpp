#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace finflow {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

// UTF-8, UTF-16 or Windows-1252 bytes as UTF-8, with "\n" line ends and no byte-order marks.
// Throws InputError, naming `file`, when the bytes are not text.
std::string decode_text(std::string bytes, const std::string& file);

// The decoded contents. Throws InputError when the file is unreadable or holds more than `max_bytes`.
std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes);

// To call before parsing: the JSON library copies values by recursion, and looks keys up one by one.
// Throws InputError, naming `file`.
void require_json_within_limits(std::string_view text, const std::string& file);

}  // namespace finflow
