#include "solver/petsc/petsc.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "base/diagnostic/error.hpp"
#include "base/io/plugin_loader.hpp"
#include "solver/petsc/plugin.hpp"

namespace finflow::solver {
namespace {

namespace fs = std::filesystem;

PetscPlugin* running_petsc = nullptr;
bool was_given_options = false;

// Where there are options, they are the likely cause.
void throw_failure(const std::string& reason) {
  if (was_given_options) throw InputError({}, "petsc_refused_options"_code, {{"reason", reason}});
  throw Error("petsc_failed"_code, {{"reason", reason}});
}

PetscPlugin* load_plugin() {
  // PETSc may bring in OpenBLAS, whose threads would compete with ours for no gain.
  constexpr const char* blas_threads = "OPENBLAS_NUM_THREADS";
  const bool user_chose = std::getenv(blas_threads) != nullptr;
  if (!user_chose) setenv(blas_threads, "1", 1);
  const auto restore = [user_chose](const char* name) {
    if (!user_chose) unsetenv(name);
  };
  const std::unique_ptr<const char, decltype(restore)> until_loaded(blas_threads, restore);
  void* entry = plugin_entry("finflow_petsc.so", "finflow_petsc_plugin", "petsc_plugin_not_loaded"_code);
  return reinterpret_cast<decltype(&finflow_petsc_plugin)>(entry)(throw_failure);
}

bool has_ambient_options() {
  const char* home = std::getenv("HOME");
  const std::array<fs::path, 3> files{".petscrc", "petscrc",
                                      fs::path(home != nullptr ? home : "") / ".petscrc"};
  std::error_code unreadable;
  return std::getenv("PETSC_OPTIONS") != nullptr || std::getenv("PETSC_OPTIONS_YAML") != nullptr ||
         std::ranges::any_of(files, [&](const fs::path& file) { return fs::exists(file, unreadable); });
}

void start_plugin(const std::vector<std::string>& options, MPI_Comm ranks) {
  static PetscPlugin* const plugin = load_plugin();
  plugin->start(options, ranks);
  running_petsc = plugin;
}

}  // namespace

void start_petsc(const std::vector<std::string>& options, MPI_Comm ranks) {
  was_given_options = was_given_options || !options.empty() || has_ambient_options();
  int rank_count = 1;
  MPI_Comm_size(ranks, &rank_count);
  if (was_given_options || rank_count > 1) start_plugin(options, ranks);
}

void end_petsc() {
  if (running_petsc != nullptr) std::exchange(running_petsc, nullptr)->end();
}

bool has_petsc_options(const std::string& prefix) {
  return running_petsc != nullptr && running_petsc->has_options(prefix);
}

std::vector<std::string> unused_petsc_options() {
  if (running_petsc == nullptr) return {};
  return running_petsc->unused_options();
}

std::unique_ptr<SparseSolver> petsc_solver(const SparseSystem& system, const std::string& options_prefix) {
  if (running_petsc == nullptr) start_plugin({}, MPI_COMM_SELF);
  return running_petsc->solver(system, options_prefix);
}

Profiled::Profiled(Phase phase) {
  if (running_petsc != nullptr) running_petsc->enter(phase);
}

Profiled::Profiled(Event event) : event_(event) {
  if (running_petsc != nullptr) running_petsc->enter(event);
}

Profiled::~Profiled() {
  if (running_petsc == nullptr) return;
  event_ ? running_petsc->leave(*event_) : running_petsc->leave_phase();
}

}  // namespace finflow::solver
