// Sets a drawing in the axes of its coil, and chooses the strip of it that is simulated.
#include <algorithm>

#include "mesh/cad/fin_plan.hpp"
#include "mesh/cad/fitting.hpp"

namespace finflow::mesh {
namespace {

Interval placed_span(const CadFin& fin, Axis axis, const Interval& in_file) {
  const auto [low, high] = std::minmax({fin.scale[axis] * in_file.begin, fin.scale[axis] * in_file.end});
  return {low + fin.shift[axis], high + fin.shift[axis]};
}

Datum ends_of(const Interval& span) { return {std::vector{span.begin, span.end}, Shown::small_length}; }

bool covers_span(const Interval& whole, const Interval& part, double slack) {
  return whole.begin < part.begin + slack && whole.end > part.end - slack;
}

// Pitches that were rounded when they were typed stretch the file by as much.
void place_on_drawn_tubes(CadFin& fin, const Reading& reading, const SurfaceDimensions& surface) {
  if (reading.longitudinal_pitch > 0) fin.scale[X] = surface.longitudinal_pitch / reading.longitudinal_pitch;
  if (reading.transverse_pitch > 0) fin.scale[Y] = surface.transverse_pitch / reading.transverse_pitch;
  fin.shift[X] = surface.longitudinal_pitch / 2 - fin.scale[X] * reading.first[X];
  fin.shift[Y] = -fin.scale[Y] * reading.first[Y];
  for (const PlanePoint& centre : reading.tubes->centres) {
    const Point at = in_frame(fin.axes, from_frame(fin.drawing->frame, {centre[X], centre[Y], 0}));
    fin.tubes.push_back({fin.scale[X] * at[X] + fin.shift[X], fin.scale[Y] * at[Y] + fin.shift[Y]});
  }
}

// The end of a slanted sheet may stand out by part of its thickness.
void place_leading_edge(CadFin& fin, const Reading& reading, const SurfaceDimensions& surface) {
  const Interval span = placed_span(fin, X, reading.outline[X]);
  if (fin.is_as_typed && std::abs(span.begin) <= surface.fin_thickness) return;
  fin.shift[X] = -span.begin;
  if (fin.is_as_typed)
    fin.warn("cad_leading_edge_moved"_code, {{"file", fin.file}, {"from", span.begin, Shown::small_length}});
}

// Without holes, the file's own y says where the tubes are, unless the fin's shape or width does.
void place_across_flow(CadFin& fin, const Reading& reading, const SurfaceDimensions& surface) {
  Interval drawn = reading.outline[Y];
  if (reading.channel != nullptr) {
    const double sense = dot(reading.axes[Y], fin.drawing->frame[reading.channel->across]);
    const auto [low, high] =
        std::minmax({sense * reading.channel->faces.begin, sense * reading.channel->faces.end});
    drawn = {low, high};
  }
  const Interval strip = bare_strip(surface);
  const Interval span = placed_span(fin, Y, drawn);
  const double slack = surface.fin_thickness / 10;
  const auto covers = [&](const Interval& y) { return covers_span(y, strip, slack); };
  const auto move = [&](double shift) {
    fin.shift[Y] = shift;
    if (fin.is_as_typed && std::abs(shift) > slack)
      fin.warn("cad_fin_moved"_code,
               {{"file", fin.file}, {"from", ends_of(span)}, {"to", ends_of(placed_span(fin, Y, drawn))}});
  };
  const double excess = span.length() - surface.fin_height;
  const bool from_tube_to_tube =
      surface.tube_shape == TubeShape::flat && excess > -surface.fin_thickness - slack &&
      (!fin.is_as_typed ||
       (excess < surface.fin_thickness + slack && std::abs(span.end - strip.end) > slack));
  const bool has_own_y = fin.drawing->is_in_own_axes();
  if (from_tube_to_tube) {
    const double off_centre = strip.end - middle_of(span);
    if (!fin.is_as_typed || std::abs(off_centre) > slack) move(off_centre);
  } else if (has_own_y && !covers(span) && covers({-span.end, -span.begin})) {
    fin.scale[Y] = -fin.scale[Y];
    if (fin.is_as_typed) fin.warn("cad_fin_mirrored"_code, {{"file", fin.file}});
  } else if (!has_own_y || !covers(span)) {
    if (!reading.is_extruded && reading.channel == nullptr &&
        (!has_own_y || span.length() > strip.length() - slack))
      throw InputError(fin_file_key(), "cad_tubes_not_shown"_code, {{"strip", ends_of(strip)}});
    if (span.length() > strip.length() - slack) move(strip.begin - span.begin);
  }
  if (covers(placed_span(fin, Y, drawn))) return;
  throw InputError(fin_file_key(), "cad_fin_too_narrow"_code,
                   {{"span", ends_of(span)}, {"strip", ends_of(strip)}});
}

// As far from the plate's edges as it can be, and best from the centre of one tube to that of another.
Interval middle_strip(const CadFin& fin, const SurfaceDimensions& surface) {
  const Interval& width = fin.outline[Y];
  const double half = surface.transverse_pitch / 2;
  const double slack = surface.fin_thickness / 10;
  if (surface.tube_shape == TubeShape::flat)
    return {0, width.end > 2 * half - bare_strip(surface).begin - slack ? 2 * half : half};
  for (const int halves : {2, 1}) {
    const double centred = middle_of(width) - halves * half / 2;
    const double start = halves == 1 && fin.tubes.empty() ? 0 : half * std::round(centred / half);
    if (covers_span(width, {start, start + halves * half}, slack)) return {start, start + halves * half};
    if (halves == 2 && width.length() > 2 * half - slack) return {centred, centred + 2 * half};
  }
  throw InputError(fin_file_key(), "cad_fin_too_narrow"_code,
                   {{"span", ends_of(width)}, {"strip", ends_of({0, half})}});
}

// Rows can be repeated if the sheet fills them.
void count_rows(CadFin& fin, const Reading& reading, const SurfaceDimensions& surface) {
  const Interval& span = fin.outline[X];
  const double pitch = surface.longitudinal_pitch;
  const double slack = surface.fin_thickness;
  fin.file_rows = reading.tubes != nullptr
                      ? reading.rows
                      : std::max(1, static_cast<int>((span.end + slack + 0.005 * pitch) / pitch));
  const double rows_end = fin.file_rows * pitch;
  const bool is_whole = reading.tubes != nullptr ? covers_span(span, {0, rows_end}, slack)
                                                 : std::abs(span.end - rows_end) < slack + 0.005 * pitch;
  fin.depth = is_whole || surface.find("fin_diameter") ? INFINITY : span.length();
  if (reading.tubes != nullptr && !surface.periodic) {
    if (surface.rows <= fin.file_rows) fin.depth = INFINITY;
    const double beyond = std::max(-span.begin, surface.rows % fin.file_rows == 0 ? span.end - rows_end : 0);
    if (beyond > slack / 2 && !surface.find("fin_diameter")) fin.overhang = beyond;
  }
  const bool is_cut =
      reading.tubes != nullptr ? surface.rows < fin.file_rows : span.end > core_depth(surface) + slack;
  if (is_cut && (fin.is_as_typed || !surface.periodic)) {
    fin.warn("cad_fin_cut_off"_code, {{"file", fin.file},
                                      {"depth", span.length(), Shown::small_length},
                                      {"core", core_depth(surface), Shown::small_length}});
  }
}

}  // namespace

void place_fin(CadFin& fin, const Reading& reading, double metres, const SurfaceDimensions& surface) {
  const Drawing& drawing = *fin.drawing;
  fin.axes = reading.axes;
  fin.scale = {metres, metres, metres};
  fin.legs = reading.channel != nullptr && reading.channel->is_slanted ? 2 : 1;
  if (reading.tubes != nullptr) {
    place_on_drawn_tubes(fin, reading, surface);
  } else {
    place_leading_edge(fin, reading, surface);
    place_across_flow(fin, reading, surface);
  }
  // The fin repeats along z, so whole pitches make no difference.
  fin.shift[Z] = fin.is_as_typed
                     ? -surface.fin_pitch * std::round(metres * middle_of(drawing.box[Z]) / surface.fin_pitch)
                     : -metres * drawing.stack.middle.begin;
  for (const Axis axis : {X, Y}) fin.outline[axis] = placed_span(fin, axis, reading.outline[axis]);
  fin.strip =
      surface.find("fin_diameter") ? Interval{0, surface.transverse_pitch} : middle_strip(fin, surface);
  count_rows(fin, reading, surface);
}

}  // namespace finflow::mesh
