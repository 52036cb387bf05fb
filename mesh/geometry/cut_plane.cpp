#include "mesh/geometry/cut_plane.hpp"

#include <cmath>
#include <optional>

#include "mesh/geometry/open_region.hpp"

// The cut-cell formulas. They follow from Gauss's theorem and from one exact solution, that of steady
// conduction round a cylinder. At a distance d from a wall whose radius of curvature is R, it is the profile
//
//   psi = R ln(1 + d / R),   grad psi = normal / (1 + d / R).                                          (1)
//
// <.> is the mean over the open part of a node's face or cell. A side of length l joins node P to node N,
// whose uncut positions are h apart. Q is the integral of grad psi, from P to N, over the side's open part.
//
// The side conducts link l / h. To carry Q exactly, link s = Q / l, where s = (<psi>_N - <psi>_P) / h. Both
// vanish on a side that is normal to the wall, so this is solved by least squares, with a small weight w on
// the side's open share a:
//
//   link = (s Q / l + w a) / (s^2 + w),   kept between a / 4 and 8 a.                                  (2)
//
// psi is harmonic round a circular tube, so what leaves through the sides has come from the wall:
//
//   wall = (sum of Q) / <psi>_P.                                                                       (3)
//
// A velocity profile also bends, as psi^2 does, whose Laplacian is 2 |grad psi|^2. The diffusion factor is
// the exact diffusion of psi^2 into the open area A, over that which (2) and (3) give. It is kept from 1/2 to
// 2:
//
//   factor = 2 A <|grad psi|^2>_P / (sum of link l / h (<psi^2>_N - <psi^2>_P) - wall <psi^2>_P).      (4)
namespace finflow::mesh {
namespace {

// Less open than this is closed; it keeps conductances within single precision.
constexpr double least_open_share = 1e-5;

// psi of (1), which is zero on a tube and rises with unit slope from it [m].
struct Profile {
  double value;
  PlanePoint gradient;
};

Profile wall_profile(const Shape& tube, const PlanePoint& point) {
  const WallPosition wall = tube.locate(point);
  const double bend = wall.curvature * std::max(wall.distance, 0.0);
  return {bend > 0 ? std::log1p(bend) / wall.curvature : std::max(wall.distance, 0.0),
          {wall.normal[X] / (1 + bend), wall.normal[Y] / (1 + bend)}};
}

// Means over the open part of an unknown's face or cell.
struct Moments {
  double profile = 0;
  double profile_squared = 0;
  double slope_squared = 0;
  const Shape* tube = nullptr;  // from which the profile rises
};

class Cutter {
 public:
  Cutter(const Grid& grid, const Shapes& tubes, const Box& owned, int location)
      : grid_(grid), tubes_(tubes), location_(location), known_(owned, margin) {}

  static constexpr int margin = 3;  // of the columns round the owned ones

  // The tubes whose outline comes near enough to a control volume to change it or its links.
  [[nodiscard]] NearShapes tubes_near(int i, int j) const {
    const Interval x{grid_[X].lower(i - 2), grid_[X].upper(i + 2)};
    const Interval y{grid_[Y].lower(j - 2), grid_[Y].upper(j + 2)};

    NearShapes near;
    for (const auto& tube : tubes_) {
      const Interval extent = tube->extent(X);
      if (extent.end < x.begin || extent.begin > x.end) continue;
      const double half_diagonal = std::sqrt(x.length() * x.length() + y.length() * y.length()) / 2;
      if (tube->locate({(x.begin + x.end) / 2, (y.begin + y.end) / 2}).distance < half_diagonal)
        near.push_back(tube.get());
    }
    return near;
  }

  // Also notes the moments of a node near a tube, which all its neighbours will need.
  [[nodiscard]] double open_share(const NearShapes& near, int i, int j) {
    if (near.empty() || !inside(i, j)) return 1;
    const Shape& tube = nearest(near, i, j);
    const double clearance = tube.locate(node(i, j)).distance / diagonal(i, j);
    if (clearance < -1) return 0;
    if (clearance < 2) known_(i, j) = moments(near, tube, i, j);
    if (clearance > 1) return 1;
    double open = 0;
    for (const Sample& sample : samples(near, i, j)) open += sample.weight;
    open /= (location_ == X ? 1 : span(X, i).length()) * (location_ == Y ? 1 : span(Y, j).length());
    return open < least_open_share ? 0 : std::min(open, 1.0);
  }

