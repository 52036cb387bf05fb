#pragma once

#include <petscsys.h>

#include <stdexcept>
#include <string>

namespace finflow::mesh {

// Turns a PETSc error code into an exception.
inline void petsc_check(PetscErrorCode code) {
  if (code == 0) return;
  const char* text = nullptr;
  PetscErrorMessage(code, &text, nullptr);
  throw std::runtime_error(std::string("PETSc: ") + (text != nullptr ? text : "unknown error"));
}

// Owns one PETSc object.
template <class Object, PetscErrorCode (*destroy)(Object*)>
class PetscHandle {
 public:
  PetscHandle() = default;
  PetscHandle(const PetscHandle&) = delete;
  PetscHandle& operator=(const PetscHandle&) = delete;
  ~PetscHandle() { destroy(&object_); }

  [[nodiscard]] Object get() const { return object_; }
  Object* receive() { return &object_; }

 private:
  Object object_ = nullptr;
};

}  // namespace finflow::mesh
