// A whole coil and what flows through it. SI, temperatures in K.
#pragma once

#include <algorithm>
#include <optional>

#include "base/diagnostic/error.hpp"
#include "base/properties/flue_gas.hpp"
#include "base/properties/liquid.hpp"
#include "base/properties/moist_air.hpp"
#include "correlations/correlation.hpp"
#include "mesh/surface/areas.hpp"
#include "postproc/performance/tube_side.hpp"

namespace finflow {

inline constexpr int max_rated_rows = 50;
inline constexpr int max_tubes_per_row = 2000;

struct Coil {
  mesh::SurfaceDimensions surface;
  double tubes_per_row = 1;
  bool whole_tubes = true;  // false while an optimiser varies the pitch behind a fixed face
  double tube_length = 0;   // finned
  // At most one of the two; with neither, each row is one pass.
  std::optional<int> passes;    // tubes that the water runs through, one after another
  std::optional<int> circuits;  // paths that the water is shared among
  bool counterflow = true;      // the water enters the row that the air leaves
  TubeSide tube_side;           // its coefficient follows from the flow
  double air_fouling = 0;       // [m2 K/W]

  [[nodiscard]] double tubes() const { return surface.rows * tubes_per_row; }
  [[nodiscard]] double face_height() const { return tubes_per_row * surface.transverse_pitch; }
  [[nodiscard]] double face_area() const { return face_height() * tube_length; }
  [[nodiscard]] double core_volume() const { return face_area() * surface.rows * surface.longitudinal_pitch; }
  [[nodiscard]] double air_side_area() const {
    const mesh::SurfaceAreas areas = mesh::surface_areas(surface);
    return face_area() * areas.total / areas.frontal;
  }
  // Where the tubes do not divide evenly, the one that is not given is a mean.
  [[nodiscard]] double pass_count() const {
    return circuits ? std::max(1.0, tubes() / *circuits) : passes.value_or(surface.rows);
  }
  [[nodiscard]] double circuit_count() const { return tubes() / pass_count(); }
};

// Of the moist air as it enters. Whichever measure is given stays fixed when the coil is resized.
struct AirFlow {
  enum class Measure { face_velocity, volume_flow, mass_flow };
  Measure measure = Measure::mass_flow;
  double value = 0;
};

struct AirSupply {
  MoistAir inlet;
  double pressure = 0;
  AirFlow flow;
  double fan_efficiency = 1;
  std::optional<Fluid> gas{};  // of constant properties, in place of air
  std::optional<FlueGas>
      flue_gas{};  // likewise in place of air; its steam is no humidity, and never condenses

  // `lost` is the pressure that it has lost since the inlet.
  [[nodiscard]] Fluid properties(MoistAir state, double lost = 0) const {
    if (flue_gas) return flue_gas->at(state.temperature, pressure - lost);
    return gas ? *gas : moist_air_properties(state, pressure - lost);
  }
  [[nodiscard]] bool is_air() const { return !gas && !flue_gas; }
  [[nodiscard]] double inlet_density() const { return properties(inlet).density; }
};

struct TubeSupply {
  double temperature = 0;                 // of the water as it enters, or of the inside of the tubes
  std::optional<double> water_mass_flow;  // none: the tubes stay at one temperature
  std::optional<double> coefficient;      // in place of the tube-side correlation [W/(m2 K)]
  Liquid liquid{};                        // called water in all names
};

// What is not named is chosen from the published correlations.
struct AirSideChoice {
  std::optional<SurfaceCorrelation> heat;
  std::optional<SurfaceCorrelation> friction;
  std::optional<SurfaceCorrelation> wet;
  bool wet_is_settled = false;     // so that no wet correlation means the dry ones
  bool wet_is_carried_on = false;  // as a ratio of wet to dry, and not as it stands
  bool wet_is_borrowed = false;    // for another kind of fin, or for a dry source that the user named
};

struct RatingCase {
  Coil coil;
  AirSupply air;
  TubeSupply tubes;
  AirSideChoice air_side;

  [[nodiscard]] double air_mass_flow() const {
    if (air.flow.measure == AirFlow::Measure::mass_flow) return air.flow.value;
    const double area = air.flow.measure == AirFlow::Measure::face_velocity ? coil.face_area() : 1;
    return air.flow.value * area * air.inlet_density();
  }
  // These three are as the streams enter.
  [[nodiscard]] double air_volume_flow() const { return air_mass_flow() / air.inlet_density(); }
  [[nodiscard]] double face_velocity() const { return air_volume_flow() / coil.face_area(); }
  [[nodiscard]] std::optional<double> water_volume_flow() const {
    if (!tubes.water_mass_flow) return std::nullopt;
    return *tubes.water_mass_flow / tubes.liquid.at(tubes.temperature).density;
  }
};

}  // namespace finflow
