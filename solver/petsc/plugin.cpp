// The only file that is linked to PETSc.
#include "solver/petsc/plugin.hpp"

#include <petscksp.h>

#include <algorithm>
#include <string_view>
#include <utility>

namespace finflow::solver {
namespace {

PetscFailure fail_with = nullptr;

// Whether the details are const depends on PETSc's version.
template <class Char>
std::string reason_from(PetscErrorCode (*describe)(PetscErrorCode, const char**, Char**),
                        PetscErrorCode code) {
  const char* kind = nullptr;
  Char* details = nullptr;
  describe(code, &kind, &details);
  if (details != nullptr && *details != '\0') return details;
  return kind != nullptr ? kind : std::to_string(code);
}

void check(PetscErrorCode code) {
  if (code != 0) fail_with(reason_from(PetscErrorMessage, code));
}

template <class Handle, PetscErrorCode (*destroy)(Handle*)>
struct Owned {
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { destroy(&handle); }

  Handle handle = nullptr;
};

void assemble(Mat matrix) {
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

// GMRES on hypre's algebraic multigrid, whose coarser levels lie on ever fewer ranks. PETSc's own does not
// converge where metal meets moving air, so a PETSc without hypre gathers the whole for LU.
void use_multigrid(KSP solver, PC method) {
  constexpr double tolerance = 1e-3;  // a looser one costs a formed fin more iterations than LU does
  constexpr PetscInt most_steps = 30;
  check(KSPSetType(solver, KSPGMRES));
  check(KSPSetTolerances(solver, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, most_steps));
  check(PCSetType(method, PetscDefined(HAVE_HYPRE) ? PCHYPRE : PCREDUNDANT));
}

class PetscSolver final : public SparseSolver {
 public:
  PetscSolver(const SparseSystem& system, const std::string& prefix) {
    const PetscInt width = std::min(system.owned_rows, SparseRow::width);
    check(MatCreateAIJ(system.ranks, system.owned_rows, system.owned_rows, PETSC_DETERMINE, PETSC_DETERMINE,
                       width, nullptr, SparseRow::width - 1, nullptr, &matrix_.handle));
    check(MatSetOption(matrix_.handle, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
    check(MatSetOptionsPrefix(matrix_.handle, prefix.c_str()));
    check(MatCreateVecs(matrix_.handle, &x_.handle, &rhs_.handle));
    check(KSPCreate(system.ranks, &solver_.handle));
    check(KSPSetOptionsPrefix(solver_.handle, prefix.c_str()));
    check(KSPSetOperators(solver_.handle, matrix_.handle, matrix_.handle));
    PC method = nullptr;
    check(KSPGetPC(solver_.handle, &method));
    if (system.is_wide) {
      use_multigrid(solver_.handle, method);
    } else {
      check(KSPSetType(solver_.handle, KSPPREONLY));
      check(PCSetType(method, PCLU));
    }
    check(KSPSetFromOptions(solver_.handle));
  }

  void set_matrix(const std::vector<SparseRow>& rows) override {
    check(MatZeroEntries(matrix_.handle));
    for (const SparseRow& row : rows) {
      std::array<PetscInt, SparseRow::width> columns{};
      std::ranges::copy(row.columns, columns.begin());
      check(MatSetValues(matrix_.handle, 1, columns.data(), SparseRow::width, columns.data(),
                         row.values.data(), ADD_VALUES));
    }
    assemble(matrix_.handle);
    check(KSPSetUp(solver_.handle));
  }

  void solve(std::vector<double>& values) override {
    const std::vector<double> rhs = values;
    check(VecPlaceArray(rhs_.handle, rhs.data()));
    check(VecPlaceArray(x_.handle, values.data()));
    check(KSPSolve(solver_.handle, rhs_.handle, x_.handle));
    check(VecResetArray(rhs_.handle));
    check(VecResetArray(x_.handle));
  }

 private:
  Owned<Mat, MatDestroy> matrix_;
  Owned<Vec, VecDestroy> rhs_;
  Owned<Vec, VecDestroy> x_;
  Owned<KSP, KSPDestroy> solver_;
};

// PETSc reads these only as it ends, or as it prints its log.
bool is_read_at_the_end(std::string_view option) {
  constexpr std::array<std::string_view, 8> names{"-options_left", "-options_view",       "-objects_dump",
                                                  "-citations",    "-malloc_view",        "-get_total_flops",
                                                  "-memory_view",  "-mpi_return_on_error"};
  return std::ranges::find(names, option) != names.end();
}

class Plugin final : public PetscPlugin {
 public:
  void start(const std::vector<std::string>& options, MPI_Comm ranks) override {
    options_.insert(options_.end(), options.begin(), options.end());
    PetscBool running = PETSC_FALSE;
    check(PetscInitialized(&running));
    if (running == PETSC_TRUE) {
      std::string line;
      for (const std::string& word : options) line += '"' + word + "\" ";
      check(PetscOptionsInsertString(nullptr, line.c_str()));
    } else {
      initialise(ranks);
    }
    if (!std::exchange(has_names_, true)) register_names();
  }

  void end() override {
    has_names_ = false;
    if (std::exchange(owns_petsc_, false)) PetscFinalize();
  }

  [[nodiscard]] bool has_options(const std::string& prefix) const override {
    char* text = nullptr;
    check(PetscOptionsGetAll(nullptr, &text));
    const std::string all = std::string(" ") + text;
    check(PetscFree(text));
    return all.find(" -" + prefix) != std::string::npos;
  }

  [[nodiscard]] std::vector<std::string> unused_options() const override {
    PetscInt count = 0;
    char** names = nullptr;
    char** values = nullptr;
    check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
    std::vector<std::string> unused;
    for (PetscInt n = 0; n < count; ++n) {
      const std::string option = std::string("-") + names[n];
      // A calling program's PETSc holds that program's options too.
      const bool is_ours = owns_petsc_ || std::ranges::find(options_, option) != options_.end();
      if (is_ours && !is_read_at_the_end(option)) unused.push_back(option);
    }
    check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
    return unused;
  }

  [[nodiscard]] std::unique_ptr<SparseSolver> solver(const SparseSystem& system,
                                                     const std::string& prefix) const override {
    return std::make_unique<PetscSolver>(system, prefix);
  }

  void enter(Phase phase) const noexcept override { PetscLogStagePush(stages_[static_cast<int>(phase)]); }
  void leave_phase() const noexcept override { PetscLogStagePop(); }
  void enter(Event event) const noexcept override {
    static_cast<void>(PetscLogEventBegin(events_[static_cast<int>(event)], 0, 0, 0, 0));
  }
  void leave(Event event) const noexcept override {
    static_cast<void>(PetscLogEventEnd(events_[static_cast<int>(event)], 0, 0, 0, 0));
  }

 private:
  void initialise(MPI_Comm ranks) {
    words_ = {"finflow", "-no_signal_handler"};
    words_.insert(words_.end(), options_.begin(), options_.end());
    arguments_.assign(words_.size() + 1, nullptr);
    std::ranges::transform(words_, arguments_.begin(), [](std::string& word) { return word.data(); });
    int count = static_cast<int>(words_.size());
    char** values = arguments_.data();
    PETSC_COMM_WORLD = ranks;
    PetscErrorPrintf = PetscErrorPrintfNone;  // check() passes the message on
    check(PetscInitialize(&count, &values, nullptr, nullptr));
    owns_petsc_ = true;
    PETSC_STDOUT = stderr;  // standard output is for results
  }

  // All at once, since the ranks must number them alike.
  void register_names() {
    PetscClassId finflow_class = 0;
    check(PetscClassIdRegister("finflow", &finflow_class));
    for (std::size_t n = 0; n < stages_.size(); ++n) {
      check(PetscLogStageGetId(phase_names[n], &stages_[n]));
      if (stages_[n] < 0) check(PetscLogStageRegister(phase_names[n], &stages_[n]));
    }
    for (std::size_t n = 0; n < events_.size(); ++n)
      check(PetscLogEventRegister(event_names[n], finflow_class, &events_[n]));
  }

  std::vector<std::string> options_;  // of all calls so far
  std::vector<std::string> words_;    // PETSc keeps pointers into these two until it ends
  std::vector<char*> arguments_;
  std::array<PetscLogStage, phase_names.size()> stages_{};
  std::array<PetscLogEvent, event_names.size()> events_{};
  bool owns_petsc_ = false;
  bool has_names_ = false;
};

}  // namespace
}  // namespace finflow::solver

finflow::solver::PetscPlugin* finflow_petsc_plugin(finflow::solver::PetscFailure fail) {
  finflow::solver::fail_with = fail;
  // Never destroyed, since PETSc may end after the static objects.
  static auto* const plugin = new finflow::solver::Plugin;
  return plugin;
}
