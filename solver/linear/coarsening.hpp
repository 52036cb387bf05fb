#pragma once

#include "mesh/grid/pairing.hpp"
#include "solver/linear/shuffle.hpp"
#include "solver/linear/stencil.hpp"

namespace finflow::solver {

// Carries a stencil, residuals and corrections between a grid and the next coarser one.
class Coarsening {
 public:
  Coarsening(const Grid& fine_grid, const Partition& fine);

  [[nodiscard]] const Grid& grid() const { return paired_.grid; }
  [[nodiscard]] const Partition& partition() const { return paired_.partition; }

  // Fluxes and sinks add up; links join as conductances do, side by side and in series.
  void coarsen(const Stencil& fine, Stencil& coarse);

  // Sums the residual of A x = rhs into the coarse cells.
  void restrict_residual(const Stencil& fine, const Field<float>& rhs, const Field<float>& x,
                         Field<float>& coarse_rhs) const;

  // Adds the coarse values to x, sloped as the flux through the coarse links says. Needs their ghosts.
  void prolong(const Stencil& fine, const Stencil& coarse, const Field<float>& coarse_x,
               Field<float>& x) const;

 private:
  void merge_columns(const float* fine, float* coarse) const;
  const float* sum_planes(const Field<float>& fine, int coarse_i, float* scratch) const;
  [[nodiscard]] std::vector<float> make_scratch() const;
  void measure_depths(const Stencil& fine, int i, float* scratch);
  void coarsen_links(const Stencil& fine, int i, float* scratch, Stencil& coarse) const;
  void coarsen_sinks(const Stencil& fine, int i, float* scratch, Stencil& coarse) const;
  [[nodiscard]] int first_plane(int coarse_i) const { return paired_.starts[X][coarse_i]; }
  [[nodiscard]] int last_plane(int coarse_i) const { return paired_.starts[X][coarse_i + 1] - 1; }

  mesh::PairedGrid paired_;
  Layout fine_layout_;
  std::vector<float> x_link_scale_;    // of each coarse plane's lower face, and the last one's upper
  std::vector<float> y_link_scale_;    // by place in a coarse plane
  Shuffle lower_child_;                // along y, of pairs only; also the face inside the pair
  Shuffle upper_child_;                // or the only one
  Shuffle upper_face_;                 // the same, and the face below the first column
  Shuffle from_parent_;                // out of a plane of lower children followed by one of upper children
  std::array<Field<float>, 2> depth_;  // resistance from a coarse centre to its children's, along x and y
};

}  // namespace finflow::solver
