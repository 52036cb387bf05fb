// A library to preload into finflow, which makes one thing go wrong. It reads these variables:
//
//   FAULT_KIND    once: a write fails.  full: so do all later ones that need room.  stop, kill: SIGTERM or
//                 SIGKILL comes at a write.  memory: the first allocation after a call of MPI fails
//   FAULT_NUMBER  of that write or call, from 1. Repeats from the same stack of calls count once
//   FAULT_RANK    on which it happens
//   FAULT_FOLDER  only writes below it count
//   FAULT_LOG     a file that gets a line for each write or call that is counted
#undef _FORTIFY_SOURCE  // which would define some of these functions inline
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <mpi.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <set>
#include <string>
#include <string_view>

namespace {

std::string_view setting(const char* name, const char* fallback = "") {
  const char* value = std::getenv(name);
  return value != nullptr ? value : fallback;
}

bool is_kind(std::string_view kind) {
  return setting("FAULT_KIND") == kind &&
         setting("OMPI_COMM_WORLD_RANK", setting("PMI_RANK", "0").data()) == setting("FAULT_RANK");
}

thread_local bool next_allocation_fails = false;

bool is_new_stack() {
  static auto& seen = *new std::set<std::size_t>;  // MPI ends after the destructors
  std::array<void*, 64> stack{};
  backtrace(stack.data(), stack.size());
  return seen.insert(std::hash<std::string_view>()({reinterpret_cast<char*>(stack.data()), sizeof(stack)}))
      .second;
}

// Counts an event, and says whether it is the one.
bool is_chosen(const char* call, std::string_view path = "") {
  static long count = 0;
  static const auto log = static_cast<int>(
      syscall(SYS_openat, AT_FDCWD, setting("FAULT_LOG").data(), O_WRONLY | O_CREAT | O_APPEND, DEFFILEMODE));
  dprintf(log, "%s %.*s\n", call, static_cast<int>(path.size()), path.data());
  return ++count == std::strtol(setting("FAULT_NUMBER").data(), nullptr, 10);
}

enum class Need { room, none, room_often };

bool write_fails(const char* call, std::string_view path, Need need = Need::room) {
  static bool is_full = false;
  if (!(is_kind("once") || is_kind("full") || is_kind("stop") || is_kind("kill")) ||
      !path.starts_with(setting("FAULT_FOLDER")))
    return false;
  const bool now = (need != Need::room_often || is_new_stack()) && is_chosen(call, path);
  if (now && (is_kind("stop") || is_kind("kill"))) return raise(is_kind("stop") ? SIGTERM : SIGKILL) != 0;
  is_full = is_full || (now && is_kind("full"));
  if (!now && (!is_full || need == Need::none)) return false;
  errno = ENOSPC;
  return true;
}

bool write_fails(const char* call, int descriptor, Need need = Need::room) {
  std::array<char, 1024> path{};
  const std::string link = "/proc/self/fd/" + std::to_string(descriptor);
  return readlink(link.c_str(), path.data(), path.size() - 1) > 0 && write_fails(call, path.data(), need);
}

int after_mpi(const char* call, int outcome) {
  if (!is_kind("memory") || next_allocation_fails) return outcome;
  next_allocation_fails = is_new_stack() && is_chosen(call);
  return outcome;
}

}  // namespace

void* operator new(std::size_t bytes) {
  void* memory = next_allocation_fails ? nullptr : std::malloc(bytes);
  next_allocation_fails = false;
  return memory != nullptr ? memory : throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }

#define REAL(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, #function))

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

int open(const char* path, int flags, ...) {
  va_list more;
  va_start(more, flags);
  const mode_t mode = (flags & O_CREAT) != 0 ? va_arg(more, mode_t) : 0;
  va_end(more);
  return (flags & O_ACCMODE) != O_RDONLY && write_fails("open", path, Need::none)
             ? -1
             : REAL(open)(path, flags, mode);
}

FILE* fopen(const char* path, const char* mode) {
  return mode[0] == 'w' && write_fails("fopen", path) ? nullptr : REAL(fopen)(path, mode);
}

ssize_t pwrite(int file, const void* bytes, size_t count, off_t place) {
  return write_fails("pwrite", file, Need::room_often) ? -1 : REAL(pwrite)(file, bytes, count, place);
}

ssize_t pwritev(int file, const iovec* parts, int count, off_t place) {
  return write_fails("pwritev", file, Need::room_often) ? -1 : REAL(pwritev)(file, parts, count, place);
}

int fallocate(int file, int mode, off_t place, off_t bytes) {
  return write_fails("fallocate", file) ? -1 : REAL(fallocate)(file, mode, place, bytes);
}

int fdatasync(int file) {
  return write_fails("fdatasync", file) ? -1 : 0;
}  // a test need not wait for the disk

int mkdir(const char* path, mode_t mode) noexcept {
  return write_fails("mkdir", path) ? -1 : REAL(mkdir)(path, mode);
}

int rename(const char* from, const char* to) noexcept {
  return write_fails("rename", to, Need::none) ? -1 : REAL(rename)(from, to);
}

int MPI_Allreduce(const void* own, void* all, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm ranks) {
  return after_mpi("MPI_Allreduce", PMPI_Allreduce(own, all, count, type, operation, ranks));
}

int MPI_Bcast(void* values, int count, MPI_Datatype type, int source, MPI_Comm ranks) {
  return after_mpi("MPI_Bcast", PMPI_Bcast(values, count, type, source, ranks));
}

int MPI_Wait(MPI_Request* request, MPI_Status* status) {
  return after_mpi("MPI_Wait", PMPI_Wait(request, status));
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
  return after_mpi("MPI_Waitall", PMPI_Waitall(count, requests, statuses));
}

int MPI_File_open(MPI_Comm ranks, const char* path, int mode, MPI_Info hints, MPI_File* file) {
  return after_mpi("MPI_File_open", PMPI_File_open(ranks, path, mode, hints, file));
}

int MPI_Comm_dup(MPI_Comm ranks, MPI_Comm* copy) {
  return after_mpi("MPI_Comm_dup", PMPI_Comm_dup(ranks, copy));
}

// A rank that has failed waits some seconds for the others, which spin meanwhile.
double MPI_Wtime() {
  constexpr double haste = 10;
  return haste * PMPI_Wtime();
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
