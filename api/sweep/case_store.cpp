#include "api/sweep/case_store.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numeric>

#include "base/io/atomic_file.hpp"
#include "base/version.hpp"
#include "report/run/result_json.hpp"

namespace finflow {

nlohmann::ordered_json CaseStore::load(const StudyCase& one) const {
  std::ifstream stream(result_file(one));
  const auto result = nlohmann::ordered_json::parse(stream, nullptr, false);
  const bool is_whole = result.is_object() && result.contains("status") && result["status"].is_string() &&
                        result.contains("format_version") &&
                        result["format_version"] == result_format_version;
  return is_whole ? result : nlohmann::ordered_json();
}

void CaseStore::save(const StudyCase& one, const nlohmann::ordered_json& result) const {
  write_file_atomically(result_file(one), json_text(result));
  std::filesystem::remove(earlier_file(one));
}

void CaseStore::save_failure(const StudyCase& one, const std::string& reason) const {
  save(one, {{"format_version", result_format_version},
             {"status", "failed"},
             {"re", one.resolved.reynolds},
             {"advice", reason},
             {"case", case_json(one.resolved)},
             {"program_version", program_version()}});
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
    const nlohmann::ordered_json result = load(one);
    return !result.is_null() && (result["status"] == "converged" || (!retry && result["status"] != "failed"));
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

std::vector<std::size_t> shard_of(const Study& study, int shard, int shards) {
  std::vector<std::size_t> order(study.cases.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t index) { return study.cases[index].cells(); });
  std::vector<std::size_t> share;
  for (std::size_t place = (shard + shards - 1) % shards; place < order.size(); place += shards) {
    share.push_back(order[place]);
  }
  return share;
}

}  // namespace finflow
