#include "api/finflow.hpp"

#include <omp.h>
#include <petscsys.h>

#include <array>
#include <chrono>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "api/parallel/machine.hpp"
#include "api/parallel/session.hpp"
#include "api/run/checked_plan.hpp"
#include "api/run/result_json.hpp"

namespace finflow {
namespace {

// PETSc is left running: to end it, we would have to know when the caller ends MPI.
void start_petsc_on_this_rank() {
  static std::array<std::string, 2> words{"finflow", "-no_signal_handler"};
  static std::array<char*, 3> pointers{words[0].data(), words[1].data(), nullptr};
  int count = words.size();
  char** values = pointers.data();
  PETSC_COMM_WORLD = MPI_COMM_SELF;  // the other ranks may never call us
  if (PetscInitialize(&count, &values, nullptr, nullptr) != 0) {
    throw std::runtime_error("PETSc did not start; check PETSC_OPTIONS");
  }
}

// Starts whichever of MPI and PETSc the caller has not.
void start_runtime() {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (ended != 0) {
    throw std::logic_error("finflow::run_case was called after MPI_Finalize");
  }
  if (started == 0) {
    static const ParallelSession until_exit{Arguments{}};
  } else if (PetscInitializeCalled == PETSC_FALSE) {
    start_petsc_on_this_rank();
  }
}

nlohmann::ordered_json solve(const std::string& case_file, const std::vector<std::string>& overrides) {
  const auto start = std::chrono::steady_clock::now();
  const Document document = load_case_document(case_file, overrides);
  const ResolvedCase resolved = read_case(document);
  checked_plan(document, resolved.coil);
  start_runtime();
  try {
    const Result result = simulate(resolved.coil, MPI_COMM_SELF).result;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    return result_json(resolved, result,
                       {.wall_seconds = elapsed.count(),
                        .peak_memory_bytes = peak_memory(),
                        .threads = omp_get_max_threads()});
  } catch (const UnsupportedCase& refusal) {
    throw as_input_error(document, refusal);
  }
}

}  // namespace

RunResult run_case(const std::string& case_file, const std::vector<std::string>& overrides) {
  nlohmann::ordered_json json;
  try {
    json = solve(case_file, overrides);
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
  const auto figure = [&](const char* key) {
    return json[key].is_number() ? json[key].get<double>() : std::numeric_limits<double>::quiet_NaN();
  };
  return {.status = json["status"].get<std::string>(),
          .nu = figure("nu"),
          .j = figure("j"),
          .f_collar = figure("f_collar"),
          .f_fanning = figure("f_fanning"),
          .h_w_m2k = figure("h_w_m2k"),
          .dp_core_pa = figure("dp_core_pa"),
          .dp_total_pa = figure("dp_total_pa"),
          .json = json_text(json)};
}

}  // namespace finflow
