#include "parallel/session.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "base/io/output_folder.hpp"
#include "parallel/machine.hpp"
#include "solver/petsc/petsc.hpp"

namespace finflow {
namespace {

cpu_set_t cores_of(pid_t process) {
  cpu_set_t cores{};
  sched_getaffinity(process, sizeof(cores), &cores);
  return cores;
}

// With OMP_PROC_BIND, OpenMP has already pinned this thread to the first of its places.
cpu_set_t own_cores() {
  cpu_set_t cores = cores_of(0);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, members.data());
    for (const int core : members) {
      CPU_SET(core, &cores);
    }
  }
  return cores;
}

// This rank's cores, divided among the ranks that may also run on them.
int fair_share_of_cores(MPI_Comm machine, int ranks) {
  const cpu_set_t mine = own_cores();
  std::vector<cpu_set_t> all(static_cast<std::size_t>(ranks));
  MPI_Allgather(&mine, sizeof(mine), MPI_BYTE, all.data(), sizeof(mine), MPI_BYTE, machine);
  const auto sharers = std::count_if(all.begin(), all.end(), [&](cpu_set_t shared) {
    CPU_AND(&shared, &shared, &mine);
    return CPU_COUNT(&shared) > 0;
  });
  const double share = CPU_COUNT(&mine) / std::max(1.0, static_cast<double>(sharers));
  return std::max(1, static_cast<int>(std::min(share, group_limits().cores / ranks)));
}

// mpirun pins a rank to one core; threads asked for beyond that get the cores of the launcher itself.
void make_room_for(int threads) {
  const cpu_set_t mine = own_cores();
  if (launcher() && threads > CPU_COUNT(&mine)) {
    cpu_set_t wider = cores_of(getppid());
    CPU_OR(&wider, &wider, &mine);
    sched_setaffinity(0, sizeof(wider), &wider);
  }
}

// Collective. Sets this rank's OpenMP threads: `requested` if that is not 0, else OMP_NUM_THREADS, else its
// share of the cores. Gives the number of ranks on this machine.
int choose_threads(MPI_Comm ranks, int requested, const NoteTaker& note) {
  if (requested == 0 && std::getenv("OMP_NUM_THREADS") != nullptr) requested = omp_get_max_threads();
  make_room_for(requested);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int local_ranks = 1;
  MPI_Comm_size(machine, &local_ranks);
  const int share = fair_share_of_cores(machine, local_ranks);
  MPI_Comm_free(&machine);
  omp_set_num_threads(requested > 0 ? requested : share);
  if (requested > share) note(Severity::warning, {"threads_exceed_cores"_code, {{"threads", requested}}});
  return local_ranks;
}

// What the caller started is for the caller to end.
bool owns_mpi = false;

#ifdef OPEN_MPI
constexpr bool is_open_mpi = true;
#else
constexpr bool is_open_mpi = false;
#endif

bool launched_on_one_machine() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* local = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return all != nullptr && local != nullptr && std::string_view(all) == local;
}

// Open MPI spends 0.4 s on a helper daemon and on probing networks and devices, which is longer than a
// typical solve. Spare it what this run cannot need. The user's own settings win.
// Returns the variables that it has set.
std::vector<const char*> shorten_mpi_start() {
  // Other libraries may have a way to reach srun that leaves no sign.
  const bool alone = !launcher() && (is_open_mpi || slurm_step_tasks() <= 1);
  std::vector<std::pair<const char*, const char*>> settings;
  if (alone) {
    settings = {{"OMPI_MCA_ess_singleton_isolated", "1"},
                {"OMPI_MCA_orte_create_session_dirs", "0"},  // runs side by side would share one
                {"OMPI_MCA_coll", "self,basic,libnbc"},
                {"OMPI_MCA_osc", "sm"},
                {"OMPI_MCA_if", "^posix_ipv4,linux_ipv6"},
                {"OMPI_MCA_shmem", "^posix,sysv"},
                {"OMPI_MCA_reachable", "^netlink"},
                {"OMPI_MCA_schizo", "^flux,jsm"},
                {"OMPI_MCA_state", "^hnp,novm,orted,tool"},
                {"OMPI_MCA_errmgr", "^default_hnp,default_orted,default_tool"},
                {"OMPI_MCA_op", "^avx"},
                {"OMPI_MCA_mpool", "^hugepage"},
                {"OMPI_MCA_rcache", "^grdma"},
                {"HWLOC_PLUGINS_PATH", ""},
                {"HWLOC_COMPONENTS", "no_os,stop"}};
  }
  if (alone || launched_on_one_machine())
    settings.insert(settings.end(),
                    {{"OMPI_MCA_pml", "ob1"}, {"OMPI_MCA_btl", alone ? "self" : "self,vader"}});
  std::vector<const char*> names;
  for (const auto& [name, value] : settings) {
    if (std::getenv(name) == nullptr) setenv(names.emplace_back(name), value, 1);
  }
  return names;
}

std::string mpi_library_name() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  text.resize(text.find_first_of(std::string_view(",\n\0", 3)));
  return text;
}

// Otherwise every process would solve the whole case by itself.
void require_matching_launcher(const NoteTaker& note) {
  int ranks = 1;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks > 1) return;
  if (const auto job = launcher(); job && job->ranks > 1) {
    throw InputError({}, "launcher_mismatch"_code,
                     {{"library", mpi_library_name()}, {"ranks", job->ranks}, {"uses_pmix", job->uses_pmix}});
  }
  if (!launcher() && slurm_step_tasks() > 1)
    note(Severity::warning, {"alone_under_srun"_code, {{"tasks", slurm_step_tasks()}}});
}

