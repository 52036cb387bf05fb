#include "input/study/shard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

namespace finflow {

Shard Shard::read(const std::string& text) {
  if (text.empty()) return {};
  constexpr int max_shards = 1'000'000;
  const char* const end = text.data() + text.size();
  Shard shard{-1, 0};
  const char* slash = std::from_chars(text.data(), end, shard.number).ptr;
  const bool is_read =
      slash != end && *slash == '/' && std::from_chars(slash + 1, end, shard.count).ptr == end;
  if (!is_read || shard.count < 1 || shard.count > max_shards || shard.number < 0 ||
      shard.number > shard.count)
    throw InputError({"--shard"}, "shard_malformed"_code, {{"given", text}});
  if (shard.number == 0) shard.number = shard.count;  // arrays that count from 0 cover the study too
  shard.suffix = fmt::format("-{}-of-{}", shard.number, shard.count);
  return shard;
}

std::vector<std::size_t> Shard::cases_of(const Study& study) const {
  std::vector<std::size_t> order(study.cases.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t index) { return study.cases[index].cells(); });
  std::vector<std::size_t> share;
  for (std::size_t place = number - 1; place < order.size(); place += count) share.push_back(order[place]);
  return share;
}

}  // namespace finflow
