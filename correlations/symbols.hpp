#pragma once

#include <cmath>
#include <optional>

#include "correlations/duct.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow {

struct Frost {
  double mass_per_area = 0;        // [kg/m2]
  double humidity_difference = 0;  // humidity ratio of the stream less that at the fin [kg/kg]
};

// The temperatures at the ends of a coil [K].
struct Heating {
  double air_in = 0;
  double air_out = 0;
  double tubes_in = 0;  // of whatever lies behind the walls
  double tubes_out = 0;
};

// Where a correlation is evaluated.
struct AirSidePoint {
  double re = 0;  // on mesh::reference_length and the mass velocity in the narrowest section
  double prandtl = 0;
  // Of the air [W/(m K)]. It matters only where a source's j has the fin efficiency in it.
  double conductivity = 0.0263;
  std::optional<double> film_reynolds = std::nullopt;  // of the condensate, 2 Gamma / mu; 1 if not given
  std::optional<Frost> frost = std::nullopt;
  // In a rating. The properties are then those midway between the air's inlet and outlet.
  std::optional<Heating> heating = std::nullopt;
};

// The rows that stand for an endless coil in a correlation: the most that those for plate fins cover.
inline constexpr int deep_coil_rows = 6;

// The symbols that the literature writes its formulas in. Lengths in m.
struct Symbols {
  Symbols(const mesh::SurfaceDimensions& dimensions, const AirSidePoint& air);

  // A parameter of the fins; NaN if it was not given.
  [[nodiscard]] double operator[](const std::string& key) const { return surface.find(key).value_or(NAN); }
  // Re on another length.
  [[nodiscard]] double re_on(double length) const { return re * length / reference_length; }
  // j from a Nusselt number on the reference length.
  [[nodiscard]] double j_from_nu(double nu) const { return nu / (re * std::cbrt(point.prandtl)); }
  // Fanning's f from the loss coefficient per reference length of depth.
  [[nodiscard]] double fanning_from_collar(double f_collar) const {
    return f_collar * dh / (4 * reference_length);
  }

  // Between two fins on flat tubes, were the fins straight.
  [[nodiscard]] Bore channel() const { return rectangular_bore(s, surface.fin_height - t, depth); }

  // Fanning's f of fully developed laminar flow between these fins, were they flat and the tubes no obstacle.
  [[nodiscard]] double laminar_friction() const;

  mesh::SurfaceDimensions surface;
  AirSidePoint point;
  double reference_length;
  double re;
  double ln_re;
  double n;               // tube rows
  double dc;              // collar diameter
  double pt;              // transverse pitch
  double pl;              // longitudinal pitch
  double fp;              // fin pitch
  double t;               // fin thickness
  double s;               // gap between fins
  double depth = 0;       // along the flow
  double dh = 0;          // hydraulic diameter
  double sigma = 0;       // narrowest section over the face
  double fin_share = 0;   // fin area over the whole area
  double area_ratio = 0;  // whole area over that of the same tubes without fins
};

// The part of a core's pressure drop that speeds up a gas as it expands, with the entrance and the exit (Kays
// and London 1984) [Pa]. `head` is G^2 / 2 in the narrowest section, `sigma` that section over the face, and
// `expansion` the specific volume at the outlet less that at the inlet. The head may instead be G^2 / (2
// rho), with the volumes in units of 1 / rho.
inline double acceleration_pressure_drop(double head, double sigma, double expansion) {
  return head * (1 + sigma * sigma) * expansion;
}

}  // namespace finflow
