#pragma once

#include "mesh/geometry/cut_plane.hpp"
#include "solver/transport/convection.hpp"

namespace finflow::solver {

// The values between which a field lies.
struct FieldBounds {
  const std::vector<double>* walls = nullptr;  // by plane, from -1; zero if not given
  double ceiling = 1;                          // for the bounded scheme
};

// Corrects the convected values on faces next to curved walls.
//
// Interpolation along a grid line takes no account of where cut nodes and faces really lie. In a thin
// boundary layer that mixes fluid across it. So each such face gets what the scheme lacks to be exact for
// a field that rises in proportion to the distance from the wall.
class WallConvection {
 public:
  WallConvection(const mesh::WallFaces& faces, const Layout& layout, const FaceWeights& weights,
                 Convection scheme, const FieldBounds& bounds = {});

  // Adds to the residuals of plane i's unknowns, which are those with `wall` not negative.
  void add_to_residuals(const Stencil& stencil, const FaceWeights& weights, const Field<double>& value,
                        const Field<float>& wall, int i, float* residuals) const;

  // What it adds to the transport through the owned faces above plane i.
  [[nodiscard]] double through(const Stencil& stencil, const FaceWeights& weights, const Field<double>& value,
                               int i) const;

 private:
  struct Face {
    int place;      // in a row
    int reference;  // the node on either side that is further from the wall, as an offset
    // For flow forward and backward:
    std::array<float, 2> deficit;  // as a share of the reference's rise from the wall
    std::array<float, 2>
        overshoot;  // the most by which a bounded face may exceed the upwind value, relatively
  };
  template <class Work>
  void for_each_face(const Stencil& stencil, const FaceWeights& weights, const Field<double>& value,
                     Axis axis, int i, const Work& work) const;

  Convection scheme_;
  FieldBounds bounds_;
  std::array<std::vector<std::vector<Face>>, 2> faces_;  // by axis and plane, from -1
};

}  // namespace finflow::solver
