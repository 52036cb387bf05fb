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
    for (int rank = 0; rank < shared_.rank_count(); ++rank)
      boxes_.push_back(sent_box(shared_.owned_by(rank)));
  }

  void set_matrix(const Stencil& stencil) override {
    Stencil& whole = multigrid_.stencil();
    for_each_plane(whole.layout,
                   [&](int i) { std::fill_n(whole.sink.plane(i), whole.layout.plane, mesh::no_unknown); });
    std::vector<Gathered> fields{{stencil.sink, whole.sink, true}};
    for (const Axis axis : all_axes) {
      if (flat_ && axis == Z) continue;
      fields.push_back({stencil.link[axis], whole.link[axis]});
      if (stencil.convects()) fields.push_back({stencil.flux[axis], whole.flux[axis]});
    }
    gather(fields);
    for (const Gathered& field : fields) {
      if (!field.is_sink) whole_.exchange(field.whole);
    }
    multigrid_.prepare();
  }

  void solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) override {
    gather({{rhs, rhs_}});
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

  struct Gathered {
    const Field<float>& own;
    Field<float>& whole;
    bool is_sink = false;

    // Adds up two values of a column that is flattened.
    [[nodiscard]] float joined(float a, float b) const {
      return is_sink && std::min(a, b) < 0 ? std::max(a, b) : a + b;
    }
  };

  void gather(const std::vector<Gathered>& fields) const {
    const Layout& layout = shared_.layout();
    const mesh::Counts& first = shared_.owned().begin;
    std::vector<float> sent;
    for (const Gathered& field : fields) {
      for_each_sent(sent_box(shared_.owned()), [&](int i, int j, int k) {
        const Index place = layout.at(i - first[X], j - first[Y], k);
        float value = field.own[place];
        for (int above = 1; flat_ && above < layout.size[Z]; ++above)
          value = field.joined(value, field.own[place + Index{above} * layout.row]);
        sent.push_back(value);
      });
    }
    std::vector<int> counts;
    std::vector<int> starts{0};
    for (const mesh::Box& box : boxes_)
      starts.push_back(starts.back() + counts.emplace_back(box.cells() * std::ssize(fields)));
    std::vector<float> received(starts.back());
    MPI_Allgatherv(sent.data(), static_cast<int>(sent.size()), MPI_FLOAT, received.data(), counts.data(),
                   starts.data(), MPI_FLOAT, shared_.ranks());
    mesh::traffic_count().reductions += 1;
    const float* next = received.data();
    for (const mesh::Box& box : boxes_) {
      for (const Gathered& field : fields)
        for_each_sent(box, [&](int i, int j, int k) { field.whole[whole_.layout().at(i, j, k)] = *next++; });
    }
  }

  Partition shared_;
  bool flat_;
  Grid grid_;
  Partition whole_;
  Multigrid multigrid_;
  Field<float> rhs_;
  Field<float> x_;
  std::vector<mesh::Box> boxes_;  // that each rank sends
};

}  // namespace

std::unique_ptr<CoarseSolver> gathering_solver(const Grid& grid, const Partition& partition,
                                               const MultigridSettings& settings) {
  return std::make_unique<GatheringSolver>(grid, partition, settings);
}

}  // namespace finflow::solver
