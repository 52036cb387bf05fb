#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "postproc/performance/case.hpp"
#include "solver/model.hpp"

namespace finflow {

enum class Region : std::uint8_t { air = 0, fin = 1, tube = 2 };

// The fin in one column of cells along z. Heat and area are for each m2 of the x-y plane.
struct FinColumn {
  float heat = 0;          // taken from the air [W/m2]
  float area = 0;          // both faces, as twice the volume over the thickness; zero where there is no fin
  double temperature = 0;  // the mean over the metal [K]
};

// One rank's cell-centred fields in SI, ordered [z][y][x] with x fastest, as VTK has them.
struct Snapshot {
  std::array<std::vector<double>, 3> faces;  // lines of the whole grid [m]
  mesh::Box owned;                           // ranks split x and y, never z
  std::vector<float> velocity;               // three components a cell [m/s]
  std::vector<float> pressure;               // above that at the downstream end [Pa]
  std::vector<double> temperature;           // [K]
  std::vector<Region> region;                // at the cell centre
  std::vector<float> air_fraction;           // open share of the cell's volume
  mesh::Periodic periodic{};
  std::shared_ptr<const mesh::Sheet> sheet{};  // a formed fin, whose true shape the cells only approach
  std::vector<FinColumn> fin{};                // ordered [y][x]
};

// Solids get no velocity and no pressure.
Snapshot take_snapshot(const Case& coil, const solver::Model& model);

}  // namespace finflow
