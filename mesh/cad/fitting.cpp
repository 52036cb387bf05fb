// Chooses the file's unit, and the direction of the flow.
#include "mesh/cad/fitting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "base/io/words.hpp"
#include "mesh/surface/faults.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow::mesh {
namespace {

bool is_within(double value, double share, double of) { return of > 0 && std::abs(value / of - 1) < share; }

double typed_depth(const SurfaceDimensions& typed) {
  return typed.tube_shape == TubeShape::flat ? std::max(typed.rows, 1) * typed.tube_depth : core_depth(typed);
}

bool has_all_dimensions(const SurfaceDimensions& typed) {
  if (typed.fin_pitch == 0 || typed_depth(typed) == 0) return false;
  if (typed.tube_shape == TubeShape::flat) return typed.tube_thickness > 0 && typed.fin_height > 0;
  return typed.tube_diameter > 0 && typed.transverse_pitch > 0;
}

// Whether a typed length is found in the file, if that is read in this unit.
bool is_confirmed(const Drawing& drawing, const SurfaceDimensions& typed, double metres) {
  const double tube = drawing.tubes ? metres * drawing.tubes->outside.thickness : 0;
  return is_within(metres * drawing.box[X].length(), 0.02, typed_depth(typed)) ||
         is_within(metres * drawing.box[Y].length(), 0.02, typed_depth(typed)) ||
         is_within(tube, 0.1, std::max({typed.tube_diameter, typed.collar_diameter, typed.tube_thickness})) ||
         is_within(metres * drawing.thickness, 0.1, typed.fin_thickness) ||
         is_within(metres * drawing.stack.pitch, 0.02, typed.fin_pitch);
}

// Another unit is taken only if the given one cannot be right, and just one other can.
FileUnit fitting_unit(const Drawing& drawing, const GivenSurface& given) {
  const SurfaceDimensions& typed = given.surface;
  const double longest = std::max(drawing.box[X].length(), drawing.box[Y].length());
  const double across = typed.transverse_pitch + typed.fin_height + typed.tube_thickness;
  const auto is_possible = [&](const FileUnit& unit) {
    return (typed.fin_pitch == 0 || unit.metres * drawing.thickness < typed.fin_pitch) &&
           unit.metres * longest >
               std::min(std::max(typed.longitudinal_pitch, typed.tube_depth), across / 2) / 2;
  };
  const auto fits = [&](const FileUnit& unit) {
    return is_possible(unit) && is_confirmed(drawing, typed, unit.metres);
  };
  const auto is_usual = [&](const FileUnit& unit) {
    const double thickness = unit.metres * drawing.thickness;
    const double tube = drawing.tubes ? unit.metres * drawing.tubes->outside.thickness : 0;
    return is_possible(unit) && thickness > 20e-6 && thickness < 5e-3 &&
           (tube == 0 || (tube > 1e-3 && tube < 0.15));
  };
  const bool is_stated = given.unit_is == GivenSurface::Unit::typed || has_all_dimensions(typed);
  if (given.unit_is == GivenSurface::Unit::known || fits(given.unit) || is_usual(given.unit) ||
      (is_stated && is_possible(given.unit) && !drawing.tubes))
    return given.unit;
  if (const auto other = std::ranges::find_if(file_units, fits); other != file_units.end()) return *other;
  if (is_stated && is_possible(given.unit)) return given.unit;
  if (!is_stated && std::ranges::count_if(file_units, is_usual) == 1)
    return *std::ranges::find_if(file_units, is_usual);
  throw InputError({.key = "surface.fin_file_unit"}, "cad_unit_does_not_fit"_code,
                   {{"unit", given.unit.name},
                    {"length", given.unit.metres * longest, Shown::small_length},
                    {"thickness", given.unit.metres * drawing.thickness, Shown::small_length}});
}

// Null if the holes are far too small for the case's tubes, or if the fin stands between flat ones.
const DrawnTubes* tubes_of_coil(const Drawing& drawing, const GivenSurface& given) {
  if (!drawing.tubes) return nullptr;
  const double size = given.unit.metres * drawing.tubes->outside.thickness;
  const bool is_perforated = drawing.tubes->is_bare_hole && size > 0 &&
                             (size < given.surface.tube_diameter / 2 || given.surface.fin_height > 0);
  return is_perforated ? nullptr : &*drawing.tubes;
}

// A file in finflow's own axes has the air along x, unless the fin is too short that way and runs from zero
// to the core's depth along another. The first tube lies at y = 0.
bool is_in_coil_axes(const Drawing& drawing, const Reading& reading, const GivenSurface& given) {
  const Point& flow = reading.axes[X];
  if (!has_all_dimensions(given.surface) || !is_file_axis(flow) || !is_file_axis(reading.axes[Z]) ||
      flow[X] + flow[Y] + flow[Z] < 0 || reading.outline[X].end < drawing.thickness)
    return false;
  if (reading.tubes != nullptr) {
    const double pitch = given.surface.transverse_pitch / given.unit.metres;
    return std::abs(std::remainder(reading.first[Y], pitch)) < 0.01 * pitch &&
           (flow[X] > 0 || std::abs(reading.outline[X].begin) < drawing.thickness);
  }
  const auto spans_core = [&](Axis axis) {
    return is_within(given.unit.metres * reading.outline[axis].length(), 0.02, typed_depth(given.surface));
  };
  if (flow[X] > 0) return spans_core(X) || !spans_core(Y);
  return spans_core(X) && std::abs(reading.outline[X].begin) < drawing.thickness && !spans_core(Y);
}

// One way to read the file.
struct Option {
  Reading reading;
  bool is_in_coil_axes = false;
  SurfaceDimensions surface{};
  CadFin fin{};
  std::optional<InputError> fault{};
};

// Keeps those that have a property, if any has.
template <typename Property>
void prefer(std::vector<Option>& options, const Property& has) {
  if (std::ranges::any_of(options, has))
    std::erase_if(options, [&](const Option& option) { return !has(option); });
}

Diagnostic direction_names(const std::vector<Option>& options) {
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const Option& option : options) names.push_back('"' + direction_name(option.reading.axes[X]) + '"');
  return alternatives(names);
}

