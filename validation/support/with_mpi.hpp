#pragma once

#include <gtest/gtest.h>
#include <mpi.h>

#include <cstdlib>

namespace finflow::test {

// For tests of the libraries below the program: MPI runs on one rank until the tests end.
class WithMpi : public testing::Test {
 protected:
  static void SetUpTestSuite() {
    static const struct Running {
      Running() {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // Open MPI needs no daemon for one rank
        MPI_Init(nullptr, nullptr);
      }
      ~Running() { MPI_Finalize(); }
    } running;
  }
};

}  // namespace finflow::test
