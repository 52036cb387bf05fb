// Each dimension comes from the case or from the file. Where both give it, they must agree.
#include <algorithm>

#include "mesh/cad/fitting.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow::mesh {
namespace {

constexpr double agreement = 0.01;  // relative

bool agree(double one, double other) { return std::abs(one - other) <= agreement * other; }

[[noreturn]] void refuse_typed(const std::string& key, const Datum& in_file, const Datum& given) {
  throw InputError({.key = "surface." + key}, "cad_dimension_contradicted"_code,
                   {{"in_file", in_file}, {"given", given}});
}

class Merger {
 public:
  Merger(const Drawing& drawing, const Reading& reading, const GivenSurface& given, bool is_as_typed)
      : drawing_(drawing),
        reading_(reading),
        given_(given),
        is_as_typed_(is_as_typed),
        surface_(given.surface),
        thickness_(sheet_thickness(drawing, given.unit.metres)) {}

  SurfaceDimensions merged() {
    merge_thickness();
    if (reading_.tubes != nullptr) {
      merge_tubes(*reading_.tubes);
      merge_bank(*reading_.tubes);
    } else if (surface_.tube_shape == TubeShape::flat) {
      merge_channel();
    } else {
      merge_blank_plate();
    }
    merge_fin_pitch();
    if (surface_.tube_shape == TubeShape::round && surface_.collar_diameter == 0 &&
        surface_.tube_diameter > 0)
      surface_.collar_diameter = surface_.tube_diameter + 2 * surface_.fin_thickness;
    merge_discs();
    update_derived(surface_);
    return surface_.periodic ? endless(surface_) : surface_;
  }

 private:
  [[nodiscard]] double in_metres(double size) const {
    return size > 0 ? rounded_size(given_.unit.metres * size) : 0;
  }

  // A value that was given may also be one of `others`.
  static void merge(const char* key, double& value, double found, const std::vector<double>& others = {}) {
    if (value == 0) value = found;
    if (found == 0 || agree(value, found) ||
        std::ranges::any_of(others, [&](double other) { return agree(value, other); }))
      return;
    refuse_typed(key, {found, Shown::small_length}, {value, Shown::small_length});
  }

  // Or anything from `least` to `most`.
  static void merge_within(const char* key, double& value, double found, double least, double most) {
    merge(key, value, found, {std::clamp(value, least, most)});
  }

  void merge_thickness() {
    constexpr double most_difference = 0.1;
    if (surface_.fin_thickness == 0) surface_.fin_thickness = thickness_;
    if (std::abs(surface_.fin_thickness / thickness_ - 1) <= most_difference) return;
    throw InputError({.key = "surface.fin_thickness"}, "cad_thickness_contradicted"_code,
                     {{"in_file", thickness_, Shown::small_length},
                      {"given", surface_.fin_thickness, Shown::small_length}});
  }

  void merge_fin_pitch() {
    double& pitch = surface_.fin_pitch;
    if (const double of_stack = in_metres(drawing_.stack.pitch); of_stack > 0) {
      merge("fin_pitch", pitch, of_stack);
      // The simulated fin holds parts of two of the stack, which must fall on one another.
      if (std::abs(pitch - of_stack) > thickness_ / 100) pitch = of_stack;
    } else if (reading_.tubes != nullptr && reading_.tubes->collar_height > 0) {
      // Collars may nest in one another, and need not reach the next fin.
      const double height = rounded_size(in_metres(reading_.tubes->collar_height), 4);
      merge_within("fin_pitch", pitch, height, height - 2 * thickness_, INFINITY);
    }
  }

  void merge_tubes(const DrawnTubes& tubes) {
    const double outside = in_metres(tubes.outside.thickness);
    const double collars = 2 * surface_.fin_thickness;
    if (tubes.outside.shape != surface_.tube_shape)
      refuse_typed("tube_shape", tube_shape_name(tubes.outside.shape), tube_shape_name(surface_.tube_shape));
    if (surface_.tube_diameter + surface_.tube_thickness == 0 && !surface_.wall_thickness() &&
        tubes.wall_thickness > 0)
      surface_.parameters["tube_wall_thickness"] = rounded_size(in_metres(tubes.wall_thickness), 3);
    if (surface_.tube_shape != TubeShape::round) {
      const double depth = in_metres(tubes.outside.depth);
      merge_within("tube_depth", surface_.tube_depth, depth, depth - collars, depth);
      merge_within("tube_thickness", surface_.tube_thickness, outside, outside - collars, outside);
      return;
    }
    if (outside == 0) return;
    double& tube = surface_.tube_diameter;
    double& collar = surface_.collar_diameter;
    const double drawn_tube = in_metres(tubes.tube_diameter);
    const double usual_collar = tube > 0 ? tube + collars : 0;
    if (tubes.is_bare_hole) {  // it may have been drawn for the tube, or for the collar
      const double widest = agree(tube, outside) ? INFINITY : outside + collars;
      if (collar > 0) merge_within("collar_diameter", collar, outside, outside, widest);
      merge_within("tube_diameter", tube, outside,
                   collar > 0 && agree(collar, outside) ? 0 : outside - collars, outside);
      if (collar == 0) collar = usual_collar > 0 ? usual_collar : outside;
      if (usual_collar == 0) tube = std::min(tube, collar);
      return;
    }
    merge_within("tube_diameter", tube, drawn_tube, std::min(drawn_tube, outside - collars), outside);
    if (collar == 0 && std::abs(usual_collar / outside - 1) < agreement / 10) collar = usual_collar;
    merge("collar_diameter", collar, outside);
    tube = std::min(tube, collar);
  }

