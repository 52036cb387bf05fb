// How a Partition fills ghosts.
#include <cstring>
#include <list>

#include "mesh/parallel/loops.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {
namespace {

using Halos = std::initializer_list<Halo>;

// The planes first <= i < last.
struct Planes {
  int first;
  int last;
};

// Fills so many bytes of `to`, and returns their end.
template <class From, class To>
char* convert(const char* from, Index bytes, char* to) {
  std::copy_n(reinterpret_cast<const From*>(from), bytes / sizeof(To), reinterpret_cast<To*>(to));
  return to + bytes;
}

// Calls work(address, bytes) for each unbroken run of memory in the layers along x or y from `first` on.
// Those along y lie in `planes`.
template <class Work>
void for_each_run(const Layout& layout, const Halo& halo, int axis, int first, Planes planes,
                  const Work& work) {
  const Index bytes = halo.sent_depth * halo.value_size;
  if (axis == X) {
    work(halo.origin + Index{first} * layout.plane * halo.value_size, bytes * layout.plane);
    return;
  }
  for (int i = planes.first; i < planes.last; ++i) {
    for (int k = 0; k < layout.size[Z]; ++k)
      work(halo.origin + layout.at(i, first, k) * halo.value_size, bytes);
  }
}

// Messages under way to and from the two neighbours along an axis.
class Swap {
 public:
  Swap(const Partition& partition, Halos halos, int axis, Planes planes)
      : layout_(partition.layout()), halos_(halos), axis_(axis), planes_(planes) {
    for (const int upper : {0, 1}) {
      const int other = partition.neighbour(axis, 2 * upper - 1);
      if (other == MPI_PROC_NULL) continue;
      // One rank may be the neighbour on both sides, so the tag is the way that a message goes.
      in_[upper].resize(bytes_for(upper));
      if (!in_[upper].empty())
        MPI_Irecv(in_[upper].data(), bytes_for(upper), MPI_BYTE, other, 2 * axis + 1 - upper,
                  partition.ranks(), &requests_[upper]);
      if (bytes_for(1 - upper) == 0) continue;
      pack(upper);
      MPI_Isend(out_[upper].data(), bytes_for(1 - upper), MPI_BYTE, other, 2 * axis + upper,
                partition.ranks(), &requests_[2 + upper]);
      traffic_count().messages += 1;
      traffic_count().bytes += bytes_for(1 - upper);
    }
  }
  Swap(const Swap&) = delete;
  Swap& operator=(const Swap&) = delete;
  ~Swap() = default;

  // Most MPI libraries move long messages only while they are being called.
  void urge() {
    int done = 0;
    MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &done, MPI_STATUSES_IGNORE);
  }

  void finish() {
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    for (const int upper : {0, 1}) {
      const char* packed = in_[upper].data();
      for (const Halo& halo : halos_) {
        if (in_[upper].empty() || !halo.wanted[axis_][upper]) continue;
        const int first = upper == 1 ? layout_.size[axis_] : -halo.sent_depth;
        for_each_run(layout_, halo, axis_, first, planes_, [&](char* run, Index length) {
          halo.is_rounded ? convert<float, double>(packed, length, run) : std::copy_n(packed, length, run);
          packed += halo.is_rounded ? length / 2 : length;
        });
      }
    }
  }

 private:
  // Of the ghosts at one end.
  [[nodiscard]] int bytes_for(int upper) const {
    const Index layer = axis_ == X ? layout_.plane : (planes_.last - planes_.first) * layout_.size[Z];
    Index bytes = 0;
    for (const Halo& halo : halos_) {
      if (halo.wanted[axis_][upper])
        bytes += layer * halo.sent_depth * halo.value_size / (halo.is_rounded ? 2 : 1);
    }
    return static_cast<int>(bytes);
  }

  void pack(int upper) {
    out_[upper].resize(bytes_for(1 - upper));
    char* packed = out_[upper].data();
    for (const Halo& halo : halos_) {
      if (!halo.wanted[axis_][1 - upper]) continue;
      const int first = upper * (layout_.size[axis_] - halo.sent_depth);
      for_each_run(layout_, halo, axis_, first, planes_, [&](const char* run, Index length) {
        packed = halo.is_rounded ? convert<double, float>(run, length / 2, packed)
                                 : std::copy_n(run, length, packed);
      });
    }
  }

  const Layout& layout_;
  Halos halos_;
  int axis_;
  Planes planes_;
  std::array<std::vector<char>, 2> out_;
  std::array<std::vector<char>, 2> in_;
  std::array<MPI_Request, 4> requests_{MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL,
                                       MPI_REQUEST_NULL};
};

