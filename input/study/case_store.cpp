#include "input/study/case_store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numeric>

#include "base/io/atomic_file.hpp"
#include "input/result/stored_run.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow {
namespace {

// How unlike two cases are: the summed logarithms of their ratios. Infinite if one cannot seed the other.
double case_distance(const ResolvedCase& a, const ResolvedCase& b) {
  const Numerics& first = a.coil.numerics;
  const Numerics& second = b.coil.numerics;
  if (first.method != second.method || first.whole_pitch != second.whole_pitch ||
      first.transient != second.transient)
    return INFINITY;
  constexpr double weight_of_shape = 5;  // a moved wall spoils a guess more than a changed speed
  return std::abs(std::log(a.reynolds / b.reynolds)) +
         weight_of_shape * mesh::shape_distance(a.coil.surface, b.coil.surface);
}

}  // namespace

Diagnostics advice_without_restart(Diagnostics advice) {
  for (Diagnostic& piece : advice) {
    if (piece.code == "run_interrupted"_code) piece.code = "repeat_to_go_on"_code;
    if (piece.code == "allow_more_steps"_code) piece.code = "allow_longer_run"_code;
    for (Entry& detail : piece.details) {
      if (detail.name == "can_restart") detail.datum = Datum(false);
    }
  }
  return advice;
}

StoredCase CaseStore::load(const StudyCase& one) const {
  try {
    const bool is_own = one.released_id == one.id || std::filesystem::exists(result_file(one));
    const Json json =
        Json::parse(std::ifstream(is_own ? result_file(one) : folder_ / (one.released_id + ".json")));
    if (!is_own && json.contains("time_model")) return {};
    if (json.at("format_version") != result_format_version) return {};
    StoredCase stored{status_named(json.at("status")).value_or(Status::not_converged), record_from(json),
                      stored_warnings(json), stored_advice(json), !json.value("accuracy_met", true)};
    for (auto& [name, datum] : stored.record) {
      if (name == "warnings") datum = Datum(stored.warnings);
      if (name == "advice") datum = Datum(stored.advice);
    }
    return stored;
  } catch (const Json::exception&) {
    return {};
  }
}

std::vector<Json> CaseStore::results() const {
  std::error_code unreadable;
  std::vector<std::filesystem::path> files(std::filesystem::directory_iterator(folder_, unreadable), {});
  std::ranges::sort(files);
  std::vector<Json> found;
  for (const std::filesystem::path& file : files) {
    if (file.extension() != ".json" || !std::filesystem::is_regular_file(file, unreadable)) continue;
    Json result = Json::parse(std::ifstream(file), nullptr, false);
    if (result.is_object()) found.push_back(std::move(result));
  }
  return found;
}

void CaseStore::save(const StudyCase& one, const Json& result) const {
  write_file_atomically(result_file(one), json_text(result));
  std::filesystem::remove(earlier_file(one));
}

std::vector<std::size_t> CaseStore::pending(const Study& study, std::vector<std::size_t> wanted,
                                            bool retry) const {
  std::filesystem::create_directories(folder_);
  const auto move = [](const std::filesystem::path& from, const std::filesystem::path& to) {
    if (std::filesystem::exists(from)) std::filesystem::rename(from, to);
  };
  std::erase_if(wanted, [&](std::size_t index) {
    const StudyCase& one = study.cases[index];
    if (!std::filesystem::exists(result_file(one))) move(earlier_file(one), result_file(one));
    const std::optional<Status> status = load(one).status;
    return status == Status::converged || (!retry && status && status != Status::failed);
  });
  for (const std::size_t index : wanted)
    move(result_file(study.cases[index]), earlier_file(study.cases[index]));
  return wanted;
}

std::size_t CaseStore::outdated(const Study& study, const std::vector<std::size_t>& cases) const {
  return std::ranges::count_if(cases, [&](std::size_t index) {
    const StudyCase& one = study.cases[index];
    return one.former_id != one.id && std::filesystem::exists(folder_ / (one.former_id + ".json"));
  });
}

std::optional<std::size_t> CaseStore::nearest_seed(const Study& study, const StudyCase& one) const {
  constexpr double farthest_useful = 0.8;
  std::optional<std::size_t> nearest;
  double least = farthest_useful;
  for (std::size_t other = 0; other < study.cases.size(); ++other) {
    const StudyCase& candidate = study.cases[other];
    const double distance = case_distance(one.resolved, candidate.resolved);
    if (distance < least && std::filesystem::exists(result_file(candidate)) &&
        std::filesystem::exists(seed_file(candidate))) {
      nearest = other;
      least = distance;
    }
  }
  return nearest;
}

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
