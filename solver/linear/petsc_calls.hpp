#pragma once

// Otherwise its header redefines the calls of MPI, to count them in its own variables.
#define PETSC_HAVE_BROKEN_RECURSIVE_MACRO
#include <petscksp.h>

#include <stdexcept>

#include "solver/linear/petsc.hpp"

// A function or variable of PETSc, with its own type. A static PETSc is simply linked in.
#ifdef FINFLOW_PETSC_LIBRARY
#define FROM_PETSC(name) (*reinterpret_cast<decltype(&(name))>(finflow::solver::petsc_symbol(#name)))
#else
#define FROM_PETSC(name) name
#endif

// Calls such a function, and turns its error code into an exception.
#define CALL_PETSC(name, ...) finflow::solver::petsc_check(FROM_PETSC(name)(__VA_ARGS__))

namespace finflow::solver {

inline void petsc_check(PetscErrorCode code) {
  if (code == 0) return;
  const char* text = nullptr;
  FROM_PETSC(PetscErrorMessage)(code, &text, nullptr);
  throw std::runtime_error(std::string("PETSc: ") + (text != nullptr ? text : "unknown error"));
}

}  // namespace finflow::solver
