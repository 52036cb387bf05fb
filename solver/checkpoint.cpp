// state.h5 holds format_version, identity, iterations, history, faces_x, faces_y, faces_z, each field under
// fields/ with the shape [x][z][y], and a checksum of all these. A file without the checksum is read too.
// A transient run adds time_state, and its mean fields. `solves` has a checksum of its own, so that versions
// which do not know it still read the file.
#include "solver/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <hdf5.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "solver/checkpoint_sum.hpp"
#include "solver/deadline.hpp"
#include "solver/hdf5_handles.hpp"

namespace finflow::solver {
namespace {

constexpr int state_format_version = 1;
constexpr std::array<const char*, 3> face_set_names{"faces_x", "faces_y", "faces_z"};

// Collective. The error number of a rank on which `step` failed, or zero. A rank that fails inside MPI-IO may
// leave the others there for ever. It then throws std::system_error alone, which must end the job.
template <typename Step>
int first_failure(MPI_Comm ranks, const std::filesystem::path& file, const Step& step) {
  static int worst = 0;  // outlives a reduction that never ends
  int own = 0;
  errno = 0;
  try {
    step();
  } catch (const Hdf5Failure&) {
    own = errno != 0 ? errno : EIO;
  } catch (const std::bad_alloc&) {
    own = ENOMEM;
  }
  constexpr double patience = 60;  // [s]
  constexpr useconds_t pause = 200;
  const double deadline = MPI_Wtime() + patience;
  worst = own;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, ranks, &request);
  if (own == 0) MPI_Wait(&request, MPI_STATUS_IGNORE);
  for (int all_here = 0; MPI_Test(&request, &all_here, MPI_STATUS_IGNORE) == MPI_SUCCESS && all_here == 0;) {
    if (MPI_Wtime() > deadline)
      throw std::filesystem::filesystem_error("", file, {own, std::generic_category()});
    usleep(pause);
  }
  return worst;
}

// With no `values` the space is only reserved.
void create_set(hid_t file, const std::string& name, hid_t type, const Shape& shape, const void* values) {
  const Hdf5Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  const Hdf5Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  hdf5_checked(H5Pset_alloc_time(creation.id(), H5D_ALLOC_TIME_EARLY));
  hdf5_checked(H5Pset_fill_time(creation.id(), H5D_FILL_TIME_NEVER));
  Hdf5Handle set(H5Dcreate2(file, name.c_str(), type, space.id(), H5P_DEFAULT, creation.id(), H5P_DEFAULT));
  if (values != nullptr) {
    hdf5_checked(H5Dwrite(set.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  }
  set.close();
}

// HDF5 cannot close a file on a full disk, and then crashes when MPI ends. So the room is tried first.
void require_room(const std::string& path, std::size_t bytes) {
  constexpr off_t metadata_bytes = 65536;
  const int descriptor = hdf5_checked(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE));
  const int outcome = fallocate(descriptor, 0, 0, static_cast<off_t>(bytes) + metadata_bytes);
  close(descriptor);
  hdf5_checked(errno == EOPNOTSUPP ? 0 : outcome);
}

mesh::Counts stored_cells(const CheckpointHeader& header) {
  mesh::Counts cells{};
  for (const mesh::Axis axis : mesh::all_axes) cells[axis] = static_cast<int>(header.faces[axis].size()) - 1;
  return cells;
}

void create_state_file(const std::string& path, const CheckpointHeader& header,
                       const std::vector<std::string>& names) {
  std::vector<double> history;
  for (const std::vector<double>& row : header.history) {
    history.insert(history.end(), row.begin(), row.end());
  }
  const Shape cells = FieldBlock::in_file_order(stored_cells(header));
  const std::size_t numbers = names.size() * cells[0] * cells[1] * cells[2] + cells[0] + cells[1] + cells[2] +
                              history.size() + header.time_state.size();
  require_room(path, numbers * sizeof(double) + header.identity.size() + header.solves.size());

  const Hdf5Handle access(new_file_access());
  Hdf5Handle file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.id()));
  create_set(file.id(), "format_version", H5T_NATIVE_INT, {1}, &state_format_version);
  create_set(file.id(), "identity", H5T_NATIVE_UCHAR, {header.identity.size()}, header.identity.data());
  create_set(file.id(), "iterations", H5T_NATIVE_INT, {1}, &header.iterations);
  const hsize_t columns = header.history.empty() ? 0 : header.history.front().size();
  create_set(file.id(), "history", H5T_NATIVE_DOUBLE, {header.history.size(), columns}, history.data());
  for (const mesh::Axis axis : mesh::all_axes) {
    const std::vector<double>& faces = header.faces[axis];
    create_set(file.id(), face_set_names[axis], H5T_NATIVE_DOUBLE, {faces.size()}, faces.data());
  }
  if (const std::vector<double>& state = header.time_state; !state.empty())
    create_set(file.id(), "time_state", H5T_NATIVE_DOUBLE, {state.size()}, state.data());
  if (!header.solves.empty()) {
    const std::uint64_t sum = checksum::of_text(header.solves);
    create_set(file.id(), "solves", H5T_NATIVE_UCHAR, {header.solves.size()}, header.solves.data());
    create_set(file.id(), "solves_checksum", H5T_NATIVE_UINT64, {1}, &sum);
  }
  create_set(file.id(), "checksum", H5T_NATIVE_UINT64, {1}, nullptr);
  Hdf5Handle(H5Gcreate2(file.id(), "fields", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)).close();
  for (const std::string& name : names) {
    create_set(file.id(), "fields/" + name, H5T_NATIVE_DOUBLE, cells, nullptr);
  }
  file.close();
}