  // Sets the links, wall conductance and diffusion factor of an open control volume, given all open shares.
  void connect(const NearShapes& near, const Columns<Cut>& cuts, int i, int j, Cut& cut) const {
    const Shape& tube = nearest(near, i, j);
    if (!inside(i, j) || tube.locate(node(i, j)).distance > 2 * diagonal(i, j)) {
      return;
    }
    const Moments own = moments(near, tube, i, j);
    bool touched = cut.open < 1;
    bool beside_cut = false;
    double wall_flux = 0;
    double parabola_diffusion = 0;
    for (const Axis axis : {X, Y}) {
      for (const int side : {-1, 1}) {
        const int next_i = i + (axis == X ? side : 0);
        const int next_j = j + (axis == Y ? side : 0);
        const float next_open = cuts(next_i, next_j).open;
        if (next_open == 0) {
          touched = true;
          if (side > 0) cut.link[axis] = 0;
          continue;
        }
        const Side face = side_of(near, tube, axis, std::min(i, next_i), std::min(j, next_j));
        touched = touched || face.open < 1;
        beside_cut = beside_cut || next_open < 1;
        wall_flux += side * face.flux;
        if (!inside(next_i, next_j)) continue;
        const Moments next = moments(near, tube, next_i, next_j);
        const bool regular = face.open == 1 && cut.open == 1 && next_open == 1;
        const double link = regular ? 1 : fitted_link(face, side * (next.profile - own.profile));
        if (side > 0) cut.link[axis] = static_cast<float>(link);
        parabola_diffusion += link * face.length / face.gap * (next.profile_squared - own.profile_squared);
      }
    }
    if (!touched && !beside_cut) return;
    const double area = span(X, i).length() * span(Y, j).length();
    const double wall = touched ? wall_conductance(wall_flux, own, area) : 0;
    parabola_diffusion -= wall * own.profile_squared;
    cut.wall = static_cast<float>(wall);
    cut.diffusion_factor =
        static_cast<float>(diffusion_factor(2 * own.slope_squared * cut.open * area, parabola_diffusion));
  }

  // The side above node (i, j) along an axis, if a tube disturbs the nodes round it.
  [[nodiscard]] std::optional<WallFace> wall_face(const Columns<Cut>& cuts, int axis, int i, int j) const {
    const auto along = [&](int step) {
      return std::pair{i + (axis == X ? step : 0), j + (axis == Y ? step : 0)};
    };
    const auto open = [&](int step) { return cuts(along(step).first, along(step).second).open; };
    if (std::min({open(-1), open(0), open(1), open(2)}) == 1 || std::max(open(0), open(1)) == 0) return {};
    if (!inside(i, j) || !inside(along(1).first, along(1).second)) return {};
    const NearShapes near = tubes_near(i, j);
    if (near.empty()) return {};
    const Shape& tube = nearest(near, i, j);
    WallFace face{axis, i, j, {}, side_of(near, tube, axis, i, j).profile};
    for (int step = -1; step <= 2; ++step) {
      const auto [node_i, node_j] = along(step);
      if (open(step) > 0 && inside(node_i, node_j))
        face.node_distance[step + 1] = moments(near, tube, node_i, node_j).profile;
    }
    return face;
  }

 private:
  // The side between a node and the next along an axis.
  struct Side {
    double length;   // uncut [m]
    double gap;      // between the uncut nodes [m]
    double open;     // share of the length
    double flux;     // of the wall profile's gradient through it [m]
    double profile;  // mean over the open part [m]
  };

  [[nodiscard]] bool inside(int i, int j) const {
    return grid_[X].contains(i) && grid_[Y].contains(j, location_ == Y ? -1 : 0);
  }
  [[nodiscard]] Interval span(int axis, int index) const {
    return {grid_[axis].volume_end(index - 1, location_ == axis),
            grid_[axis].volume_end(index, location_ == axis)};
  }
  [[nodiscard]] double diagonal(int i, int j) const {
    return std::sqrt(std::pow(span(X, i).length(), 2) + std::pow(span(Y, j).length(), 2));
  }
  [[nodiscard]] PlanePoint node(int i, int j) const {
    return {grid_[X].node(i, location_ == X), grid_[Y].node(j, location_ == Y)};
  }
  [[nodiscard]] const Shape& nearest(const NearShapes& near, int i, int j) const {
    return **std::min_element(near.begin(), near.end(), [&](const Shape* a, const Shape* b) {
      return a->locate(node(i, j)).distance < b->locate(node(i, j)).distance;
    });
  }
  [[nodiscard]] Samples samples(const NearShapes& near, int i, int j) const {
    if (location_ == X) return sample_open_line(near, Y, span(Y, j), node(i, j)[X]);
    if (location_ == Y) return sample_open_line(near, X, span(X, i), node(i, j)[Y]);
    return sample_open_rectangle(near, span(X, i), span(Y, j));
  }

