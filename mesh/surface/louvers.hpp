// What louvers between flat tubes and on round tubes share.
#pragma once

#include "mesh/surface/kinds.hpp"
#include "mesh/surface/prisms.hpp"

namespace finflow::mesh {

// Equal banks in a stretch of fin, seen from the side. Each has a flat, a half louver, `count` louvers, a
// half louver and a flat. In the first bank the louvers rise along the flow, and each next bank is a mirror
// image.
struct LouverBanks {
  Interval stretch;  // along x [m]
  int banks = 2;
  int count = 1;
  double pitch = 0;  // [m]
  double angle = 0;  // [rad]

  // The length of each flat [m].
  [[nodiscard]] double entry() const { return (stretch.length() / banks - (count + 1) * pitch) / 2; }
  // The x about which a louver is turned. Louvers 0 and count + 1 are the halves.
  [[nodiscard]] double centre(int bank, int louver) const {
    return stretch.begin + bank * stretch.length() / banks + entry() + louver * pitch;
  }
};

// As many as leave an entry of half a louver pitch in a bank of this length, but at least one.
double usual_louver_count(double bank_length, double louver_pitch);

// Why these banks cannot be simulated, if so. `angle_key` is the dimension that sets their angle.
Fault louver_obstacle(const SurfaceDimensions& surface, const LouverBanks& louvers,
                      const std::string& angle_key);

// Adds the whole stretch about z = 0, over a span of y.
void add_louvers(const LouverBanks& louvers, double thickness, const Interval& span, Triangles& solid);

// Adds upright walls, over a span of y, that join the whole end of each louver to the flat fin at z = 0.
void add_louver_ends(const LouverBanks& louvers, double thickness, const Interval& span, Triangles& solid);

}  // namespace finflow::mesh