// A name by which MPI-IO can open a file. ROMIO takes all before a colon for the kind of file system, and
// Open MPI overruns a buffer with a long path. Such a path is replaced by one through the open folder.
class MpiFileName {
 public:
  explicit MpiFileName(const std::filesystem::path& file) : text_(file) {
    constexpr std::size_t longest_safe = 128;
    if (text_.size() <= longest_safe && text_.find(':') == std::string::npos) return;
    folder_ = open(file.parent_path().c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (folder_ >= 0) text_ = fmt::format("/proc/self/fd/{}/{}", folder_, file.filename().string());
  }
  ~MpiFileName() {
    if (folder_ >= 0) close(folder_);
  }
  MpiFileName(const MpiFileName&) = delete;
  MpiFileName& operator=(const MpiFileName&) = delete;

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
  int folder_ = -1;
};

// A rank that fails inside a collective call of MPI-IO leaves the others waiting, so each tries first.
void require_writable(const std::string& path) {
  struct stat file {};
  const int descriptor = hdf5_checked(open(path.c_str(), O_RDWR | O_CLOEXEC));
  const int outcome = fstat(descriptor, &file);
  close(descriptor);
  hdf5_checked(outcome);
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_FSIZE, &limit);
  if (std::cmp_less(limit.rlim_cur, file.st_size)) {
    errno = EFBIG;
    throw Hdf5Failure();
  }
}

// Closing the file is collective. So all that can fail while it is open is a step of `together`, which throws
// on every rank or on none.
template <typename Together>
void write_field_blocks(MPI_Comm ranks, const std::string& path, const CheckpointHeader& header,
                        const mesh::Box& owned, const std::vector<std::string>& names,
                        const BlockSource& block, const Together& together) {
  int rank = 0;
  int size = 1;
  MPI_Comm_rank(ranks, &rank);
  MPI_Comm_size(ranks, &size);
  // One rank does without MPI-IO, which takes longer to start than a small state takes to write.
  const Hdf5Handle access(size > 1 ? new_file_access(ranks) : new_file_access());
  const Hdf5Handle transfer(H5Pcreate(H5P_DATASET_XFER));
  if (size > 1) {
    hdf5_checked(H5Pset_dxpl_mpio(transfer.id(), H5FD_MPIO_COLLECTIVE));
  }
  std::optional<Hdf5Handle> file;
  try {
    hid_t id = -1;
    together([&] {
      with_deadline(ranks, path,
                    [&] { id = file.emplace(H5Fopen(path.c_str(), H5F_ACC_RDWR, access.id())).id(); });
    });
    std::uint64_t sum = 0;
    for (const std::string& name : names) {
      std::vector<double> values;
      std::optional<FieldBlock> field;
      together([&] {
        values = block(name);
        if (std::ssize(values) != owned.cells()) throw Hdf5Failure();
        field.emplace(id, name, owned);
        sum += checksum::of_block(name, values, owned, stored_cells(header));
      });
      together([&] {
        hdf5_checked(H5Dwrite(field->set.id(), H5T_NATIVE_DOUBLE, field->memory.id(), field->stored.id(),
                              transfer.id(), values.data()));
        field->set.close();
      });
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, ranks);
    sum += checksum::of_header(header);
    together([&] {
      Hdf5Handle set(H5Dopen2(id, "checksum", H5P_DEFAULT));
      if (rank == 0) hdf5_checked(H5Dwrite(set.id(), H5T_NATIVE_UINT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, &sum));
      set.close();
    });
    together([&] { with_deadline(ranks, path, [&] { file->close(); }); });
  } catch (const std::system_error&) {
    if (file) file->release();  // the others will never come to close it
    throw;
  } catch (const Error&) {
    with_deadline(ranks, path, [&] { file.reset(); });
    throw;
  }
}

