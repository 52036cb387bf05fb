#include "solver/transport/wall_convection.hpp"

namespace finflow::solver {
namespace {

template <Convection scheme>
double face_value(const FaceWeights::View& weights, float flux, const std::array<double, 4>& nodes) {
  return nodes[flux > 0 ? 1 : 2] + beyond_upwind<scheme>(weights, 0, flux, nodes[1] - nodes[0],
                                                         nodes[2] - nodes[1], nodes[3] - nodes[2]);
}

// Keeps a face's value within 0 and `ceiling`, and takes it to the upwind value as that nears either, so that
// no cell can pass them.
double within_bounds(double face, double upwind, double overshoot, double ceiling) {
  constexpr double undershoot = 4;
  const double highest = std::min(std::max(upwind, ceiling), upwind + overshoot * positive_part(upwind));
  const double lowest =
      std::max(std::min(upwind, 0.0), upwind - undershoot * positive_part(ceiling - upwind));
  return std::clamp(face, lowest, highest);
}

}  // namespace

WallConvection::WallConvection(const mesh::WallFaces& faces, const Layout& layout, const FaceWeights& weights,
                               Convection scheme, const FieldBounds& bounds)
    : scheme_(scheme), bounds_(bounds) {
  for (auto& planes : faces_) planes.resize(layout.size[X] + 1);
  if (scheme == Convection::power_law) return;
  for (const mesh::WallFace& given : faces) {
    const std::array<double, 4>& nodes = given.node_distance;
    const bool upper = nodes[2] > nodes[1];
    Face face{given.j + layout.ghost_columns, upper ? layout.stride(given.axis) : 0, {}, {}};
    const FaceWeights::View view = weights.along(given.axis, given.axis == X ? given.i : face.place);
    for (const int backward : {0, 1}) {
      const auto flux = static_cast<float>(1 - 2 * backward);
      const double found = scheme == Convection::bounded
                               ? face_value<Convection::bounded>(view, flux, nodes)
                               : face_value<Convection::third_order>(view, flux, nodes);
      // Beyond its two nodes, or too near the downwind one, a face's value would feed on itself.
      constexpr double furthest_share = 0.75;
      const double upwind = nodes[1 + backward];
      const double distance = std::min(given.face_distance,
                                       upwind + furthest_share * positive_part(nodes[2 - backward] - upwind));
      // If both nodes nearly touch the wall, they say little of the gradient. A large factor would blow up
      // there.
      const double deficit = (distance - found) / nodes[upper ? 2 : 1];
      face.deficit[backward] = static_cast<float>(std::clamp(deficit, -1.0, 1.0));
      face.overshoot[backward] = static_cast<float>(2 * std::max(distance / upwind, 1.0));
    }
    faces_[given.axis][given.i + 1].push_back(face);
  }
}

// Calls work(place, transport) for the faces along an axis above plane i's nodes.
template <class Work>
void WallConvection::for_each_face(const Stencil& stencil, const FaceWeights& weights,
                                   const Field<double>& value, Axis axis, int i, const Work& work) const {
  const Layout& layout = stencil.layout;
  const Index step = layout.stride(axis);
  const float* fluxes = stencil.flux[axis].plane(i);
  const double* values = value.plane(i);
  const double wall = bounds_.walls != nullptr ? (*bounds_.walls)[i + 1] : 0;
  const Index end = layout.row_start(layout.size[Z]);
  for (const Face& face : faces_[axis][i + 1]) {
    const FaceWeights::View view = weights.along(axis, axis == X ? i : face.place);
    for (Index n = layout.row_start(0) + face.place; n < end; n += layout.row) {
      const float flux = fluxes[n];
      const int backward = flux > 0 ? 0 : 1;
      double added = face.deficit[backward] * (values[n + face.reference] - wall);
      if (scheme_ == Convection::bounded && flux != 0) {
        const double plain =
            face_value<Convection::bounded>(
                view, flux, {values[n - step], values[n], values[n + step], values[n + 2 * step]}) -
            wall;
        added = within_bounds(plain + added, values[n + backward * step] - wall, face.overshoot[backward],
                              bounds_.ceiling - wall) -
                plain;
      }
      work(n, flux * added);
    }
  }
}

void WallConvection::add_to_residuals(const Stencil& stencil, const FaceWeights& weights,
                                      const Field<double>& value, const Field<float>& wall, int i,
                                      float* residuals) const {
  const auto add = [residuals, present = wall.plane(i)](Index n, double inflow) {
    if (present[n] >= 0) residuals[n] += static_cast<float>(inflow);
  };
  for_each_face(stencil, weights, value, X, i - 1, add);
  for_each_face(stencil, weights, value, X, i, [&](Index n, double transport) { add(n, -transport); });
  for_each_face(stencil, weights, value, Y, i, [&](Index n, double transport) {
    add(n, -transport);
    add(n + 1, transport);
  });
}

double WallConvection::through(const Stencil& stencil, const FaceWeights& weights, const Field<double>& value,
                               int i) const {
  double sum = 0;
  for_each_face(stencil, weights, value, X, i, [&](Index, double transport) { sum += transport; });
  return sum;
}

}  // namespace finflow::solver