  [[nodiscard]] Moments moments(const NearShapes& near, const Shape& tube, int i, int j) const {
    if (known_(i, j).tube == &tube) return known_(i, j);
    Moments sum;
    double weight = 0;
    for (const Sample& sample : samples(near, i, j)) {
      const auto [value, gradient] = wall_profile(tube, sample.point);
      sum.profile += sample.weight * value;
      sum.profile_squared += sample.weight * value * value;
      sum.slope_squared += sample.weight * (gradient[X] * gradient[X] + gradient[Y] * gradient[Y]);
      weight += sample.weight;
    }
    return {sum.profile / weight, sum.profile_squared / weight, sum.slope_squared / weight, &tube};
  }

  [[nodiscard]] Side side_of(const NearShapes& near, const Shape& tube, int axis, int i, int j) const {
    const int index = axis == X ? i : j;
    const Interval along = span(1 - axis, axis == X ? j : i);
    Side side{along.length(), grid_[axis].node_gap(index, location_ == axis), 0, 0, 0};
    for (const Sample& sample : sample_open_line(near, 1 - axis, along, span(axis, index).end)) {
      side.open += sample.weight / side.length;
      const Profile profile = wall_profile(tube, sample.point);
      side.flux += sample.weight * profile.gradient[axis];
      side.profile += sample.weight * profile.value;
    }
    if (side.open > 0) side.profile /= side.open * side.length;
    if (side.open > 1 - least_open_share) side.open = 1;
    return side;
  }

  // (2), where the profile rises by `rise` across the side.
  static double fitted_link(const Side& side, double rise) {
    constexpr double fallback_weight = 1e-3;
    const double slope = rise / side.gap;
    const double link =
        (side.flux / side.length * slope + fallback_weight * side.open) / (slope * slope + fallback_weight);
    return std::clamp(link, side.open / 4, side.open * 8);
  }

  // (3). `area` is that of the uncut control volume.
  static double wall_conductance(double flux, const Moments& own, double area) {
    return std::max(flux, 0.0) / std::max(own.profile, least_open_share * std::sqrt(area));
  }

  // (4). A node right on the wall needs 2, which is the most for a regular stencil.
  static double diffusion_factor(double exact, double discrete) {
    return std::max(exact / std::max(discrete, exact / 2), 0.5);
  }

  const Grid& grid_;
  const Shapes& tubes_;
  int location_;
  Columns<Moments> known_;
};

}  // namespace

CutPlane cut_plane(const Grid& grid, const Shapes& tubes, const Box& owned, int location) {
  CutPlane plane{owned, Columns<Cut>(owned, Cutter::margin), {}};
  Columns<Cut>& cuts = plane.cuts;
  if (tubes.empty()) return plane;
  Cutter cutter(grid, tubes, owned, location);
  cuts.for_each(0, [&](int i, int j) {
    cuts(i, j).open = static_cast<float>(cutter.open_share(cutter.tubes_near(i, j), i, j));
  });
  cuts.for_each(1, [&](int i, int j) {
    Cut& cut = cuts(i, j);
    if (cut.open == 0) {
      cut.link = {0, 0};
    } else if (const auto near = cutter.tubes_near(i, j); !near.empty()) {
      cutter.connect(near, cuts, i, j, cut);
    }
  });
  for (const Axis axis : {X, Y}) {
    for (int i = owned.begin[X] - (axis == X ? 1 : 0); i < owned.end[X]; ++i) {
      for (int j = owned.begin[Y] - (axis == Y ? 1 : 0); j < owned.end[Y]; ++j) {
        if (const auto face = cutter.wall_face(cuts, axis, i, j)) {
          plane.wall_faces.push_back(
              {axis, i - owned.begin[X], j - owned.begin[Y], face->node_distance, face->face_distance});
        }
      }
    }
  }
  return plane;
}

}  // namespace finflow::mesh