void flush_to_disk(const std::string& path) {
  const int descriptor = hdf5_checked(open(path.c_str(), O_WRONLY));
  const int outcome = fdatasync(descriptor);
  hdf5_checked(close(descriptor));
  hdf5_checked(outcome);
}

template <typename Item>
std::vector<Item> read_whole_set(hid_t file, const char* name, hid_t type, Shape* shape = nullptr) {
  const Hdf5Handle set(H5Dopen2(file, name, H5P_DEFAULT));
  const Hdf5Handle space(H5Dget_space(set.id()));
  if (shape != nullptr) {
    shape->resize(static_cast<std::size_t>(hdf5_checked(H5Sget_simple_extent_ndims(space.id()))));
    hdf5_checked(H5Sget_simple_extent_dims(space.id(), shape->data(), nullptr));
  }
  std::vector<Item> values(static_cast<std::size_t>(hdf5_checked(H5Sget_simple_extent_npoints(space.id()))));
  if (!values.empty()) {
    hdf5_checked(H5Dread(set.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  }
  return values;
}

int read_stored_integer(hid_t file, const char* name) {
  const std::vector<int> values = read_whole_set<int>(file, name, H5T_NATIVE_INT);
  if (values.size() != 1) {
    throw Hdf5Failure();
  }
  return values.front();
}

CheckpointHeader read_stored_header(hid_t file) {
  CheckpointHeader header;
  const auto identity = read_whole_set<char>(file, "identity", H5T_NATIVE_UCHAR);
  header.identity.assign(identity.begin(), identity.end());
  header.iterations = read_stored_integer(file, "iterations");
  for (const mesh::Axis axis : mesh::all_axes) {
    header.faces[axis] = read_whole_set<double>(file, face_set_names[axis], H5T_NATIVE_DOUBLE);
  }
  if (hdf5_checked(H5Lexists(file, "time_state", H5P_DEFAULT)) > 0)
    header.time_state = read_whole_set<double>(file, "time_state", H5T_NATIVE_DOUBLE);
  if (hdf5_checked(H5Lexists(file, "solves", H5P_DEFAULT)) > 0) {
    const auto solves = read_whole_set<char>(file, "solves", H5T_NATIVE_UCHAR);
    header.solves.assign(solves.begin(), solves.end());
    if (read_whole_set<std::uint64_t>(file, "solves_checksum", H5T_NATIVE_UINT64) !=
        std::vector{checksum::of_text(header.solves)})
      throw Hdf5Failure();
  }
  Shape shape;
  const auto history = read_whole_set<double>(file, "history", H5T_NATIVE_DOUBLE, &shape);
  if (shape.size() != 2) {
    throw Hdf5Failure();
  }
  const auto columns = static_cast<std::ptrdiff_t>(shape[1]);
  for (auto row = history.begin(); row != history.end(); row += columns) {
    header.history.emplace_back(row, row + columns);
  }
  return header;
}

std::vector<double> read_stored_block(hid_t file, const std::string& name, const mesh::Box& box) {
  std::vector<double> values(static_cast<std::size_t>(box.cells()));
  const FieldBlock field(file, name, box);
  if (!values.empty()) {
    hdf5_checked(H5Dread(field.set.id(), H5T_NATIVE_DOUBLE, field.memory.id(), field.stored.id(), H5P_DEFAULT,
                         values.data()));
  }
  return values;
}

// This rank's part of the checksum, less the stored one on the first rank: over all ranks these sum to zero.
std::uint64_t checksum_balance(MPI_Comm ranks, hid_t file, const CheckpointHeader& header) {
  if (hdf5_checked(H5Lexists(file, "checksum", H5P_DEFAULT)) == 0) {
    return 0;
  }
  int rank = 0;
  int size = 1;
  MPI_Comm_rank(ranks, &rank);
  MPI_Comm_size(ranks, &size);
  const auto stored = read_whole_set<std::uint64_t>(file, "checksum", H5T_NATIVE_UINT64);
  std::uint64_t balance = rank == 0 && stored.size() == 1 ? checksum::of_header(header) - stored.front() : 0;
  const mesh::Counts cells = stored_cells(header);
  H5G_info_t fields{};
  hdf5_checked(H5Gget_info_by_name(file, "fields", &fields, H5P_DEFAULT));
  for (hsize_t field = 0; field < fields.nlinks; ++field) {
    std::array<char, 256> name{};
    hdf5_checked(H5Lget_name_by_idx(file, "fields", H5_INDEX_NAME, H5_ITER_INC, field, name.data(),
                                    name.size(), H5P_DEFAULT));
    for (int x = rank; x < cells[mesh::X]; x += size) {
      const mesh::Box plane{{x, 0, 0}, {x + 1, cells[mesh::Y], cells[mesh::Z]}};
      balance += checksum::of_block(name.data(), read_stored_block(file, name.data(), plane), plane, cells);
    }
  }
  return balance;
}

// Each rank reads for itself; they agree on the outcome afterwards.
void read_state_file(MPI_Comm ranks, const std::filesystem::path& path,
                     const std::function<void(hid_t)>& read) {
  int version = 0;
  const int cause = first_failure(ranks, path, [&] {
    const Hdf5Handle access(new_file_access());
    const Hdf5Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()));
    version = read_stored_integer(file.id(), "format_version");
    if (version <= state_format_version) {
      read(file.id());
    }
  });
  if (cause == ENOMEM || (cause != 0 && access(path.c_str(), R_OK) != 0)) {
    const std::string reason = std::generic_category().message(cause == ENOMEM ? cause : errno);
    throw CheckpointError({path.string()}, "state_unreadable"_code, {{"reason", reason}});
  }
  if (cause != 0) {
    throw CheckpointError({path.string()}, "state_damaged"_code);
  }
  if (version > state_format_version) {
    throw CheckpointError({path.string()}, "state_too_new"_code,
                          {{"version", version}, {"newest", state_format_version}});
  }
}

}  // namespace

