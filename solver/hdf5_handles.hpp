// HDF5's handles and error codes as objects and exceptions.
#pragma once

#include <hdf5.h>

#include <exception>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mesh/box.hpp"

namespace finflow::solver {

using Shape = std::vector<hsize_t>;

// Happens on one rank; the caller makes it known to all.
struct Hdf5Failure : std::exception {};

template <typename Code>
Code hdf5_checked(Code code) {
  if (code < 0) {
    throw Hdf5Failure();
  }
  return code;
}

class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(hdf5_checked(id)) {}
  ~Hdf5Handle() {
    if (id_ >= 0) {
      H5Idec_ref(id_);
    }
  }
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;

  [[nodiscard]] hid_t id() const { return id_; }

  // For a file or a set being written, whose last errors show only on closing.
  void close() { hdf5_checked(H5Idec_ref(release())); }

  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_;
};

// With `ranks`, through MPI-IO. Locks are off: some cluster file systems have none, and nobody opens a
// state file before it is renamed into place.
inline hid_t new_file_access(std::optional<MPI_Comm> ranks = std::nullopt) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  H5Pset_file_locking(access, false, true);  // older versions need HDF5_USE_FILE_LOCKING=FALSE instead
#endif
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);  // the first with checksums on metadata
  if (ranks) {
    H5Pset_fapl_mpio(access, *ranks, MPI_INFO_NULL);
  }
  return access;
}

// A box of one stored field, and the matching block in memory.
struct FieldBlock {
  FieldBlock(hid_t file, const std::string& name, const mesh::Box& box)
      : set(H5Dopen2(file, ("fields/" + name).c_str(), H5P_DEFAULT)),
        stored(H5Dget_space(set.id())),
        count(in_file_order({box.size(mesh::X), box.size(mesh::Y), box.size(mesh::Z)})),
        memory(H5Screate_simple(3, count.data(), nullptr)) {
    if (H5Sget_simple_extent_ndims(stored.id()) != 3) {
      throw Hdf5Failure();
    }
    hdf5_checked(H5Sselect_hyperslab(stored.id(), H5S_SELECT_SET, in_file_order(box.begin).data(), nullptr,
                                     count.data(), nullptr));
  }

  static Shape in_file_order(const mesh::Counts& counts) {
    return {static_cast<hsize_t>(counts[mesh::X]), static_cast<hsize_t>(counts[mesh::Z]),
            static_cast<hsize_t>(counts[mesh::Y])};
  }

  Hdf5Handle set;
  Hdf5Handle stored;
  Shape count;
  Hdf5Handle memory;
};

}  // namespace finflow::solver
