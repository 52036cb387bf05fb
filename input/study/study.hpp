#pragma once

#include <functional>
#include <string>
#include <vector>

#include "input/case/case_reader.hpp"
#include "input/study/design.hpp"
#include "input/study/fit_plan.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

inline constexpr int study_format_version = 1;

struct StudyCase {
  ResolvedCase resolved;
  std::string id;       // a digest of all that decides the result
  std::string label{};  // "rows = 3, reynolds = 1000"
  std::vector<std::string> series{};
  Plan plan{};
  std::string former_id{};    // under which an earlier version stored it, if that read it otherwise
  std::string released_id{};  // under which 0.3.0 stored this very result

  [[nodiscard]] double cells() const { return static_cast<double>(mesh::Box{.end = plan.grid}.cells()); }
};

StudyCase unplanned_case(const ResolvedCase& resolved, const std::string& label, bool grid_study);

struct SeriesMember {
  std::size_t index = 0;  // in Study::cases
  Settings varied;
};

struct StudySeries {
  std::string name;
  Sampling design = Sampling::grid;
  Settings fixed;
  std::vector<SeriesMember> members;
  std::vector<PlacedText> plotted;  // columns of results.csv
};

struct Study {
  std::string title;
  std::vector<StudyCase> cases;  // each once, though several series may share it
  std::vector<StudySeries> series;
  std::vector<FitPlan> fits;
  bool fits_by_default = false;  // the file asks for none, so one that cannot be made is no error
  Diagnostics skipped;           // impossible cases, with the reason
  bool grid_study = false;
  bool seed_from_neighbours = false;
};

// Throws InputError for a case that cannot be solved. The default does not ask whether the memory suffices.
using CasePlanner = std::function<Plan(const Document&, const Case&, bool grid_study)>;
Plan plan_on_one_rank(const Document& document, const Case& coil, bool grid_study);

// Resolves and plans every case. Throws InputError, listing the impossible ones unless they may be skipped.
Study load_study(const InputFile& input, const CasePlanner& planner = plan_on_one_rank);

// "rows = 3, reynolds = 1000".
std::string settings_label(const Settings& settings);

}  // namespace finflow