void start_libraries(const SessionResources& resources, const NoteTaker& note) {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended != 0) throw Error("mpi_has_ended"_code);
  if (!mpi_has_started()) {
    start_mpi(note, resources.all_ranks);
    // Ranks that work alone meet only here, so they divide the cores now for all later calls.
    if (!resources.all_ranks) choose_threads(MPI_COMM_WORLD, 0, ignore_note);
  }
  solver::start_petsc(resources.petsc_options, resources.all_ranks ? MPI_COMM_WORLD : MPI_COMM_SELF);
}

// `failure` counts only on the rank `source`.
[[noreturn]] void throw_on_all(MPI_Comm ranks, int source, const std::optional<Failure>& failure) {
  Outcome outcome = failure ? failure->outcome : Outcome::done;
  std::string bytes = failure ? packed(failure->diagnostic) : "";
  MPI_Bcast(&outcome, sizeof(outcome), MPI_BYTE, source, ranks);
  broadcast(bytes, source, ranks);
  if (outcome == Outcome::bad_input) throw InputError(unpacked_diagnostic(bytes));
  throw SharedFailure(unpacked_diagnostic(bytes));
}

}  // namespace

bool mpi_has_started() {
  int started = 0;
  MPI_Initialized(&started);
  return started != 0;
}

void start_mpi(const NoteTaker& note, bool all_ranks) {
  forget_inherited_job();
  const std::vector<const char*> own_variables = shorten_mpi_start();
  // This cannot wait until the library has failed, since it then ends the process.
  if (const auto job = launcher();
      is_open_mpi && job && job->rank == 0 && !job->uses_pmix && slurm_step_tasks() > 0) {
    note(Severity::note, {"launcher_offers_pmi"_code, {{"library", mpi_library_name()}}});
  }
  // Open MPI aborts if it finds itself alone in a step of srun, so it is not shown the step.
  const char* step = is_open_mpi && !launcher() ? std::getenv("SLURM_STEP_ID") : nullptr;
  const std::string hidden_step = step != nullptr ? step : "";
  if (!hidden_step.empty()) unsetenv("SLURM_STEP_ID");
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  if (!hidden_step.empty()) setenv("SLURM_STEP_ID", hidden_step.c_str(), 0);
  // They would cripple an mpirun that the calling program starts later.
  for (const char* name : own_variables) unsetenv(name);
  owns_mpi = true;
  std::atexit(end_mpi);
  if (all_ranks) require_matching_launcher(note);
}

void end_mpi() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (!owns_mpi || ended != 0) return;
  solver::end_petsc();
  MPI_Finalize();
}

ParallelSession::ParallelSession(const SessionResources& resources, NoteTaker note)
    : note_(std::move(note)), world_(resources.all_ranks ? MPI_COMM_WORLD : MPI_COMM_SELF) {
  start_libraries(resources, note_);
  MPI_Comm_dup(world_, &verdicts_);
  MPI_Comm_rank(world_, &rank_);
  MPI_Comm_size(world_, &ranks_);
  callers_threads_ = omp_get_max_threads();
  if (!resources.all_ranks && resources.threads == 0) return;
  local_ranks_ = choose_threads(world_, resources.threads, is_root() ? note_ : ignore_note);
}

ParallelSession::~ParallelSession() {
  const std::vector<std::string> unused = solver::unused_petsc_options();
  if (!unused.empty() && is_root() && std::uncaught_exceptions() == 0)
    note_(Severity::warning, {"petsc_options_unused"_code, {{"options", unused}}});
  solver::end_petsc();  // its reports cannot wait: a caller may end its MPI, or leave by _exit
  omp_set_num_threads(callers_threads_);
  MPI_Comm_free(&verdicts_);
}

void ParallelSession::guard(const std::function<void()>& body) const {
  const auto failure = attempt(body);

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
      note_(
          Severity::plain,
          {"error_on_rank"_code,
           {{"rank", rank_}, {"cause", failure->diagnostic}, {"cause_code", failure->diagnostic.code.name}}});
      MPI_Abort(world(), static_cast<int>(failure->outcome));
    }
    usleep(pause);
  }
  if (first_failed != ranks_) throw_on_all(verdicts_, first_failed, failure);
}

void ParallelSession::together(const std::function<void()>& step) const {
  const auto failure = attempt(step);
  int first_failed = failure ? rank_ : ranks_;
  MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, world());
  if (first_failed != ranks_) throw_on_all(world_, first_failed, failure);
}

void ParallelSession::on_root(const std::function<void()>& step) const {
  together(is_root() ? step : [] {});
}

void ParallelSession::require_same_work(const std::string& work) const {
  std::string on_first = work;
  broadcast(on_first, 0, world_);
  together([&] {
    if (work != on_first) throw InputError({}, "ranks_differ_in_work"_code, {{"rank", rank_}});
  });
}

void ParallelSession::require_shared_folder(const std::filesystem::path& folder) const {
  // A new name, of which no network file system can remember that it was absent.
  std::string name = fmt::format(".probe-{:08x}", std::random_device()());
  broadcast(name, 0, world_);
  std::optional<ProbeFile> of_root;
  on_root([&] { of_root.emplace(folder, name); });
  together([&] {
    std::error_code unreachable;
    if (!std::filesystem::exists(folder / name, unreachable)) {
      std::string host(MPI_MAX_PROCESSOR_NAME, '\0');
      int length = 0;
      MPI_Get_processor_name(host.data(), &length);
      throw InputError({.file = folder.string()}, "folder_not_shared"_code,
                       {{"rank", rank_}, {"host", host.substr(0, length)}});
    }
    const ProbeFile own(folder, fmt::format("{}-{}", name, rank_));
  });
}

double ParallelSession::sum(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, world());
  return value;
}

}  // namespace finflow