  void merge_bank(const DrawnTubes& tubes) {
    if (reading_.rows > 1) {
      if (given_.has_layout && surface_.layout != reading_.layout)
        refuse_typed("layout", layout_name(reading_.layout), layout_name(surface_.layout));
      surface_.layout = reading_.layout;
    }
    if (surface_.rows == 0) surface_.rows = reading_.rows;
    // Where no two tubes show a pitch, the plate's size does.
    const auto merge_pitch = [&](const char* key, double& pitch, double between_tubes, Axis axis) {
      const Interval& outline = reading_.outline[axis];
      const double before = in_metres(2 * (reading_.first[axis] - outline.begin));
      const double after = in_metres(2 * (outline.end - reading_.first[axis]));
      const bool is_half = std::min(before, after) < in_metres(tubes.outside.thickness) / 2;
      if (between_tubes > 0 || tubes.disc_diameter > 0) {
        merge(key, pitch, in_metres(between_tubes));
      } else {
        merge(key, pitch, is_half ? std::max(before, after) : in_metres(outline.length()), {before, after});
      }
    };
    merge_pitch("transverse_pitch", surface_.transverse_pitch, reading_.transverse_pitch, Y);
    merge_pitch("longitudinal_pitch", surface_.longitudinal_pitch, reading_.longitudinal_pitch, X);
  }

  void merge_discs() {
    if (surface_.tube_shape != TubeShape::round) return;
    const bool is_by_height = given_.disc_height > 0;
    double diameter = is_by_height ? surface_.collar_diameter + 2 * given_.disc_height
                                   : surface_.find("fin_diameter").value_or(0);
    const double found = reading_.tubes != nullptr ? in_metres(reading_.tubes->disc_diameter) : 0;
    if (found == 0 && diameter > 0)
      throw InputError({.key = is_by_height ? "surface.fin_height" : "surface.fin_diameter"},
                       "cad_no_discs"_code);
    if (found == 0) return;
    if (is_by_height && !agree(diameter, found)) {
      refuse_typed("fin_height", {(found - surface_.collar_diameter) / 2, Shown::small_length},
                   {given_.disc_height, Shown::small_length});
    }
    merge("fin_diameter", diameter, found);
    surface_.parameters["fin_diameter"] = diameter;
    if (surface_.longitudinal_pitch == 0 && surface_.rows == 1 && !surface_.periodic)
      surface_.longitudinal_pitch = diameter;
  }

  // The file holds a whole number of rows.
  void merge_row_depth(const char* key, double& row_depth, double depth) {
    if (row_depth == 0) return;
    const double rows = std::max(std::round(depth / row_depth), 1.0);
    if (surface_.rows == 0) surface_.rows = static_cast<int>(std::min(rows, 200.0));
    if (!is_as_typed_ && std::abs(rows * row_depth - depth) > thickness_) merge(key, row_depth, depth / rows);
  }

  void merge_blank_plate() {
    const double depth = in_metres(reading_.outline[X].length());
    if (surface_.longitudinal_pitch == 0 && surface_.rows > 0 && !surface_.periodic)
      surface_.longitudinal_pitch = depth / surface_.rows;
    merge_row_depth("longitudinal_pitch", surface_.longitudinal_pitch, depth);
  }

  void merge_channel() {
    const double depth = in_metres(reading_.outline[X].length());
    if (surface_.tube_depth == 0) surface_.tube_depth = depth;
    if (surface_.rows == 0 && is_as_typed_) surface_.rows = 1;
    merge_row_depth("tube_depth", surface_.tube_depth, depth);
    if (is_as_typed_) return;
    double& height = surface_.fin_height;
    if (const Channel* channel = reading_.channel) {
      const double tube = in_metres(channel->tube_thickness);
      const double found = in_metres(channel->faces.length());
      const double mirrored = channel->is_one_sided ? 2 : 1;
      merge("tube_thickness", surface_.tube_thickness, tube, {mirrored * tube});
      if (height > 0 || !channel->is_one_sided || tube == 0)
        merge("fin_height", height, found, {mirrored * found});
      return;
    }
    // A leg may end at the folds, at the tubes or within them, and may be drawn only up to its middle.
    const double leg = in_metres(reading_.outline[Y].length());
    const auto fitting = [&](double length) {
      return std::clamp(height, length - surface_.tube_thickness, length + thickness_);
    };
    merge("fin_height", height, leg, {fitting(leg), fitting(2 * leg)});
  }

  const Drawing& drawing_;
  const Reading& reading_;
  const GivenSurface& given_;
  bool is_as_typed_;
  SurfaceDimensions surface_;
  double thickness_;  // in the file [m]
};

}  // namespace

double rounded_size(double size, int digits) {
  const double scale = std::pow(10, digits - 1 - std::floor(std::log10(size)));
  return std::round(size * scale) / scale;
}

// The ids of stored sweeps hold the last bit of this product.
double sheet_thickness(const Drawing& drawing, double metres) {
  const double thickness = metres * drawing.thickness;
  const double last_digit = std::pow(10, std::floor(std::log10(thickness)) - 3);
  return std::round(thickness / last_digit) * last_digit;
}

SurfaceDimensions merged_dimensions(const Drawing& drawing, const Reading& reading, const GivenSurface& given,
                                    bool is_as_typed) {
  return Merger(drawing, reading, given, is_as_typed).merged();
}

void refuse_missing_dimensions(const SurfaceDimensions& surface) {
  for (const Parameter& parameter : parameters_of(surface)) {
    if (parameter.member == nullptr || parameter.need == Parameter::Need::derived ||
        surface.*parameter.member > 0)
      continue;
    throw InputError({.key = "surface." + parameter.key}, "cad_dimension_not_shown"_code,
                     {{"meaning", parameter.meaning}});
  }
}

}  // namespace finflow::mesh
