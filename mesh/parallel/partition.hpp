#pragma once

#include <mpi.h>

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "mesh/field/field.hpp"

namespace finflow::mesh {

// What this process has sent through Partition since it started.
struct TrafficCount {
  std::int64_t messages = 0;
  std::int64_t bytes = 0;
  std::int64_t reductions = 0;
};
TrafficCount& traffic_count();

// Ranks along x and y that leave the busiest the least work, or none if the grid is too small to share.
std::optional<std::array<int, 2>> arrange_ranks(const Counts& cells, int ranks);

// So many layers of a field's ghosts. Its methods spare the network what a kernel will not read.
struct Halo {
  template <class T>
  Halo(Field<T>& field, int layers = 1)
      : origin(reinterpret_cast<char*>(field.plane(0))),
        value_size(sizeof(T)),
        depth(layers),
        sent_depth(layers) {}

  // Of the faces along an axis, only those that close the owned cells from below.
  [[nodiscard]] Halo closing(int axis) const {
    Halo halo = *this;
    halo.wanted = {{{axis == X, false}, {axis == Y, false}}};
    return halo;
  }
  // Only the cells above the owned ones.
  [[nodiscard]] Halo ahead() const {
    Halo halo = *this;
    halo.wanted = {{{false, true}, {false, true}}};
    return halo;
  }
  // From other ranks, only the nearest layer.
  [[nodiscard]] Halo nearest(bool only = true) const {
    Halo halo = *this;
    halo.sent_depth = only ? 1 : depth;
    return halo;
  }
  // Doubles that may travel in single precision.
  [[nodiscard]] Halo rounded(bool may = true) const {
    Halo halo = *this;
    halo.is_rounded = may;
    return halo;
  }

  char* origin;
  Index value_size;
  int depth;
  int sent_depth;
  std::array<std::array<bool, 2>, 2> wanted{
      {{true, true}, {true, true}}};  // from other ranks, by axis and end
  bool is_rounded = false;
};

// Writes one plane of some fields.
using PlaneWork = std::function<void(int)>;

// A grid's cells dealt to the ranks in x-y blocks. z is never split, since lines along it are solved whole.
class Partition {
 public:
  // First cell of each block along x or y, and one past the last.
  using Cuts = std::array<std::vector<int>, 2>;

  // Collective. arrange_ranks must have an answer.
  Partition(MPI_Comm ranks, const Counts& cells, const Periodic& periodic = {});

  // The same ranks on a coarser grid, with a halo this many cells deep.
  [[nodiscard]] Partition coarsened(const Cuts& cuts, int halo) const;

  [[nodiscard]] MPI_Comm ranks() const { return ranks_; }
  [[nodiscard]] int rank_count() const { return blocks(X) * blocks(Y); }
  [[nodiscard]] int blocks(int axis) const { return static_cast<int>(cuts_[axis].size()) - 1; }
  [[nodiscard]] const Cuts& cuts() const { return cuts_; }
  [[nodiscard]] Counts cells() const { return {cuts_[X].back(), cuts_[Y].back(), owned_.end[Z]}; }
  [[nodiscard]] const Box& owned() const { return owned_; }
  [[nodiscard]] Box owned_by(int rank) const;
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] bool periodic(int axis) const { return periodic_[axis]; }
  [[nodiscard]] bool holds_first_plane() const { return owned_.begin[X] == 0; }
  [[nodiscard]] bool holds_last_plane() const { return owned_.end[X] == cuts_[X].back(); }
  [[nodiscard]] bool holds_inlet() const { return holds_first_plane() && !periodic(X); }
  [[nodiscard]] bool holds_outlet() const { return holds_last_plane() && !periodic(X); }

  // The rank on that side (-1 or 1) along x or y, or MPI_PROC_NULL.
  [[nodiscard]] int neighbour(int axis, int side) const;

  // Fills `depth` layers of ghosts, corners too, from the neighbouring ranks and across periodic ends.
  // Other edges of the domain are left alone.
  template <class T>
  void exchange(Field<T>& field, int depth = 1) const {
    exchange({Halo(field, depth)});
  }
  // The same for several fields, which share their messages. If given, `write` first makes each owned plane,
  // in any order and on any thread. Those that other ranks need come first, and travel during the rest.
  void exchange(std::initializer_list<Halo> halos, const PlaneWork& write = {}) const;
  // With no message: the ghosts that belong to other ranks become zero.
  void fill_ghosts_alone(const Halo& halo) const;

  // In place, over all ranks.
  void sum(std::span<double> values) const;
  [[nodiscard]] double sum(double value) const;

 private:
  Partition() = default;
  void set_layout(int z_cells, int halo);

  MPI_Comm ranks_ = MPI_COMM_NULL;
  int rank_ = 0;
  Periodic periodic_{};
  Cuts cuts_;
  Box owned_;
  Layout layout_;
};

}  // namespace finflow::mesh