void keep_typed_direction(std::vector<Option>& options, const Point& flow) {
  const auto closeness = [&](const Option& option) { return dot(option.reading.axes[X], flow); };
  std::vector<Option> possible = options;
  prefer(possible, [](const Option& option) { return !option.reading.fault; });
  const Option nearest = std::ranges::max(possible, {}, closeness);
  if (closeness(nearest) < 0.5) {
    throw InputError({.key = "surface.flow_direction"}, "cad_flow_direction_impossible"_code,
                     {{"given", direction_name(flow)}, {"directions", direction_names(possible)}});
  }
  options = {nearest};
}

void keep_likely_directions(std::vector<Option>& options, const GivenSurface& given) {
  prefer(options, [](const Option& option) { return !option.reading.fault; });
  if (given.surface.tube_shape == TubeShape::flat)
    prefer(options, [](const Option& option) { return option.reading.channel != nullptr; });
  prefer(options, [](const Option& option) { return !option.fault; });
  prefer(options, [](const Option& option) { return option.is_in_coil_axes; });
  // A staggered bank that is seen from its side is staggered too, but with 4 over its ratio of the pitches.
  prefer(options, [](const Option& option) {
    const Reading& bank = option.reading;
    return bank.layout == TubeLayout::staggered && bank.transverse_pitch < 1.7 * bank.longitudinal_pitch &&
           bank.outline[X].length() < 1.5 * bank.outline[Y].length();
  });
  // Waves, louvers and strips run across the flow.
  prefer(options, [](const Option& option) { return option.reading.formed > 3; });
  constexpr int most_usual_rows = 12;
  prefer(options, [](const Option& option) { return option.reading.rows <= most_usual_rows; });
  prefer(options, [&](const Option& option) {
    const Reading& reading = option.reading;
    return reading.tubes != nullptr
               ? reading.rows == given.surface.rows && !given.surface.periodic
               : is_within(given.unit.metres * reading.outline[X].length(), 0.02, typed_depth(given.surface));
  });
}

