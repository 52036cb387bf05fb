#pragma once

#include <gtest/gtest.h>
#include <petscsys.h>

#include <cstdlib>

namespace finflow::test {

// For tests of the libraries below the program: MPI and PETSc run on one rank until the tests end.
class WithPetsc : public testing::Test {
 protected:
  static void SetUpTestSuite() {
    static const struct Running {
      Running() {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // Open MPI needs no daemon for one rank
        PetscInitializeNoArguments();
      }
      ~Running() { PetscFinalize(); }
    } running;
  }
};

}  // namespace finflow::test
