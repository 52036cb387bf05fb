#include "parallel/machine.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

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

}  // namespace finflow
