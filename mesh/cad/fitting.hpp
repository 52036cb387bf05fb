// Makes one surface of what a case gives and what its CAD file shows.
#pragma once

#include "mesh/cad/cad_fin.hpp"
#include "mesh/cad/drawing.hpp"

namespace finflow::mesh {

struct FileUnit {
  const char* name;
  double metres;
};
inline constexpr std::array<FileUnit, 5> file_units{
    {{"mm", 1e-3}, {"m", 1}, {"cm", 1e-2}, {"in", 0.0254}, {"um", 1e-6}}};

struct GivenSurface {
  SurfaceDimensions surface{};  // what was left out is zero, and so may the rows be
  bool has_layout = false;
  double disc_height = 0;  // from the collar to the tip [m]
  FileUnit unit = file_units[0];
  enum class Unit : std::uint8_t { assumed, typed, known } unit_is = Unit::assumed;
  std::optional<Point> flow{};  // in the file's axes
};

// With every dimension, and with its CadFin. Throws InputError, which names only a key.
SurfaceDimensions fitted_surface(const std::shared_ptr<const Drawing>& drawing, const GivenSurface& given);

// The steps of that.

// The file as it would be if the air flowed along one direction. Lengths are in the file's unit.
struct Reading {
  Frame axes{};                       // along the flow, across it, and along the tubes
  std::array<Interval, 2> outline{};  // along the first two
  double formed = 0;         // the share of the surface that faces the flow, over that which faces across
  bool is_extruded = false;  // it has one section across the flow
  const Channel* channel = nullptr;
  const DrawnTubes* tubes = nullptr;
  // The rest is of those tubes. A pitch is zero if no two of them show it.
  PlanePoint first{};  // a centre in the first row
  int rows = 0;
  int per_row = 0;
  int missing = 0;  // from between the tubes of a row
  TubeLayout layout = TubeLayout::in_line;
  double transverse_pitch = 0;
  double longitudinal_pitch = 0;
  std::optional<InputError> fault{};  // why they make no bank
};

// One for each way in which the air might flow. `tubes` is null if the file's holes, if any, are not for
// tubes.
std::vector<Reading> readings_of(const Drawing& drawing, const DrawnTubes* tubes,
                                 const std::optional<Point>& flow);

// "-z", or three numbers for a direction that is oblique.
std::string direction_name(const Point& direction);

// Zero stays where neither gives a dimension. Throws InputError if they disagree. A file that `is_as_typed`
// may be of any size.
SurfaceDimensions merged_dimensions(const Drawing& drawing, const Reading& reading, const GivenSurface& given,
                                    bool is_as_typed);
void refuse_missing_dimensions(const SurfaceDimensions& surface);

// Sets the file on the tubes of a complete surface.
void place_fin(CadFin& fin, const Reading& reading, double metres, const SurfaceDimensions& surface);

// Then checks it, finds whether it is symmetric, and measures its area. A serrated disc gives the surface its
// segments.
void survey_fin(CadFin& fin, SurfaceDimensions& surface);

// Whether the air would find two surveyed fins the same, as it does mirror images in y or z.
bool are_alike(const CadFin& one, const CadFin& other, const SurfaceDimensions& surface);

// The file's numbers have seven digits at best, and a size is a difference of two of them.
double rounded_size(double size, int digits = 5);
double sheet_thickness(const Drawing& drawing, double metres);

}  // namespace finflow::mesh
