#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

namespace finflow::mesh {

struct CadFin;

enum class TubeLayout { staggered, in_line };
enum class TubeShape {
  round,
  flat,        // with corrugated fins between them
  oblong,      // flat with round ends, through plate fins
  elliptical,  // through plate fins
};

// A finned surface as a drawing gives it, in SI. parameters.hpp says what each dimension means.
struct SurfaceDimensions {
  std::string type = "plain";  // the name of its SurfaceKind
  TubeLayout layout = TubeLayout::staggered;
  int rows = 1;
  bool periodic = false;       // the coil has no ends, and `rows` are those of one period
  double tube_diameter = 0;    // of round tubes
  double collar_diameter = 0;  // of round tubes
  double transverse_pitch = 0;
  double longitudinal_pitch = 0;
  double fin_pitch = 0;
  double fin_thickness = 0;
  double fin_conductivity = 0;

  TubeShape tube_shape = TubeShape::round;
  double tube_depth = 0;      // of tubes that are not round
  double tube_thickness = 0;  // of tubes that are not round
  double fin_height = 0;      // between flat tubes

  // All others, by key. One that was not given is absent.
  std::map<std::string, double> parameters{};
  std::map<std::string, std::string> words{};  // likewise, those whose value is a word
  std::shared_ptr<const CadFin> cad{};         // what fin_file holds; a surface from a stored result has none

  [[nodiscard]] double at(const std::string& key) const { return parameters.at(key); }
  [[nodiscard]] std::optional<double> find(const std::string& key) const {
    const auto found = parameters.find(key);
    return found == parameters.end() ? std::nullopt : std::optional(found->second);
  }
  // Empty if it was not given.
  [[nodiscard]] std::string word(const std::string& key) const {
    const auto found = words.find(key);
    return found == words.end() ? "" : found->second;
  }
  [[nodiscard]] std::optional<double> wall_thickness() const { return find("tube_wall_thickness"); }
};

// As case files spell them.
inline std::string tube_shape_name(TubeShape shape) {
  return shape == TubeShape::round ? "round" : shape == TubeShape::elliptical ? "elliptical" : "flat";
}
inline std::string layout_name(TubeLayout layout) {
  return layout == TubeLayout::staggered ? "staggered" : "inline";
}

}  // namespace finflow::mesh
