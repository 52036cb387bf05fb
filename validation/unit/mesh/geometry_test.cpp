// Properties that the cut cells have for any tube on any grid.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numbers>

#include "mesh/geometry/metrics.hpp"
#include "mesh/grid/grading.hpp"
#include "mesh/parallel/loops.hpp"
#include "mesh/surface/kinds.hpp"
#include "validation/support/any_number.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::mesh {
namespace {

using std::numbers::pi;
using test::any_between;

// A tube somewhere in a unit cube of one layer. On even grids its wall often touches lines and corners.
struct LoneTube {
  PlanePoint centre{any_between(0.4, 0.6), any_between(0.4, 0.6)};
  double radius = any_between(0.15, 0.3);
  Domain domain{
      {any_lines(), any_lines(), GridLines({0, 1})}, {std::make_shared<Circle>(centre, radius)}, {}};
  Partition partition{MPI_COMM_SELF, cell_counts(domain.grid)};

  static GridLines any_lines() {
    const double growth = *rc::gen::element(0.0, 0.1, 0.2);
    return place_lines({graded_segment(0, 1, refined_zone(0.5, 0.5, 0.05, growth))},
                       {*rc::gen::element(16, 20, 25, 31)});
  }

  // The outward area vector of the wall within a cell, from the angles at which the circle crosses its sides.
  [[nodiscard]] PlanePoint wall_vector(int i, int j) const {
    const Grid& grid = domain.grid;
    std::vector<double> angles{-pi, pi};
    for (const int side : {0, 1}) {
      const double cosine = (grid[X].lower(i + side) - centre[X]) / radius;
      const double sine = (grid[Y].lower(j + side) - centre[Y]) / radius;
      if (std::abs(cosine) <= 1) angles.insert(angles.end(), {std::acos(cosine), -std::acos(cosine)});
      if (std::abs(sine) <= 1) {
        angles.insert(angles.end(), {std::asin(sine), std::copysign(pi, sine) - std::asin(sine)});
      }
    }
    std::ranges::sort(angles);
    PlanePoint sum{};
    for (std::size_t arc = 1; arc < angles.size(); ++arc) {
      const double inner = std::lerp(angles[arc - 1], angles[arc], 0.4);
      if (std::abs(centre[X] + radius * std::cos(inner) - grid[X].centre(i)) > grid[X].width(i) / 2 ||
          std::abs(centre[Y] + radius * std::sin(inner) - grid[Y].centre(j)) > grid[Y].width(j) / 2) {
        continue;
      }
      sum[X] += radius * (std::sin(angles[arc]) - std::sin(angles[arc - 1]));
      sum[Y] -= radius * (std::cos(angles[arc]) - std::cos(angles[arc - 1]));
    }
    return sum;
  }
};

double total_of(const Layout& layout, const Field<float>& field) {
  double sum = 0;
  for (Index place = 0; place < Index{layout.size[X]} * layout.plane; ++place)
    sum += positive_part(field[place]);
  return sum;
}

// Public, as the property tests need it.
struct CutCells : test::WithMpi {
  CutCells() { SetUpTestSuite(); }
};

RC_GTEST_FIXTURE_PROP(CutCells, OpenAreasAndTheWallCloseRoundEveryCell, ()) {
  const LoneTube tube;
  const Layout& layout = tube.partition.layout();
  const FaceField<float> area =
      flow_metrics(tube.domain, tube.partition, [](double) { return 1.0; }).open_area;
  double widest_gap = 0;
  for (int i = 0; i < layout.size[X]; ++i) {
    for (int j = 1; j + 1 < layout.size[Y]; ++j) {
      const Index cell = layout.at(i, j, 0);
      const PlanePoint wall = tube.wall_vector(i, j);
      for (const Axis axis : {X, Y}) {
        const double gap = area[axis][cell] - area[axis][cell - layout.stride(axis)] - wall[axis];
        widest_gap = std::max(std::abs(gap), widest_gap);
      }
    }
  }
  RC_ASSERT(widest_gap < 2e-6);
}

RC_GTEST_FIXTURE_PROP(CutCells, ConductancesAreFiniteAndNeverNegative, ()) {
  const LoneTube tube;
  const Layout& layout = tube.partition.layout();
  const Conductances heat = heat_conductances(tube.domain, tube.partition, 1);
  int unsound = 0;
  for (Index place = 0; place < Index{layout.size[X]} * layout.plane; ++place) {
    const float wall = heat.wall[place] == no_unknown ? 0 : heat.wall[place];
    for (const float value : {heat.link[X][place], heat.link[Y][place], wall}) {
      unsound += std::isfinite(value) && value >= 0 ? 0 : 1;
    }
  }
  RC_ASSERT(unsound == 0);
  RC_ASSERT(total_of(layout, heat.wall) > 0);
}

RC_GTEST_FIXTURE_PROP(CutCells, VolumesRoundATubeSumToTheExactOne, ()) {
  const LoneTube tube;
  const double volume = total_of(tube.partition.layout(), open_volumes(tube.domain, tube.partition));
  RC_ASSERT(std::abs(volume - (1 - pi * tube.radius * tube.radius)) < 2e-6);
}

RC_GTEST_FIXTURE_PROP(CutCells, VolumesOfACoilSumToTheExactOne, ()) {
  const double collar = any_between(0.005, 0.025);
  const SurfaceDimensions surface{.rows = *rc::gen::element(1, 2, 3),
                                  .collar_diameter = collar,
                                  .transverse_pitch = collar * any_between(1.5, 3),
                                  .longitudinal_pitch = collar * any_between(1.1, 3),
                                  .fin_pitch = any_between(0.0012, 0.006),
                                  .fin_thickness = 0.0002,
                                  .fin_conductivity = 237};
  const Domain domain =
      surface_domain(surface, {.reynolds = 500, .prandtl = 0.7, .cells = Counts{50, 13, 3}});
  const Partition partition(MPI_COMM_SELF, cell_counts(domain.grid));
  const double height = surface.rows * surface.fin_pitch / 2;
  const double tubes = pi * collar * collar / 8 * height;
  const double box = 7.5 * surface.longitudinal_pitch * surface.transverse_pitch / 2 * height;
  RC_ASSERT(std::abs(box - total_of(partition.layout(), open_volumes(domain, partition)) - tubes) <
            1e-4 * tubes);
}

}  // namespace
}  // namespace finflow::mesh
