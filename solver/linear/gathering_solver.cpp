#include "mesh/geometry/metrics.hpp"
#include "solver/linear/coarse_solver.hpp"

namespace finflow::solver {
namespace {

Grid flattened(Grid grid, bool flat) {
  if (flat) grid[Z] = mesh::GridLines({grid[Z].faces().front(), grid[Z].faces().back()});
  return grid;
}

// Calls work(i, j, k) for a box's cells, in the order in which they are sent.
template <class Work>
void for_each_sent(const mesh::Box& box, const Work& work) {
  for (int i = box.begin[X]; i < box.end[X]; ++i) {
    for (int k = 0; k < box.end[Z]; ++k) {
      for (int j = box.begin[Y]; j < box.end[Y]; ++j) work(i, j, k);
    }
  }
}

class GatheringSolver final : public CoarseSolver {
 public:
  GatheringSolver(const Grid& grid, const Partition& partition, const MultigridSettings& settings)
      : shared_(partition),
        flat_(settings.flat_coarsest),
        grid_(flattened(grid, flat_)),
        whole_(MPI_COMM_SELF, mesh::cell_counts(grid_), mesh::periodic_axes(grid_)),
        multigrid_(grid_, whole_, settings),
        rhs_(whole_.layout()),
        x_(whole_.layout()) {
    for (int rank = 0; rank < shared_.rank_count(); ++rank) {
      starts_.push_back(static_cast<int>(received_.size()));
      counts_.push_back(static_cast<int>(sent_box(shared_.owned_by(rank)).cells()));
      received_.resize(received_.size() + counts_.back());
    }
  }

  void set_matrix(const Stencil& stencil) override {
    Stencil& whole = multigrid_.stencil();
    for (const Axis axis : all_axes) {
      if (flat_ && axis == Z) continue;
      gather(stencil.link[axis], whole.link[axis], std::plus());
      if (stencil.convects()) gather(stencil.flux[axis], whole.flux[axis], std::plus());
    }
    for_each_plane(whole.layout,
                   [&](int i) { std::fill_n(whole.sink.plane(i), whole.layout.plane, mesh::no_unknown); });
    gather(
        stencil.sink, whole.sink,
        [](float a, float b) { return std::min(a, b) < 0 ? std::max(a, b) : a + b; }, false);
    multigrid_.prepare();
  }

  void solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) override {
    gather(rhs, rhs_, std::plus(), false);
    multigrid_.solve(rhs_, x_);
    const mesh::Counts& first = shared_.owned().begin;
    for_each_sent({{}, stencil.layout.size}, [&](int i, int j, int k) {
      const Index place = stencil.layout.at(i, j, k);
      x[place] =
          stencil.sink[place] >= 0 ? x_[whole_.layout().at(first[X] + i, first[Y] + j, flat_ ? 0 : k)] : 0;
    });
  }

 private:
  // A rank's cells, and the inlet's faces if it holds them.
  [[nodiscard]] mesh::Box sent_box(mesh::Box owned) const {
    if (owned.begin[X] == 0) owned.begin[X] = -1;
    owned.end[Z] = whole_.cells()[Z];
    return owned;
  }

  // `join` merges the values of a column that is flattened. Only faces need their ghosts.
  template <class Join>
  void gather(const Field<float>& own, Field<float>& whole, const Join& join, bool ghosts = true) {
    const Layout& layout = shared_.layout();
    const mesh::Counts& first = shared_.owned().begin;
    sent_.clear();
    for_each_sent(sent_box(shared_.owned()), [&](int i, int j, int k) {
      const Index place = layout.at(i - first[X], j - first[Y], k);
      float value = own[place];
      for (int above = 1; flat_ && above < layout.size[Z]; ++above)
        value = join(value, own[place + Index{above} * layout.row]);
      sent_.push_back(value);
    });
    MPI_Allgatherv(sent_.data(), static_cast<int>(sent_.size()), MPI_FLOAT, received_.data(), counts_.data(),
                   starts_.data(), MPI_FLOAT, shared_.ranks());
    mesh::traffic_count().reductions += 1;
    const float* next = received_.data();
    for (int rank = 0; rank < shared_.rank_count(); ++rank) {
      for_each_sent(sent_box(shared_.owned_by(rank)),
                    [&](int i, int j, int k) { whole[whole_.layout().at(i, j, k)] = *next++; });
    }
    if (ghosts) whole_.exchange(whole);
  }

  Partition shared_;
  bool flat_;
  Grid grid_;
  Partition whole_;
  Multigrid multigrid_;
  Field<float> rhs_;
  Field<float> x_;
  std::vector<int> counts_;  // of the values from each rank
  std::vector<int> starts_;
  std::vector<float> sent_;
  std::vector<float> received_;
};

}  // namespace

std::unique_ptr<CoarseSolver> gathering_solver(const Grid& grid, const Partition& partition,
                                               const MultigridSettings& settings) {
  return std::make_unique<GatheringSolver>(grid, partition, settings);
}

}  // namespace finflow::solver
