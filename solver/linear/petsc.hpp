#pragma once

#include <string>
#include <vector>

// PETSc and the libraries that it brings take longer to load than a small case takes to solve. So it is
// loaded only when its options are given.
namespace finflow::solver {

// Whether this process has started PETSc, through finflow or by itself.
bool petsc_is_running();

// Starts PETSc, or adds the options if it runs already. MPI must be running. With `on_all_ranks` this is
// collective, and PETSc's reports cover all ranks. False if PETSc refuses.
bool start_petsc(const std::vector<std::string>& options, bool on_all_ranks);

// Ends PETSc if start_petsc started it.
void end_petsc();

// The address of one of PETSc's functions or variables. See petsc_calls.hpp.
void* petsc_symbol(const char* name);

}  // namespace finflow::solver
