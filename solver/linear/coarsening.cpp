#include "solver/linear/coarsening.hpp"

#include "solver/petsc/petsc.hpp"

namespace finflow::solver {
namespace {

// The link between two coarse cells: the fine link `between` them in series with the resistance inside them.
// Never weaker than scaling by distance gives, since a weak link overcorrects.
[[gnu::always_inline]] inline float joined_link(float between, float by_distance, float inside) {
  return between * mesh::larger(by_distance, 1 / (1 + between * inside));
}

}  // namespace

Coarsening::Coarsening(const Grid& fine_grid, const Partition& fine)
    : paired_(fine_grid, fine, {.slack = 1.7}), fine_layout_(fine.layout()) {
  const auto start = [&](int axis, int coarse) { return paired_.starts[axis][coarse]; };
  // Of the link below a coarse cell.
  const auto link_scale = [&](int axis, int coarse) {
    return static_cast<float>(
        fine_grid[axis].node_gap(fine.owned().begin[axis] + start(axis, coarse) - 1, false) /
        grid()[axis].node_gap(partition().owned().begin[axis] + coarse - 1, false));
  };
  const Layout& layout = partition().layout();
  for (int i = 0; i <= layout.size[X]; ++i) x_link_scale_.push_back(link_scale(X, i));
  y_link_scale_.resize(layout.plane);
  depth_ = {Field<float>(layout), Field<float>(layout)};
  std::vector<int> lower(layout.plane, -1);
  std::vector<int> upper = lower;
  std::vector<int> face = lower;
  std::vector<int> parent(fine_layout_.plane, -1);
  for (int k = layout.lowest_row(); k < layout.size[Z]; ++k) {
    for (int j = -1; j < layout.size[Y]; ++j) {
      const int n = layout.in_plane(j, k);
      face[n] = fine_layout_.in_plane(start(Y, j + 1) - 1, k);
      y_link_scale_[n] = link_scale(Y, j + 1);
      if (j < 0) continue;
      upper[n] = face[n];
      parent[upper[n]] = layout.plane + n;
      if (start(Y, j + 1) - start(Y, j) == 1) continue;
      lower[n] = upper[n] - 1;
      parent[lower[n]] = n;
    }
  }
  lower_child_ = Shuffle(lower, Shuffle::run);
  upper_child_ = Shuffle(upper, Shuffle::run);
  upper_face_ = Shuffle(face, Shuffle::run);
  from_parent_ = Shuffle(parent, layout.plane);
}

// Three fine planes, and room for a shuffle to read past them.
std::vector<float> Coarsening::make_scratch() const {
  return std::vector<float>(std::size_t{3} * std::max(fine_layout_.plane, 2 * Shuffle::run));
}

void Coarsening::merge_columns(const float* fine, float* coarse) const {
  lower_child_.copy(fine, coarse);
  upper_child_.add(fine, coarse);
}

const float* Coarsening::sum_planes(const Field<float>& fine, int coarse_i, float* scratch) const {
  const float* first = fine.plane(first_plane(coarse_i));
  const float* last = fine.plane(last_plane(coarse_i));
  if (first == last) return first;
  for_each_value(fine_layout_.plane, [=](int n) { scratch[n] = first[n] + last[n]; });
  return scratch;
}

void Coarsening::measure_depths(const Stencil& fine, int i, float* scratch) {
  const int count = partition().layout().plane;
  const auto halve_resistance = [count](float* links) {
    for_each_value(count, [=](int n) { links[n] = links[n] > 0 ? 0.5F / links[n] : 0.0F; });
  };
  if (first_plane(i) != last_plane(i)) {
    merge_columns(fine.link[X].plane(first_plane(i)), depth_[X].plane(i));
    halve_resistance(depth_[X].plane(i));
  }
  lower_child_.copy(sum_planes(fine.link[Y], i, scratch), depth_[Y].plane(i));
  halve_resistance(depth_[Y].plane(i));
}

void Coarsening::coarsen_links(const Stencil& fine, int i, float* scratch, Stencil& coarse) const {
  const int count = coarse.layout.plane;
  merge_columns(fine.link[X].plane(last_plane(i)), coarse.link[X].plane(i));
  for_each_value(count, [link = coarse.link[X].plane(i), by_distance = x_link_scale_[i + 1],
                         lower = depth_[X].plane(i), upper = depth_[X].plane(i + 1)](int n) {
    link[n] = joined_link(link[n], by_distance, lower[n] + upper[n]);
  });
  if (i < 0) return;
  upper_face_.copy(sum_planes(fine.link[Y], i, scratch), coarse.link[Y].plane(i));
  for_each_value(
      count, [link = coarse.link[Y].plane(i), by_distance = y_link_scale_.data(), depth = depth_[Y].plane(i)](
                 int n) { link[n] = joined_link(link[n], by_distance[n], depth[n] + depth[n + 1]); });
  merge_columns(sum_planes(fine.link[Z], i, scratch), coarse.link[Z].plane(i));
}

void Coarsening::coarsen_sinks(const Stencil& fine, int i, float* scratch, Stencil& coarse) const {
  const float* first = fine.sink.plane(first_plane(i));
  const float* last = fine.sink.plane(last_plane(i));
  float* present = scratch + fine_layout_.plane;
  for_each_value(fine_layout_.plane, [=, share = first == last ? 0.5F : 1.0F](int n) {
    scratch[n] = share * (positive_part(first[n]) + positive_part(last[n]));
    present[n] = mesh::larger(first[n], last[n]) >= 0 ? 1.0F : 0.0F;
  });
  float* sink = coarse.sink.plane(i);
  merge_columns(scratch, sink);
  merge_columns(present, scratch);
  for_each_value(coarse.layout.plane, [=](int n) {
    const float sum = sink[n];
    sink[n] = scratch[n] > 0 ? sum : -1.0F;
  });
}

void Coarsening::coarsen(const Stencil& fine, Stencil& coarse) {
  mesh::for_each_slab(fine_layout_, 0, coarse.layout.size[X], [&](int begin, int end) {
    std::vector<float> scratch = make_scratch();
    for (int i = begin; i < end; ++i) measure_depths(fine, i, scratch.data());
  });
  partition().exchange({depth_[X], depth_[Y]});
  mesh::for_each_slab(fine_layout_, -1, coarse.layout.size[X], [&](int begin, int end) {
    std::vector<float> buffer = make_scratch();
    float* scratch = buffer.data();
    for (int i = begin; i < end; ++i) {
      coarsen_links(fine, i, scratch, coarse);
      if (fine.convects()) merge_columns(fine.flux[X].plane(last_plane(i)), coarse.flux[X].plane(i));
      if (i < 0) continue;
      if (fine.convects()) {
        upper_face_.copy(sum_planes(fine.flux[Y], i, scratch), coarse.flux[Y].plane(i));
        merge_columns(sum_planes(fine.flux[Z], i, scratch), coarse.flux[Z].plane(i));
      }
      coarsen_sinks(fine, i, scratch, coarse);
    }
  });
}

void Coarsening::restrict_residual(const Stencil& fine, const Field<float>& rhs, const Field<float>& x,
                                   Field<float>& coarse_rhs) const {
  const Profiled event(Event::restrict_residual);
  mesh::for_each_slab(fine_layout_, 0, partition().layout().size[X], [&](int begin, int end) {
    std::vector<float> buffer = make_scratch();
    float* sum = buffer.data();
    float* second = sum + fine_layout_.plane;
    for (int i = begin; i < end; ++i) {
      plane_residual(fine, first_plane(i), rhs, x, sum);
      if (last_plane(i) != first_plane(i)) {
        plane_residual(fine, last_plane(i), rhs, x, second);
        for_each_value(fine_layout_.plane, [=](int n) { sum[n] += second[n]; });
      }
      merge_columns(sum, coarse_rhs.plane(i));
    }
  });
}

void Coarsening::prolong(const Stencil& fine, const Stencil& coarse, const Field<float>& coarse_x,
                         Field<float>& x) const {
  const Profiled event(Event::prolong);
  const int count = coarse.layout.plane;
  mesh::for_each_slab(fine_layout_, 0, coarse.layout.size[X], [&](int begin, int end) {
    std::vector<float> buffer = make_scratch();
    float* children = buffer.data();  // the lower one along y of each coarse cell, then the upper one
    for (int i = begin; i < end; ++i) {
      for (int fine_i = first_plane(i); fine_i <= last_plane(i); ++fine_i) {
        const Index side = fine_i == first_plane(i) ? -count : count;
        for_each_value(count,
                       [=, value = coarse_x.plane(i), x_link = coarse.link[X].plane(side < 0 ? i - 1 : i),
                        y_link = coarse.link[Y].plane(i), x_depth = depth_[X].plane(i),
                        y_depth = depth_[Y].plane(i)](Index n) {
                         const auto towards = [&](Index neighbour, float link, float depth) {
                           return mesh::smaller(link * depth, 0.4F) * (value[neighbour] - value[n]);
                         };
                         const float middle = value[n] + towards(n + side, x_link[n], x_depth[n]);
                         children[n] = middle + towards(n - 1, y_link[n - 1], y_depth[n]);
                         children[count + n] = middle + towards(n + 1, y_link[n], y_depth[n]);
                       });
        float* changes = children + Index{2} * count;
        from_parent_.copy(children, changes);
        for_each_value(fine_layout_.plane,
                       [=, values = x.plane(fine_i), sink = fine.sink.plane(fine_i)](int n) {
                         const float change = changes[n];
                         values[n] += sink[n] >= 0 ? change : 0.0F;
                       });
      }
    }
  });
}

}  // namespace finflow::solver
