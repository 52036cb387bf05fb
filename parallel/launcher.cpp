#include "parallel/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

namespace finflow {
namespace {

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

int number_in(const char* name, int fallback = 0) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<int>(std::strtol(text, nullptr, 10)) : fallback;
}

// The names of the variables whose "NAME=value" starts with `prefix`.
std::vector<std::string> variables_starting(std::string_view prefix) {
  std::vector<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text(*entry);
    if (text.starts_with(prefix)) names.emplace_back(text.substr(0, text.find('=')));
  }
  return names;
}

// The first entry that holds `part`, in a file of /proc about a process; or an empty text.
std::string process_entry(long process, const char* file, char separator, const std::string& part) {
  std::ifstream stream("/proc/" + std::to_string(process) + "/" + file);
  for (std::string entry; std::getline(stream, entry, separator);) {
    if (entry.find(part) != std::string::npos) return entry;
  }
  return {};
}

// A task farm that is itself an MPI program has taken the rank, and its children only inherit the variable.
// A shell or a profiler between the launcher and this process has not.
bool ancestor_has_the_rank(const std::string& variable) {
  const std::string parent_label = "PPid:";
  for (long process = getppid(); !process_entry(process, "environ", '\0', variable + "=").empty();) {
    if (!process_entry(process, "maps", '\n', "/libmpi").empty()) return true;
    const std::string parent = process_entry(process, "status", '\n', parent_label);
    process = parent.empty() ? 0 : std::stol(parent.substr(parent_label.size()));
  }
  return false;
}

// A rank counts only together with a way to reach the launcher.
std::optional<Launcher> find_launcher() {
  const bool pmix = is_set("PMIX_RANK") && !variables_starting("PMIX_SERVER_URI").empty();
  const bool pmi = is_set("PMI_RANK") && (is_set("PMI_SIZE") || is_set("PMI_FD"));
  const bool pmix_of_srun = !variables_starting("PMIX_NAMESPACE=slurm.").empty();
  const bool pmi_of_srun = is_set("SLURM_STEP_ID") && is_set("PMI_JOBID");
  const bool by_srun = pmix ? pmix_of_srun : pmi_of_srun;
  // The only task of a step, or the one with the terminal, is often a shell that runs many commands.
  if ((!pmix && !pmi) || (by_srun && (slurm_step_tasks() == 1 || is_set("SLURM_PTY_PORT")))) return {};
  const char* rank = pmix ? "PMIX_RANK" : "PMI_RANK";
  if (ancestor_has_the_rank(rank)) return {};
  return Launcher{
      .rank = number_in(rank),
      .ranks = by_srun ? slurm_step_tasks() : number_in(pmix ? "OMPI_COMM_WORLD_SIZE" : "PMI_SIZE"),
      .uses_pmix = pmix};
}

}  // namespace

std::optional<Launcher> launcher() {
  static const std::optional<Launcher> found = find_launcher();  // MPI changes the variables as it starts
  return found;
}

void forget_inherited_job() {
  if (launcher() || std::ranges::none_of(std::vector{"PMIX_RANK", "PMI_RANK"}, is_set)) return;
  for (const char* prefix :
       {"PMIX_", "PMI_", "OMPI_COMM_WORLD_", "OMPI_APP_CTX_", "OMPI_NUM_APP_CTX", "OMPI_FIRST_RANKS",
        "OMPI_MCA_ess", "OMPI_MCA_orte_", "OMPI_MCA_pmix", "OMPI_MCA_shmem_RUNTIME"}) {
    for (const std::string& name : variables_starting(prefix)) unsetenv(name.c_str());
  }
}

int slurm_step_tasks() { return is_set("SLURM_STEP_ID") ? number_in("SLURM_STEP_NUM_TASKS", 1) : 0; }

}  // namespace finflow
