#pragma once

#include <vector>

#include "mesh/geometry/domain.hpp"

namespace finflow::mesh {

// One value for each x-y column of a box and of a margin round it, by the grid's own indices.
template <class T>
class Columns {
 public:
  Columns(const Box& box, int margin)
      : first_{box.begin[X] - margin, box.begin[Y] - margin},
        last_{box.end[X] + margin, box.end[Y] + margin},
        values_(static_cast<std::size_t>(last_[X] - first_[X]) * (last_[Y] - first_[Y])) {}

  T& operator()(int i, int j) { return values_[place(i, j)]; }
  const T& operator()(int i, int j) const { return values_[place(i, j)]; }

  // Calls work(i, j) for all columns but the outermost `skip` layers, on all threads.
  template <class Work>
  void for_each(int skip, const Work& work) const {
#pragma omp parallel for schedule(static, 8)
    for (int i = first_[X] + skip; i < last_[X] - skip; ++i) {
      for (int j = first_[Y] + skip; j < last_[Y] - skip; ++j) work(i, j);
    }
  }

 private:
  [[nodiscard]] std::size_t place(int i, int j) const {
    return static_cast<std::size_t>(i - first_[X]) * (last_[Y] - first_[Y]) + (j - first_[Y]);
  }

  std::array<int, 2> first_;
  std::array<int, 2> last_;
  std::vector<T> values_;
};

// What the tubes do to one control volume, seen in the x-y plane. The defaults are for an uncut one.
struct Cut {
  float open = 1;                   // share of the face (staggered) or cell (centred) outside the tubes
  std::array<float, 2> link{1, 1};  // conductance to the next node along x and y, over its uncut value
  float wall = 0;                   // conductance to the tubes, per unit of height and of conductivity
  float diffusion_factor = 1;       // makes diffusion in x and y exact for a parabola
};

// A side of a control volume whose neighbours along an axis include a cut or closed one, at all heights.
// Distances are those of the same profile, as means over the open parts; zero where nothing is open.
struct WallFace {
  int axis = X;  // X or Y
  int i = 0;     // of the node below it, by this rank's indices
  int j = 0;
  std::array<double, 4> node_distance{};  // two below it and two above [m]
  double face_distance = 0;               // [m]
};
using WallFaces = std::vector<WallFace>;

struct CutPlane {
  Box owned;
  Columns<Cut> cuts;     // valid for `owned` and two layers round it
  WallFaces wall_faces;  // of the owned control volumes
};

// Cuts of the unknowns at `location` (X, Y or centred).
//
// An unknown is the mean over the open part of its face or cell. Conductances are those that carry the
// exact flux of the profile that conduction alone gives next to a tube, ln(r/R). They stay positive,
// and change continuously as a wall crosses a grid line, so slivers need no merging.
// The formulas are at the top of cut_plane.cpp.
CutPlane cut_plane(const Grid& grid, const Shapes& tubes, const Box& owned, int location);

}  // namespace finflow::mesh
