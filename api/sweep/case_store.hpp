#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "input/study/study.hpp"

namespace finflow {

// DIR/cases: the result of each finished case as ID.json, in the format of result.json.
class CaseStore {
 public:
  explicit CaseStore(const std::filesystem::path& sweep_folder) : folder_(sweep_folder / "cases") {}

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] std::filesystem::path result_file(const StudyCase& one) const {
    return folder_ / (one.id + ".json");
  }
  [[nodiscard]] std::filesystem::path seed_file(const StudyCase& one) const {
    return folder_ / (one.id + ".h5");
  }

  // Null if the result is missing or damaged.
  [[nodiscard]] nlohmann::ordered_json load(const StudyCase& one) const;

  void save(const StudyCase& one, const nlohmann::ordered_json& result) const;

  // Records that the solver gave no result at all, under the status "failed".
  void save_failure(const StudyCase& one, const std::string& reason) const;

  // Those of `wanted` that are still to run. Sets their records aside, and takes back those that a
  // stopped sweep set aside and did not replace.
  // A "failed" case is always tried again; one that did not converge only with `retry`.
  [[nodiscard]] std::vector<std::size_t> pending(const Study& study, std::vector<std::size_t> wanted,
                                                 bool retry) const;

  // How many of these cases have a record that took face_velocity at the mean density. Such records stay.
  [[nodiscard]] std::size_t outdated(const Study& study, const std::vector<std::size_t>& cases) const;

 private:
  [[nodiscard]] std::filesystem::path earlier_file(const StudyCase& one) const {
    return folder_ / (one.id + ".earlier");
  }

  std::filesystem::path folder_;
};

// Every N-th case in order of size, so that the shards take about equally long. `shard` counts modulo N.
std::vector<std::size_t> shard_of(const Study& study, int shard, int shards);

}  // namespace finflow
