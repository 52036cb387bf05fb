#include "parallel/machine.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

namespace finflow {
namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

// From a file of "Name: 123 kB" lines.
double bytes_listed(const char* file, const std::string& name, double fallback) {
  std::ifstream stream(file);
  double kibibytes = 0;
  for (std::string word; stream >> word;) {
    if (word == name && stream >> kibibytes) {
      return 1024 * kibibytes;
    }
  }
  return fallback;
}

// A missing file, "max" and -1 all mean no limit.
double next_limit(std::istream&& stream) {
  double limit = 0;
  return stream >> limit && limit > 0 ? limit : unlimited;
}

// Reads the files of both versions of the interface; those of the other one are simply absent.
void tighten(GroupLimits& limits, const fs::path& group) {
  limits.memory_bytes = std::min({limits.memory_bytes, next_limit(std::ifstream(group / "memory.max")),
                                  next_limit(std::ifstream(group / "memory.limit_in_bytes"))});
  double quota = 0;
  double period = 0;
  const bool capped = std::ifstream(group / "cpu.max") >> quota >> period ||
                      (std::ifstream(group / "cpu.cfs_quota_us") >> quota &&
                       std::ifstream(group / "cpu.cfs_period_us") >> period);
  if (capped && quota > 0 && period > 0) {
    limits.cores = std::min(limits.cores, quota / period);
  }
}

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

GroupLimits group_limits(const fs::path& root) {
  GroupLimits limits{unlimited, unlimited};
  std::ifstream memberships(root / "proc/self/cgroup");
  // Each line is "number:controllers:path". A group is bound by all those above it.
  for (std::string line; std::getline(memberships, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    const std::string controllers = line.substr(first, second - first);
    if (controllers.empty() || controllers == "memory" || controllers == "cpu" ||
        controllers == "cpu,cpuacct") {
      fs::path group = root / "sys/fs/cgroup" / controllers;
      tighten(limits, group);
      for (const fs::path& part : fs::path(line.substr(second + 1)).relative_path()) {
        tighten(limits, group /= part);
      }
    }
  }
  return limits;
}

double available_memory(int local_ranks) {
  rlimit address_space{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &address_space);
  return std::min({bytes_listed("/proc/meminfo", "MemAvailable:", unlimited), group_limits().memory_bytes,
                   static_cast<double>(address_space.rlim_cur) * local_ranks});
}

double peak_memory() { return bytes_listed("/proc/self/status", "VmHWM:", 0); }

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