void start_hdf5_for_good() {
  H5dont_atexit();
  H5open();
}

void write_checkpoint(MPI_Comm ranks, const std::filesystem::path& file, const CheckpointHeader& header,
                      const mesh::Box& owned, const std::vector<std::string>& names,
                      const BlockSource& block) {
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  const std::string partial = file.string() + ".partial";
  const auto together = [&](const auto& step) {
    if (const int cause = first_failure(ranks, file, step); cause != 0) {
      unlink(partial.c_str());
      throw Error("state_not_written"_code,
                  {{"file", file.string()}, {"reason", std::generic_category().message(cause)}});
    }
  };
  together([&] {
    if (rank == 0) create_state_file(partial, header, names);
  });
  const MpiFileName for_mpi(partial);
  together([&] { require_writable(for_mpi.text()); });
  write_field_blocks(ranks, for_mpi.text(), header, owned, names, block, together);
  together([&] { flush_to_disk(partial); });
  together([&] {
    if (rank == 0) hdf5_checked(std::rename(partial.c_str(), file.c_str()));
  });
}

CheckpointHeader read_checkpoint_header(MPI_Comm ranks, const std::filesystem::path& file) {
  CheckpointHeader header;
  std::uint64_t balance = 0;
  read_state_file(ranks, file, [&](hid_t id) {
    header = read_stored_header(id);
    balance = checksum_balance(ranks, id, header);
  });
  MPI_Allreduce(MPI_IN_PLACE, &balance, 1, MPI_UINT64_T, MPI_SUM, ranks);
  if (balance != 0) {
    throw CheckpointError({file.string()}, "state_checksum_mismatch"_code);
  }
  return header;
}

std::vector<double> read_checkpoint_block(MPI_Comm ranks, const std::filesystem::path& file,
                                          const std::string& name, const mesh::Box& box) {
  std::vector<double> values;
  read_state_file(ranks, file, [&](hid_t id) { values = read_stored_block(id, name, box); });
  return values;
}

}  // namespace finflow::solver
