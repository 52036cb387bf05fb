#pragma once

#include <bit>
#include <cstdint>
#include <string_view>
#include <vector>

#include "solver/checkpoint.hpp"

// The checksum of a state file: the sum, modulo 2^64, of a hash of each value with its name and place.
// Being a sum, it does not depend on how the ranks share the cells. Stored files depend on every detail.
namespace finflow::solver::checksum {

// The finaliser of SplitMix64, which is one to one.
constexpr std::uint64_t mixed(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31U);
}

constexpr std::uint64_t of_text(std::string_view text) {
  std::uint64_t sum = text.size();
  for (const char letter : text) sum = mixed(sum + static_cast<unsigned char>(letter));
  return sum;
}

// `place` is that of the first value.
inline std::uint64_t of_values(const double* values, std::size_t count, std::uint64_t place) {
  constexpr std::uint64_t stride = 0x9e3779b97f4a7c15;
  std::uint64_t sum = 0;
  for (std::size_t n = 0; n < count; ++n) {
    sum += mixed(std::bit_cast<std::uint64_t>(values[n]) + (place + n) * stride);
  }
  return sum;
}

inline std::uint64_t of_header(const CheckpointHeader& header) {
  std::uint64_t sum = mixed(of_text(header.identity) + static_cast<std::uint64_t>(header.iterations));
  for (const auto& faces : header.faces) sum = mixed(sum + of_values(faces.data(), faces.size(), 0));
  for (const auto& row : header.history) sum = mixed(sum + of_values(row.data(), row.size(), 0));
  sum += of_values(header.time_state.data(), header.time_state.size(), 0);
  return sum;
}

// `values` fill `box`, in a grid of `cells`, in the order [x][z][y].
inline std::uint64_t of_block(std::string_view name, const std::vector<double>& values, const mesh::Box& box,
                              const mesh::Counts& cells) {
  using enum mesh::Axis;
  const std::uint64_t first = of_text(name);
  const auto length = static_cast<std::size_t>(box.size(Y));
  const double* line = values.data();
  std::uint64_t sum = 0;
  for (std::int64_t x = box.begin[X]; x < box.end[X]; ++x) {
    for (std::int64_t z = box.begin[Z]; z < box.end[Z]; ++z, line += length) {
      sum += of_values(line, length, first + (x * cells[Z] + z) * cells[Y] + box.begin[Y]);
    }
  }
  return sum;
}

}  // namespace finflow::solver::checksum