// Across the ends of a periodic axis that this rank holds alone: along x, or else in plane i.
void wrap(const Partition& partition, const Halo& halo, int axis, int i = 0) {
  if (!partition.periodic(axis)) return;
  const Layout& layout = partition.layout();
  const Index layer = layout.stride(axis) * halo.value_size;
  char* first = halo.origin + halo.value_size * (axis == X   ? 0
                                                 : axis == Y ? layout.at(i, 0, 0)
                                                             : layout.at(i, -layout.ghost_columns, 0));
  const auto copy = [&, length = layout.size[axis] * layer, row = layout.row * halo.value_size](auto bytes) {
    for (int rows = axis == Y ? layout.size[Z] : 1; rows > 0; --rows, first += row) {
      std::memcpy(first - bytes, first + length - bytes, bytes);
      std::memcpy(first + length, first, bytes);
    }
  };
  // With its size known to the compiler, a copy is one instruction.
  const Index bytes = halo.depth * layer;
  if (bytes == sizeof(float)) {
    copy(std::integral_constant<Index, sizeof(float)>());
  } else if (bytes == 2 * sizeof(double)) {
    copy(std::integral_constant<Index, 2 * sizeof(double)>());
  } else {
    copy(bytes);
  }
}

// Along y, unless ranks share that, and then along z.
void wrap_plane(const Partition& partition, Halos halos, int i) {
  for (const Halo& halo : halos) {
    if (partition.blocks(Y) == 1) wrap(partition, halo, Y, i);
    wrap(partition, halo, Z, i);
  }
}

}  // namespace

// The axes go in the order y, z, x. Each passes on the ghosts of those before it, which fills the corners.
void Partition::exchange(Halos halos, const PlaneWork& write) const {
  CoreSharing::review();
  const bool wraps = periodic_[Z] || (periodic_[Y] && blocks(Y) == 1);
  std::list<Swap> along_y;
  const auto begin = [&](Planes planes) {
    if (write || (wraps && blocks(Y) == 1)) {
      for_each_plane(layout_, planes.first, planes.last, [&](int i) {
        if (write) write(i);
        if (blocks(Y) == 1) wrap_plane(*this, halos, i);  // while it is in cache
      });
    }
    if (blocks(Y) > 1) along_y.emplace_back(*this, halos, Y, planes);
  };
  const auto complete = [&](std::initializer_list<Planes> begun) {
    for (; !along_y.empty(); along_y.pop_front()) along_y.front().finish();
    for (const Planes planes : begun) {
      if (wraps && blocks(Y) > 1)
        for_each_plane(layout_, planes.first, planes.last, [&](int i) { wrap_plane(*this, halos, i); });
    }
  };

  // On a small block, the further messages would cost more than they hide.
  constexpr int edge = Layout::ghost_planes;
  constexpr Index fewest_overlapping_cells = 10000;
  const int count = layout_.size[X];
  // The ranks that share these planes must decide alike.
  const Index inner_cells = Index{count - 2 * edge} * (cells()[Y] / blocks(Y)) * layout_.size[Z];
  if (!write || blocks(X) == 1 || inner_cells < fewest_overlapping_cells) {
    begin({0, count});
    complete({{0, count}});
    if (blocks(X) > 1) {
      Swap(*this, halos, X, {}).finish();
    } else {
      for (const Halo& halo : halos) wrap(*this, halo, X);
    }
    return;
  }
  begin({0, edge});
  begin({count - edge, count});
  complete({{0, edge}, {count - edge, count}});
  Swap along_x(*this, halos, X, {});
  const int middle = count / 2;
  along_x.urge();
  begin({edge, middle});
  along_x.urge();
  begin({middle, count - edge});
  complete({{edge, count - edge}});
  along_x.finish();
}

void Partition::fill_ghosts_alone(const Halo& halo) const {
  const auto clear = [&](int axis) {
    for (const int first : {-halo.depth, layout_.size[axis]})
      for_each_run(layout_, halo, axis, first, {0, layout_.size[X]},
                   [](char* run, Index length) { std::memset(run, 0, length); });
  };
  if (blocks(Y) > 1) clear(Y);
  if (periodic_[Y] || periodic_[Z]) for_each_plane(layout_, [&](int i) { wrap_plane(*this, {halo}, i); });
  blocks(X) > 1 ? clear(X) : wrap(*this, halo, X);
}

}  // namespace finflow::mesh
