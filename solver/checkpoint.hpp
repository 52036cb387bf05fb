#pragma once

#include <mpi.h>

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/diagnostic/error.hpp"
#include "mesh/box.hpp"

namespace finflow::solver {

// A state file that is missing, damaged, too new, or from another case. Thrown on every rank alike.
class CheckpointError : public InputError {
 public:
  using InputError::InputError;
};

// What a state file holds beside its fields.
struct CheckpointHeader {
  std::string identity;                      // of the case, one "key = value" a line
  std::array<std::vector<double>, 3> faces;  // grid lines [m]
  int iterations = 0;
  std::vector<std::vector<double>> history;  // rows of equal length
  std::vector<double> time_state{};          // where a transient run stands; empty for a steady one
  std::string solves{};  // the caller's record of what is finished; empty in states up to version 0.3.0
};

// One rank's part of a named field, ordered [x][z][y] with y fastest. It must not communicate.
using BlockSource = std::function<std::vector<double>(const std::string& name)>;

// For a program to call before MPI starts. HDF5 then does not tidy up at the end, where it would crash on a
// file that it had failed to close.
void start_hdf5_for_good();

// Collective. Replaces the file whole or leaves it as it was. `owned` is this rank's box of cells.
// Throws Error on every rank alike.
void write_checkpoint(MPI_Comm ranks, const std::filesystem::path& file, const CheckpointHeader& header,
                      const mesh::Box& owned, const std::vector<std::string>& names,
                      const BlockSource& block);

// Collective. Checks the whole file, its fields too, against its checksum.
CheckpointHeader read_checkpoint_header(MPI_Comm ranks, const std::filesystem::path& file);

// Collective. Each rank reads any box of the stored grid.
std::vector<double> read_checkpoint_block(MPI_Comm ranks, const std::filesystem::path& file,
                                          const std::string& name, const mesh::Box& box);

}  // namespace finflow::solver
