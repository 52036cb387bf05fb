#include "api/parallel/session.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>
#include <petscsys.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "api/parallel/launcher.hpp"
#include "api/parallel/threads.hpp"
#include "api/request.hpp"

namespace finflow {
namespace {

// What the caller started is for the caller to end.
bool owns_mpi = false;
bool owns_petsc = false;

void default_environment(const char* name, const char* value) { setenv(name, value, 0); }

bool launched_on_one_machine() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* local = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return all != nullptr && local != nullptr && std::string_view(all) == local;
}

// Open MPI spends 0.4 s on a helper daemon and on probing networks and devices, which is longer than a
// typical solve. Spare it what this run cannot need. The user's own settings win.
void shorten_mpi_start() {
  const bool alone = !launcher_rank() && std::getenv("SLURM_STEP_ID") == nullptr;
  if (alone || launched_on_one_machine()) {
    default_environment("OMPI_MCA_pml", "ob1");
    default_environment("OMPI_MCA_btl", alone ? "self" : "self,vader");
  }
  if (alone) {
    default_environment("OMPI_MCA_ess_singleton_isolated", "1");
    default_environment("OMPI_MCA_orte_create_session_dirs", "0");  // runs side by side would share one
    default_environment("OMPI_MCA_coll", "self,basic,libnbc");
    default_environment("OMPI_MCA_osc", "sm");
    default_environment("OMPI_MCA_if", "^posix_ipv4,linux_ipv6");
    default_environment("HWLOC_PLUGINS_PATH", "");
    default_environment("HWLOC_COMPONENTS", "no_os,stop");
  }
}

void start_petsc(const std::vector<std::string>& options) {
  // PETSc keeps these pointers until it ends, which may be after static objects are destroyed.
  static auto& words = *new std::vector<std::string>;
  static auto& pointers = *new std::vector<char*>;
  words = {"finflow", "-no_signal_handler"};
  words.insert(words.end(), options.begin(), options.end());
  pointers.assign(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  int count = static_cast<int>(words.size());
  char** values = pointers.data();
  if (!owns_mpi) PETSC_COMM_WORLD = MPI_COMM_SELF;  // the other ranks may never call us
  if (PetscInitialize(&count, &values, nullptr, nullptr) != 0) {
    throw InputError({}, "PETSc did not start", "check its options here and in PETSC_OPTIONS");
  }
  owns_petsc = true;
  PETSC_STDOUT = stderr;  // standard output is for results
}

void start_libraries(const Resources& resources) {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended != 0) throw std::logic_error("finflow cannot solve after MPI_Finalize");
  if (!mpi_has_started()) {
    shorten_mpi_start();
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    owns_mpi = true;
    std::atexit(end_mpi);
    // Ranks that work alone meet only here, so they divide the cores now for all later calls.
    if (!resources.all_ranks) choose_threads(MPI_COMM_WORLD, std::nullopt);
  }
  const std::string options = fmt::format("{}", fmt::join(resources.petsc_options, " "));
  if (PetscInitializeCalled == PETSC_FALSE) {
    start_petsc(resources.petsc_options);
  } else if (PetscOptionsInsertString(nullptr, options.c_str()) != 0) {
    throw InputError({}, "PETSc refuses the options " + options);
  }
}

struct Failure {
  ExitStatus status = ExitStatus::failed;
  std::string message;
};

std::optional<Failure> attempt(const std::function<void()>& step) {
  try {
    step();
    return std::nullopt;
  } catch (const InputError& error) {
    return Failure{ExitStatus::bad_input, error.what()};
  } catch (const std::bad_alloc&) {
    return Failure{ExitStatus::failed, "out of memory; use a coarser grid or more machines"};
  } catch (const std::exception& error) {
    return Failure{ExitStatus::failed, error.what()};
  }
}

[[noreturn]] void throw_on_all(MPI_Comm ranks, int source, Failure failure) {
  MPI_Bcast(&failure.status, sizeof(failure.status), MPI_BYTE, source, ranks);
  broadcast(failure.message, source, ranks);
  if (failure.status == ExitStatus::bad_input) throw InputError({}, failure.message);
  throw SharedFailure(failure.message);
}

}  // namespace

bool mpi_has_started() {
  int started = 0;
  MPI_Initialized(&started);
  return started != 0;
}

void end_mpi() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (!owns_mpi || ended != 0) return;
  if (owns_petsc) PetscFinalize();
  MPI_Finalize();
}

ParallelSession::ParallelSession(const Resources& resources, const Listener& listener)
    : note_(listener.note), world_(resources.all_ranks ? MPI_COMM_WORLD : MPI_COMM_SELF) {
  require_count("--threads", resources.threads, 0, max_threads_per_rank);
  start_libraries(resources);
  MPI_Comm_dup(world_, &verdicts_);
  MPI_Comm_rank(world_, &rank_);
  MPI_Comm_size(world_, &ranks_);
  callers_threads_ = omp_get_max_threads();
  if (!resources.all_ranks && resources.threads == 0) return;
  const ThreadChoice choice =
      choose_threads(world_, resources.threads > 0 ? std::optional(resources.threads) : std::nullopt);
  local_ranks_ = choice.local_ranks;
  if (choice.oversubscribed && is_root()) {
    note_(fmt::format("warning: {} threads a rank are more than the free cores, which will be slow",
                      choice.threads));
  }
}

ParallelSession::~ParallelSession() {
  omp_set_num_threads(callers_threads_);
  MPI_Comm_free(&verdicts_);
}

Answer ParallelSession::guard(const std::function<Answer()>& body) const {
  Answer answer;
  const auto failure = attempt([&] { answer = body(); });

  // A rank that failed cannot know whether the others will ever get here, so it waits only so long.
  constexpr double patience = 5;  // [s]
  constexpr useconds_t pause = 200;
  const double deadline = MPI_Wtime() + patience;
  int first_failed = failure ? rank_ : ranks_;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, verdicts_, &request);
  int all_here = 0;
  while (MPI_Test(&request, &all_here, MPI_STATUS_IGNORE) == MPI_SUCCESS && all_here == 0) {
    if (failure && MPI_Wtime() > deadline) {
      note_(fmt::format("error on rank {}: {}", rank_, failure->message));
      MPI_Abort(world(), static_cast<int>(failure->status));
    }
    usleep(pause);
  }
  if (first_failed != ranks_) throw_on_all(verdicts_, first_failed, failure.value_or(Failure{}));
  return answer;
}

void ParallelSession::together(const std::function<void()>& step) const {
  const auto failure = attempt(step);
  int first_failed = failure ? rank_ : ranks_;
  MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, world());
  if (first_failed != ranks_) throw_on_all(world_, first_failed, failure.value_or(Failure{}));
}

void ParallelSession::on_root(const std::function<void()>& step) const {
  together(is_root() ? step : [] {});
}

double ParallelSession::sum(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, world());
  return value;
}

}  // namespace finflow
