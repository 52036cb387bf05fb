#include "solver/linear/petsc.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>

#include <algorithm>
#include <utility>

#include "solver/linear/petsc_calls.hpp"

namespace finflow::solver {
namespace {

bool owns_petsc = false;

#ifdef FINFLOW_PETSC_LIBRARY
// By its name first, which finds the copy that a calling program has loaded.
void* open_petsc(int flags) {
  const char* path = FINFLOW_PETSC_LIBRARY;
  void* library =
      dlopen(std::string(path).substr(std::string(path).rfind('/') + 1).c_str(), flags | RTLD_NOLOAD);
  if (library == nullptr) library = dlopen(path, flags);
  return library;
}

bool petsc_is_loaded() { return open_petsc(RTLD_LAZY | RTLD_NOLOAD) != nullptr; }
#else
void* open_petsc(int flags) { return dlopen(nullptr, flags); }
bool petsc_is_loaded() { return true; }
#endif

// PETSc may bring in OpenBLAS, whose threads would compete with ours for no gain.
void keep_blas_serial(void* library) {
  const int threads = omp_get_max_threads();  // an OpenMP build of it sets our count too
  if (void* setter = dlsym(library, "openblas_set_num_threads")) reinterpret_cast<void (*)(int)>(setter)(1);
  if (void* stop_pool = dlsym(library, "blas_thread_shutdown_")) reinterpret_cast<int (*)()>(stop_pool)();
  omp_set_num_threads(threads);
}

void* petsc_library() {
  static void* const library = open_petsc(RTLD_LAZY | RTLD_GLOBAL);
  if (library == nullptr)
    throw std::runtime_error("PETSc cannot be loaded; install it again, or rebuild finflow");
  return library;
}

}  // namespace

void* petsc_symbol(const char* name) {
  // A calling program may hold its own copy of a variable, which PETSc then uses too.
  void* library = petsc_library();
  void* symbol = dlsym(RTLD_DEFAULT, name);
  if (symbol == nullptr) symbol = dlsym(library, name);
  if (symbol == nullptr) throw std::runtime_error(fmt::format("PETSc lacks {}; rebuild finflow", name));
  return symbol;
}

bool petsc_is_running() { return petsc_is_loaded() && FROM_PETSC(PetscInitializeCalled) == PETSC_TRUE; }

bool start_petsc(const std::vector<std::string>& options, bool on_all_ranks) {
  if (petsc_is_running())
    return FROM_PETSC(PetscOptionsInsertString)(nullptr,
                                                fmt::format("{}", fmt::join(options, " ")).c_str()) == 0;
  keep_blas_serial(petsc_library());
  // PETSc keeps these pointers until it ends, which may be after static objects are destroyed.
  static auto& words = *new std::vector<std::string>;
  static auto& pointers = *new std::vector<char*>;
  words = {"finflow", "-no_signal_handler"};
  words.insert(words.end(), options.begin(), options.end());
  pointers.assign(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  int count = static_cast<int>(words.size());
  char** values = pointers.data();
  if (!on_all_ranks) FROM_PETSC(PETSC_COMM_WORLD) = MPI_COMM_SELF;
  if (FROM_PETSC(PetscInitialize)(&count, &values, nullptr, nullptr) != 0) return false;
  owns_petsc = true;
  FROM_PETSC(PETSC_STDOUT) = stderr;  // standard output is for results
  return true;
}

void end_petsc() {
  if (std::exchange(owns_petsc, false)) FROM_PETSC(PetscFinalize)();
}

}  // namespace finflow::solver
