#include "solver/checkpoint.hpp"

#include <hdf5.h>

#include <cerrno>
#include <cstring>
#include <numeric>

#include "parallel/session.hpp"
#include "validation/support/test.hpp"

namespace finflow::solver {
namespace {

class Checkpoint : public testing::Test {
 protected:
  static void SetUpTestSuite() { static const ParallelSession session(SessionResources{}); }

  // 2 x 3 x 4 cells, numbered in storage order from `first`.
  void write_numbered(double first) const {
    write_checkpoint(MPI_COMM_SELF, file, header, {.end = {2, 3, 4}}, {"t"}, [&](const std::string&) {
      std::vector<double> values(24);
      std::iota(values.begin(), values.end(), first);
      return values;
    });
  }

  [[nodiscard]] Diagnostic reading_refusal() const {
    return thrown_by<CheckpointError>([&] { return read_checkpoint_header(MPI_COMM_SELF, file); });
  }

  const TempFolder folder;
  const std::string file = folder / "state.h5";
  const CheckpointHeader header{.identity = "rows = 3\n",
                                .faces = {{{0, 1, 2}, {0, 1, 2, 3}, {0, 1, 2, 3, 4}}},
                                .iterations = 7,
                                .history = {{1, 2, 3}, {4, 5, 6}}};
};

TEST_F(Checkpoint, ReadsWhatItWroteAndTheStoredVersionOne) {
  write_numbered(0);
  for (const std::string& state : {file, source_path("validation/fixtures/state-v1.h5"),
                                   source_path("validation/fixtures/state-v1-checksum.h5")}) {
    const CheckpointHeader read = read_checkpoint_header(MPI_COMM_SELF, state);
    EXPECT_EQ(read.identity, header.identity);
    EXPECT_EQ(read.faces, header.faces);
    EXPECT_EQ(read.iterations, 7);
    EXPECT_EQ(read.history, header.history);
    // Cell (x, y, z) holds 12 x + 3 z + y.
    EXPECT_THAT(read_checkpoint_block(MPI_COMM_SELF, state, "t", {{1, 1, 2}, {2, 3, 4}}),
                ElementsAre(19, 20, 22, 23));
  }
}

TEST_F(Checkpoint, RefusesAMissingOrTruncatedFile) {
  EXPECT_EQ(reading_refusal(),
            Diagnostic("state_unreadable"_code, {{"reason", std::strerror(ENOENT)}}, {file}));
  write_numbered(0);
  for (const std::uintmax_t size : {std::filesystem::file_size(file) - 8, 500UL, 0UL}) {
    std::filesystem::resize_file(file, size);
    EXPECT_EQ(reading_refusal(), Diagnostic("state_damaged"_code, {}, {file}));
  }
}

TEST_F(Checkpoint, RefusesAFileWithOneChangedBit) {
  write_numbered(1000);
  const std::string whole = read_file(file);
  const auto bytes_of = [](double value) {
    return std::string(reinterpret_cast<char*>(&value), sizeof(value));
  };
  // In the first and the last cell, the identity, a grid line and the history.
  for (const std::string& part :
       {bytes_of(1000), bytes_of(1023), header.identity, bytes_of(0) + bytes_of(1), bytes_of(6)}) {
    std::string damaged = whole;
    damaged.at(whole.find(part) + part.size() - 3) ^= 1;
    folder.write("state.h5", damaged);
    EXPECT_THAT(reading_refusal(), HasCode("state_checksum_mismatch"));
  }
}

TEST_F(Checkpoint, RefusesAFieldOrBoxThatIsNotStored) {
  write_numbered(0);
  EXPECT_THROW(read_checkpoint_block(MPI_COMM_SELF, file, "u", {.end = {1, 1, 1}}), CheckpointError);
  EXPECT_THROW(read_checkpoint_block(MPI_COMM_SELF, file, "t", {.end = {3, 1, 1}}), CheckpointError);
}

TEST_F(Checkpoint, RefusesANewerVersion) {
  write_numbered(0);
  const hid_t stored = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  const hid_t version = H5Dopen2(stored, "format_version", H5P_DEFAULT);
  const int newer = 2;
  H5Dwrite(version, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, &newer);
  H5Dclose(version);
  H5Fclose(stored);
  EXPECT_EQ(reading_refusal(), Diagnostic("state_too_new"_code, {{"version", 2}, {"newest", 1}}, {file}));
}

TEST_F(Checkpoint, AFullDiskKeepsTheEarlierState) {
  write_numbered(0);
  const auto on_full_disk = [&] {
    const test::FileSizeLimit limit(1000);
    write_numbered(100);
  };
  EXPECT_EQ(thrown_by<Error>(on_full_disk),
            Diagnostic("state_not_written"_code, {{"file", file}, {"reason", std::strerror(EFBIG)}}));
  EXPECT_THAT(read_checkpoint_block(MPI_COMM_SELF, file, "t", {.end = {1, 2, 1}}), ElementsAre(0, 1));
  EXPECT_FALSE(std::filesystem::exists(file + ".partial"));
}

}  // namespace
}  // namespace finflow::solver
