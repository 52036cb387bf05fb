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
  // Only on a sheared grid, by column. A node has this conductance to that in the next plane and the layer
  // below, and its negative to that in the layer above. Together they are the mixed derivative along x and z.
  std::vector<float> diagonal{};
};

// Factors on the viscous links of one node, in 32 bits. Two act on the net diffusion through them, and lie
// from 0 to 2 and from 0 to 4. Three more are 1 or 0, as the node is linked to the next along an axis or not.
class DiffusionFactors {
 public:
  // `linked` has a bit for each axis.
  DiffusionFactors(double in_plane, double along_z, unsigned linked)
      : code_(encode(along_z * z_unit) | encode(in_plane * plane_unit) << 16 | linked << first_link_bit) {}
  [[nodiscard]] float in_plane() const { return decode(code_ >> 16 & 0x1fff) * (1 / plane_unit); }
  [[nodiscard]] float along_z() const { return decode(code_ & 0xffff) * (1 / z_unit); }
  [[nodiscard]] float linked(int axis) const { return decode(code_ >> (first_link_bit + axis) & 1); }

 private:
  static constexpr float plane_unit = 2048;
  static constexpr float z_unit = 16384;
  static constexpr int first_link_bit = 29;
  static std::uint32_t encode(double units) { return static_cast<std::uint32_t>(std::nearbyint(units)); }
  static float decode(std::uint32_t code) { return static_cast<float>(static_cast<int>(code)); }

  std::uint32_t code_;
};

// Viscous diffusion of one velocity component, as in Conductances. Stored links would take a tenth of a
// run's memory, so each is the product of a column's part, a layer's part and DiffusionFactors::linked.
struct Friction {
  std::array<std::vector<float>, 3> column_links;
  std::array<std::vector<float>, 3> layer_links;  // from -1 on
  Field<float> wall;
  WallFaces wall_faces;
  std::vector<float> diagonal;
  // Those on the net diffusion raise wall gradients to second order. `wall` includes them.
  Field<DiffusionFactors> factors;
};

// All that the flow solver knows of the geometry.
struct FlowMetrics {
  FaceField<float> open_area;  // [m2]; zero where no velocity is solved for or given
  std::array<Friction, 3> friction;
  std::vector<float> slopes{};  // of a sheared grid, by plane from -1 to one beyond the last
  // Where the properties vary, the solver scales the walls' friction, and sets these by the ratios of the
  // local properties to the constant ones.
  FaceField<float> mass_area{};    // the open area times the density's ratio [m2]
  Field<float> viscosity_ratio{};  // by cell; empty if constant
  Field<float> kinematic_ratio{};  // likewise, of the viscosity over the density
};

// `viscosity` [Pa s] is a function of x.
FlowMetrics flow_metrics(const Domain& domain, const Partition& partition,
                         const std::function<double(double)>& viscosity);

// Writes plane i of a component's viscous links [kg/s].
void find_viscous_links(const FlowMetrics& metrics, const Layout& layout, Axis component, int i,
                        FaceField<float>& links);

// Conduction through fluid and solids, with harmonic means at their interfaces. `fluid_conductivity` in W/(m
// K).
Conductances heat_conductances(const Domain& domain, const Partition& partition, double fluid_conductivity);

// The part of each cell that is not held at the wall temperature [m3].
Field<float> open_volumes(const Domain& domain, const Partition& partition);

// Air passes through the open faces of cells whose centres lie in the sheet. A convection scheme sees only
// the metal's temperature there, and would pass too much heat. This takes off the links what makes the value
// on such a face exact for a temperature that rises in proportion to the distance from the surface.
class PassingAir {
 public:
  PassingAir(const Domain& domain, const Partition& partition);

  // `capacity_flux` is the mass flux times the specific heat [W/K].
  void allow_for(const FaceField<float>& capacity_flux, FaceField<float>& link) const;

 private:
  struct Face {
    Index place;
    Axis axis;
    int side;    // on which the metal lies
    double way;  // see way_to_surface; at least a half
  };
  Layout layout_;
  std::vector<std::vector<Face>> faces_;  // by plane, from -1
};

}  // namespace finflow::mesh
