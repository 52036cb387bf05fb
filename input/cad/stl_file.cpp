// VTK's reader is not used: its versions differ on capitals, leading blanks and trailing bytes, and it takes
// a file that was cut short without a word.
#include <bit>
#include <charconv>
#include <fstream>

#include "base/io/words.hpp"
#include "input/cad/cad_file.hpp"

namespace finflow {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t stl_header_bytes = 84;

[[noreturn]] void refuse_stl(Code code, Record details = {}) {
  throw InputError(mesh::fin_file_key(), std::move(code), std::move(details));
}

void refuse_too_many_triangles(std::uintmax_t count) {
  if (count > max_cad_triangles)
    refuse_stl("stl_too_many_triangles"_code, {{"count", count}, {"limit", max_cad_triangles}});
}

std::vector<mesh::FilePoint> binary_corners(std::istream& stream, const std::filesystem::path& file) {
  constexpr std::size_t triangle_bytes = 50;
  std::uint32_t count = 0;
  stream.seekg(stl_header_bytes - sizeof count).read(reinterpret_cast<char*>(&count), sizeof count);
  const std::uintmax_t held = (std::filesystem::file_size(file) - stl_header_bytes) / triangle_bytes;
  if (count > held)
    refuse_stl("stl_cut_short"_code, {{"file", file.string()}, {"counted", count}, {"held", held}});
  refuse_too_many_triangles(held);  // some programs leave the count too low
  std::vector<mesh::FilePoint> corners;
  corners.reserve(3 * held);
  std::array<mesh::FilePoint, 5> record{};  // the normal, the corners, and room for two more bytes
  while (stream.read(reinterpret_cast<char*>(record.data()), triangle_bytes))
    corners.insert(corners.end(), record.begin() + 1, record.begin() + 4);
  if (corners.size() != 3 * held) refuse_stl("stl_unreadable"_code, {{"file", file.string()}});
  return corners;
}

std::optional<mesh::FilePoint> point_in(std::string_view text) {
  mesh::FilePoint point{};
  for (float& coordinate : point) {
    text = trimmed(text);
    if (text.starts_with('+')) text.remove_prefix(1);
    double number = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (failure != std::errc()) return std::nullopt;
    coordinate = static_cast<float>(number);
    text.remove_prefix(end - text.data());
  }
  return trimmed(text).empty() ? std::optional(point) : std::nullopt;
}

std::vector<mesh::FilePoint> text_corners(std::istream& stream, const std::filesystem::path& file) {
  constexpr std::size_t most_gigabytes = 2;
  if (std::filesystem::file_size(file) > most_gigabytes * 1'000'000'000)
    refuse_stl("stl_text_too_large"_code, {{"gigabytes", most_gigabytes}});
  std::vector<mesh::FilePoint> corners;
  std::size_t number = 0;
  std::size_t whole = 0;  // the corners of finished triangles
  bool has_ended = false;
  std::string line;
  const auto refuse_line = [&] {
    refuse_stl("stl_invalid"_code,
               {{"file", file.string()}, {"line", number}, {"text", beginning_of(trimmed(line), 60)}});
  };
  while (std::getline(stream, line)) {
    ++number;
    const std::string_view text = trimmed(line);
    const std::string word = lower_case(text.substr(0, text.find_first_of(" \t")));
    if (!word.empty()) has_ended = word.starts_with("end") && word != "endloop" && word != "endfacet";
    if (word == "vertex") {
      const std::optional<mesh::FilePoint> corner = point_in(text.substr(word.size()));
      if (!corner || corners.size() == whole + 3) refuse_line();
      corners.push_back(corner.value_or(mesh::FilePoint{}));
    } else if (word == "endloop") {
      if (corners.size() != whole + 3) refuse_line();
      whole += 3;
      refuse_too_many_triangles(whole / 3);
    }
  }
  if (!has_ended || corners.size() != whole) refuse_line();
  return corners;
}

}  // namespace

std::vector<mesh::FilePoint> read_stl_corners(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse_stl("stl_unreadable"_code, {{"file", file.string()}});
  std::string start(256, ' ');
  stream.read(start.data(), std::ssize(start));
  stream.clear();
  stream.seekg(0);
  // A binary file may begin with "solid" too, but has a zero in its count.
  const bool is_text =
      start.find('\0') == std::string::npos || std::filesystem::file_size(file) < stl_header_bytes;
  if (start.starts_with("\xEF\xBB\xBF")) start.erase(0, 3);
  if (is_text && !lower_case(trimmed(start)).starts_with("solid"))
    refuse_stl("not_an_stl_file"_code, {{"file", file.string()}});
  std::vector<mesh::FilePoint> corners = is_text ? text_corners(stream, file) : binary_corners(stream, file);
  if (corners.empty()) refuse_stl("stl_without_triangles"_code);
  return corners;
}

}  // namespace finflow
