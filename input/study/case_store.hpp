#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic/json.hpp"
#include "input/study/study.hpp"

namespace finflow {

// A case's result, as any version has stored it.
struct StoredCase {
  std::optional<Status> status{};  // none if the result is missing or damaged
  Record record{};                 // by the keys of result.json; "warnings" and "advice" hold diagnostics
  Diagnostics warnings{};
  Diagnostics advice{};
  bool accuracy_missed = false;

  [[nodiscard]] bool has_converged() const { return status == Status::converged; }
};

// A run's advice without its offers of --restart, which no command that keeps a store takes.
Diagnostics advice_without_restart(Diagnostics advice);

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

  [[nodiscard]] StoredCase load(const StudyCase& one) const;
  // Every result that can be read, whatever asked for it.
  [[nodiscard]] std::vector<Json> results() const;
  void save(const StudyCase& one, const Json& result) const;

  // Those of `wanted` that are still to run. Sets their records aside, and takes back those that a
  // stopped sweep set aside and did not replace.
  // A failed case is always tried again; one that did not converge only with `retry`.
  [[nodiscard]] std::vector<std::size_t> pending(const Study& study, std::vector<std::size_t> wanted,
                                                 bool retry) const;

  // How many of these cases have a record that took face_velocity at the mean density. Such records stay.
  [[nodiscard]] std::size_t outdated(const Study& study, const std::vector<std::size_t>& cases) const;

  // The finished case whose state is the best guess for this one, if any is near enough.
  [[nodiscard]] std::optional<std::size_t> nearest_seed(const Study& study, const StudyCase& one) const;

 private:
  [[nodiscard]] std::filesystem::path earlier_file(const StudyCase& one) const {
    return folder_ / (one.id + ".earlier");
  }

  std::filesystem::path folder_;
};

// What --shard I/N asks for.
struct Shard {
  int number = 1;
  int count = 1;
  std::string suffix{};  // of its lock and its claims; empty for the whole study

  // Throws InputError. An empty text is the whole study.
  static Shard read(const std::string& text);

  [[nodiscard]] bool is_whole_study() const { return suffix.empty(); }

  // Every N-th case in order of size, so that the shards take about equally long.
  [[nodiscard]] std::vector<std::size_t> cases_of(const Study& study) const;
};

}  // namespace finflow
