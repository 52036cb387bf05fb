// What a CAD file shows, whatever the case says. Lengths are in the file's unit, and places in `frame`.
#pragma once

#include "mesh/cad/rings.hpp"

namespace finflow::mesh {

// Holes, collars or tubes through the sheet, or the discs that stand round them.
struct DrawnTubes {
  std::vector<PlanePoint> centres{};
  TubeSection outside{};      // what the air touches; zero for discs without holes
  PlanePoint lengthwise{};    // of tubes that are not round
  std::vector<Ring> rings{};  // round the tube that has the most
  bool is_bare_hole = false;  // there is neither a collar nor a tube
  bool has_collars = false;
  double tube_diameter = 0;  // this and the next three are zero if the file does not show them
  double wall_thickness = 0;
  double collar_height = 0;  // of a single fin
  double disc_diameter = 0;
};

// The space between two flat tubes, if the file holds the tubes or the fin's folds.
struct Channel {
  Axis across = Y;
  Interval faces{};     // of the tubes, or the outside of the folds
  Interval straight{};  // the part of it that is free of the folds
  double tube_thickness = 0;
  bool is_one_sided = false;  // as a heat sink is, which may be a whole channel or half of one
  bool is_slanted = false;    // the legs lean in turn one way and the other
  double mean_lean = 0;       // of those, from `across` towards z [rad]
};

struct Stack {
  int fins = 1;
  double pitch = 0;           // zero for one fin
  Interval all = no_span;     // the z of the lying parts of all fins
  Interval middle = no_span;  // and of one in the middle
};

struct Drawing {
  // Throws InputError if the solid is no fin.
  explicit Drawing(Solid mended);
  Drawing(const Drawing&) = delete;
  Drawing& operator=(const Drawing&) = delete;
  ~Drawing() = default;

  // Along z through a point of the plane.
  [[nodiscard]] std::vector<Interval> chords_at(const PlanePoint& point) const {
    return probe.chords(from_frame(frame, {point[X], point[Y], 0}), frame[Z]);
  }
  // Those that are short enough to cross a sheet which lies at less than about 70 degrees.
  [[nodiscard]] std::vector<Interval> sheets_at(const PlanePoint& point) const;
  [[nodiscard]] bool is_in_own_axes() const { return is_file_axis(frame[X]) && is_file_axis(frame[Z]); }

  Solid solid;
  Probe probe;
  Frame frame{};                  // the sheet faces z, and its edges run along x and y
  std::array<Interval, 3> box{};  // in that frame
  double thickness = 0;           // of the sheet: the median over its surface
  double thinnest = 0;            // a tenth of the surface is thinner than this
  PlanePoint formed{};  // the shares of the surface that face x and y, within the edges and off the tubes
  std::optional<DrawnTubes> tubes{};
  std::optional<Channel> channel{};
  Stack stack{};
};

// The stages of the constructor.

// Sets the frame too, if there are any.
std::optional<DrawnTubes> find_tubes(Drawing& drawing, const std::vector<Point>& likely_axes);
// What needs the stack: collars or tubes, and discs or a plate.
void describe_tubes(const Drawing& drawing, DrawnTubes& tubes);
bool is_near_tube(const DrawnTubes& tubes, const PlanePoint& point);
std::optional<Channel> find_channel(const Drawing& drawing, Axis across);
// In this part of the plane. Throws InputError if the fins are unevenly spaced.
Stack find_stack(const Drawing& drawing, const std::array<Interval, 2>& region);

// The n-th of a sequence of points that spread evenly over a rectangle.
PlanePoint spread_point(const std::array<Interval, 2>& region, int n);

// The value below which this share of them lie.
double quantile(std::vector<double> values, double share);

}  // namespace finflow::mesh
