// What louvers between flat tubes and on round tubes share.
#pragma once

#include "mesh/geometry/shape.hpp"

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

}  // namespace finflow::mesh