Record findings(const Drawing& drawing, const Option& option, double metres) {
  const Reading& reading = option.reading;
  Record found{{"triangles", drawing.solid.faces.size()},
               {"tube_axis", direction_name(reading.axes[Z])},
               {"flow_direction", direction_name(reading.axes[X])},
               {"fins", drawing.stack.fins}};
  const auto add = [&](const char* name, double size) {
    if (size > 0) found.emplace_back(name, rounded_size(metres * size), Shown::small_length);
  };
  add("fin_thickness_m", drawing.thickness);
  add("fin_pitch_m", drawing.stack.pitch);
  add("depth_m", reading.outline[X].length());
  add("width_m", reading.outline[Y].length());
  if (const DrawnTubes* tubes = reading.tubes) {
    const char* drawn = tubes->outside.depth == 0 ? "discs"
                        : tubes->is_bare_hole     ? "holes"
                        : tubes->has_collars      ? "collars"
                                                  : "tubes";
    found.insert(found.end(), {{drawn, tubes->centres.size()}, {"rows", reading.rows}});
    if (reading.rows > 1) found.emplace_back("layout", layout_name(reading.layout));
    add("transverse_pitch_m", reading.transverse_pitch);
    add("longitudinal_pitch_m", reading.longitudinal_pitch);
    if (tubes->outside.shape == TubeShape::round) {
      add(tubes->is_bare_hole ? "hole_diameter_m" : "tube_diameter_m", tubes->tube_diameter);
      if (tubes->has_collars) add("collar_diameter_m", tubes->outside.thickness);
    } else {
      add("tube_depth_m", tubes->outside.depth);
      add("tube_thickness_m", tubes->outside.thickness);
    }
    add("tube_wall_thickness_m", tubes->wall_thickness);
    add("collar_height_m", tubes->collar_height);
    add("fin_diameter_m", tubes->disc_diameter);
  } else if (reading.channel != nullptr) {
    add("fin_height_m", reading.channel->faces.length());
    add("tube_thickness_m", reading.channel->tube_thickness);
  }
  found.emplace_back("symmetric", !option.fin.spans_pitch);
  return found;
}

void warn_of_file(CadFin& fin, const Option& option, const GivenSurface& given, const FileUnit& asked) {
  const Drawing& drawing = *fin.drawing;
  const double metres = given.unit.metres;
  for (const Diagnostic& repair : drawing.solid.repairs)
    fin.warn("cad_solid_mended"_code, {{"file", fin.file}, {"repair", repair}});
  if (metres != asked.metres)
    fin.warn("cad_unit_changed"_code, {{"file", fin.file}, {"used", given.unit.name}, {"given", asked.name}});
  const Measure in_file{sheet_thickness(drawing, metres), Shown::small_length};
  if (!is_within(option.surface.fin_thickness, 0.02, in_file.si)) {
    fin.warn("cad_thickness_differs"_code, {{"file", fin.file},
                                            {"in_file", in_file},
                                            {"given", option.surface.fin_thickness, Shown::small_length}});
  }
  if (drawing.thinnest < 0.8 * drawing.thickness) {
    fin.warn("cad_thin_parts"_code, {{"file", fin.file},
                                     {"thinnest", metres * drawing.thinnest, Shown::small_length},
                                     {"thickness", in_file}});
  }
  if (option.reading.missing > 0)
    fin.warn("cad_tubes_missing"_code, {{"file", fin.file}, {"count", option.reading.missing}});
  const double collars = option.reading.tubes != nullptr ? metres * option.reading.tubes->collar_height : 0;
  if (collars > 0 && !is_within(option.surface.fin_pitch, 0.01, collars)) {
    fin.warn("cad_collars_differ"_code, {{"file", fin.file},
                                         {"in_file", collars, Shown::small_length},
                                         {"given", option.surface.fin_pitch, Shown::small_length}});
  }
}

