#include "api/parallel/session.hpp"

#include <fmt/core.h>
#include <petscsys.h>
#include <unistd.h>

#include <cstdlib>
#include <new>

#include "api/parallel/launcher.hpp"
#include "api/parallel/threads.hpp"
#include "base/units/units.hpp"

namespace finflow {
namespace {

constexpr int max_threads_per_rank = 1024;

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
  // PETSc keeps these pointers until it ends.
  static std::vector<std::string> words{"finflow", "-no_signal_handler"};
  static std::vector<char*> pointers;
  words.insert(words.end(), options.begin(), options.end());
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  int count = static_cast<int>(words.size());
  char** values = pointers.data();
  if (PetscInitialize(&count, &values, nullptr, nullptr) != 0) {
    MPI_Finalize();
    throw InputError({}, "PETSc did not start", "check its options here and in PETSC_OPTIONS");
  }
  PETSC_STDOUT = stderr;  // standard output is for results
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

Failure broadcast_failure(MPI_Comm ranks, int source, Failure failure) {
  int length = static_cast<int>(failure.message.size());
  MPI_Bcast(&failure.status, sizeof(failure.status), MPI_BYTE, source, ranks);
  MPI_Bcast(&length, 1, MPI_INT, source, ranks);
  failure.message.resize(static_cast<std::size_t>(length));
  MPI_Bcast(failure.message.data(), length, MPI_CHAR, source, ranks);
  return failure;
}

}  // namespace

Option threads_option() {
  return option("--threads", "N", "Threads on each rank (default: the cores that are free for it)");
}

ParallelSession::ParallelSession(const Arguments& arguments) {
  const auto requested = arguments.given.contains("--threads")
                             ? arguments.integer("--threads", 1, max_threads_per_rank)
                             : std::nullopt;
  shorten_mpi_start();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  start_petsc(arguments.petsc_options);
  MPI_Comm_dup(world(), &verdicts_);
  MPI_Comm_rank(world(), &rank_);
  MPI_Comm_size(world(), &ranks_);

  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(world(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &local_ranks_);
  const ThreadChoice choice = choose_threads(machine, requested);
  MPI_Comm_free(&machine);
  threads_ = choice.threads;
  if (choice.oversubscribed && is_root()) {
    fmt::print(stderr, "warning: {} threads a rank are more than the free cores, which will be slow\n",
               threads_);
  }
}

ParallelSession::~ParallelSession() {
  MPI_Comm_free(&verdicts_);
  PetscFinalize();
  MPI_Finalize();
}

ExitStatus ParallelSession::guard(const std::function<ExitStatus()>& body) const {
  ExitStatus status = ExitStatus::done;
  const auto failure = attempt([&] { status = body(); });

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
      fmt::print(stderr, "error on rank {}: {}\n", rank_, failure->message);
      MPI_Abort(world(), static_cast<int>(failure->status));
    }
    usleep(pause);
  }
  if (first_failed == ranks_) {
    return status;
  }
  const Failure first = broadcast_failure(verdicts_, first_failed, failure.value_or(Failure{}));
  if (is_root()) {
    fmt::print(stderr, "error: {}\n", first.message);
  }
  return first.status;
}

void ParallelSession::together(const std::function<void()>& step) const {
  const auto failure = attempt(step);
  int first_failed = failure ? rank_ : ranks_;
  MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, world());
  if (first_failed == ranks_) {
    return;
  }
  const Failure first = broadcast_failure(world(), first_failed, failure.value_or(Failure{}));
  if (first.status == ExitStatus::bad_input) {
    throw InputError({}, first.message);
  }
  throw std::runtime_error(first.message);
}

void ParallelSession::on_root(const std::function<void()>& step) const {
  together(is_root() ? step : [] {});
}

double ParallelSession::sum(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, world());
  return value;
}

}  // namespace finflow
