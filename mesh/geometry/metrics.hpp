#pragma once

#include <cmath>
#include <cstdint>
#include <functional>

#include "mesh/geometry/cut_plane.hpp"
#include "mesh/parallel/partition.hpp"

namespace finflow::mesh {

// In place of a wall conductance: there is no unknown here.
inline constexpr float no_unknown = -1;

// Diffusion for one family of control volumes: coefficient times open area over distance.
// In kg/s for momentum and W/K for heat.
struct Conductances {
  FaceField<float> link;  // to the next node along each axis; also set in the first layer of ghosts
  Field<float> wall;      // to a value of zero, or no_unknown
  WallFaces wall_faces;
};

// Two factors from 0 to 4, in 16 bits each.
class DiffusionFactors {
 public:
  DiffusionFactors(double in_plane, double along_z) : code_(encode(in_plane) | encode(along_z) << 16) {}
  [[nodiscard]] float in_plane() const { return decode(code_ & 0xffff); }
  [[nodiscard]] float along_z() const { return decode(code_ >> 16); }

 private:
  static constexpr float unit = 16384;
  static std::uint32_t encode(double factor) {
    return static_cast<std::uint32_t>(std::nearbyint(factor * unit));
  }
  static float decode(std::uint32_t code) { return static_cast<float>(static_cast<int>(code)) * (1 / unit); }

  std::uint32_t code_;
};

// Viscous diffusion of one velocity component.
struct Friction : Conductances {
  // Factors on the net diffusion through the links, which raise wall gradients to second order.
  // `wall` includes them.
  Field<DiffusionFactors> factors;
};

// All that the flow solver knows of the geometry.
struct FlowMetrics {
  FaceField<float> open_area;  // [m2]; zero where no velocity is solved for or given
  std::array<Friction, 3> friction;
  // Where the properties vary, the solver scales the friction, and sets these by the ratios of the local
  // properties to the constant ones.
  FaceField<float> mass_area{};    // the open area times the density's ratio [m2]
  Field<float> kinematic_ratio{};  // of the viscosity over the density, by cell; empty if constant
};

// `viscosity` [Pa s] is a function of x.
FlowMetrics flow_metrics(const Domain& domain, const Partition& partition,
                         const std::function<double(double)>& viscosity);

// Conduction through fluid and solids, with harmonic means at their interfaces. `fluid_conductivity` in W/(m
// K).
Conductances heat_conductances(const Domain& domain, const Partition& partition, double fluid_conductivity);

// The part of each cell that is not held at the wall temperature [m3].
Field<float> open_volumes(const Domain& domain, const Partition& partition);

}  // namespace finflow::mesh