// Of the triangles and their unit, and of whatever else changes the fin that is made of them.
std::string digest_of(const Option& option, const GivenSurface& given) {
  std::uint64_t digest = option.fin.drawing->solid.digest ^ std::bit_cast<std::uint64_t>(given.unit.metres);
  std::string more = option.fin.spans_pitch ? "whole" : "";
  if (given.flow && option.reading.axes[X] != file_frame[X]) more += direction_name(option.reading.axes[X]);
  for (const char letter : more) digest = (digest ^ static_cast<std::uint8_t>(letter)) * 0x100000001b3;
  return fmt::format("stl-{:016x}", digest);
}

template <typename Step>
void attempt(Option& option, const Step& step) {
  try {
    if (!option.fault) step();
  } catch (const InputError& refusal) {
    option.fault = refusal;
  }
}

// The serrations of discs stand at any angle, so only the bank tells one direction from another.
bool is_same_coil(const Option& one, const Option& other) {
  SurfaceDimensions bank = other.surface;
  for (const char* key : {"segment_height", "segment_width"}) {
    if (const auto size = one.surface.find(key)) bank.parameters[key] = *size;
  }
  return !first_difference(one.surface, bank) &&
         (one.surface.find("fin_diameter") || are_alike(one.fin, other.fin, one.surface));
}

}  // namespace

SurfaceDimensions fitted_surface(const std::shared_ptr<const Drawing>& drawing, const GivenSurface& given) {
  GivenSurface scaled = given;
  scaled.unit = fitting_unit(*drawing, given);
  std::vector<Option> options;
  for (const Reading& reading : readings_of(*drawing, tubes_of_coil(*drawing, scaled), given.flow)) {
    Option& option = options.emplace_back(Option{reading, is_in_coil_axes(*drawing, reading, scaled)});
    const bool has_channel = drawing->channel && given.surface.tube_shape == TubeShape::flat;
    option.fin = {.file = given.surface.word("fin_file"),
                  .drawing = drawing,
                  .is_as_typed = option.is_in_coil_axes && reading.tubes == nullptr && !has_channel &&
                                 drawing->stack.fins == 1};
    if (!has_channel) option.reading.channel = nullptr;
    option.fault = reading.fault;
    attempt(option, [&] {
      option.surface = merged_dimensions(*drawing, option.reading, scaled, option.fin.is_as_typed);
    });
  }
  given.flow ? keep_typed_direction(options, *given.flow) : keep_likely_directions(options, scaled);
  for (Option& option : options) {
    attempt(option, [&] {
      refuse_missing_dimensions(option.surface);
      if (const Fault fault = find_fault(option.surface)) throw InputError(*fault);
      warn_of_file(option.fin, option, scaled, given.unit);
      place_fin(option.fin, option.reading, scaled.unit.metres, option.surface);
      survey_fin(option.fin, option.surface);
    });
  }
  prefer(options, [](const Option& option) { return !option.fault; });
  Option& chosen = options.front();
  if (chosen.fault) throw InputError(*chosen.fault);
  if (!std::all_of(options.begin() + 1, options.end(),
                   [&](const Option& other) { return is_same_coil(chosen, other); })) {
    throw InputError({.key = "surface.flow_direction"}, "cad_flow_direction_unclear"_code,
                     {{"directions", direction_names(options)}});
  }
  chosen.fin.found = findings(*drawing, chosen, scaled.unit.metres);
  chosen.surface.words["fin_file_unit"] = scaled.unit.name;
  chosen.surface.words["fin_file_digest"] = digest_of(chosen, scaled);
  chosen.surface.cad = std::make_shared<const CadFin>(std::move(chosen.fin));
  return chosen.surface;
}

}  // namespace finflow::mesh
