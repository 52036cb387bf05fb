#pragma once

#include "solver/flow/flow_state.hpp"

namespace finflow::solver {

// Open area times velocity times `density`, for the faces along one axis and one layer of ghosts.
void compute_flux(const Layout& layout, double density, const Field<float>& area,
                  const Field<double>& velocity, Field<float>& flux);

// The residual of continuity in each cell [kg/s], where `change` and `source` are optional:
//
//   residual = density (sum over faces of open area times inward (velocity + change)) + source
//
// Returns the sum of magnitudes on this rank.
double mass_residual(const Layout& layout, double density, const FaceField<float>& area,
                     const FaceField<double>& velocity, const FaceField<float>* change,
                     const Field<float>& source, Field<float>& residual);

// Completes a pressure-correction operator whose links are set: cells with an open face are unknowns.
void mark_open_cells(Stencil& stencil);

// The flow rate that a periodic flow must carry. Vectors run over the faces above each plane of the whole
// grid, and all methods are collective.
class FlowRate {
 public:
  FlowRate(const mesh::FlowGrid& grid, const FlowProblem& problem);

  // [kg/s]
  [[nodiscard]] double given() const { return given_; }

  // Asks for the given rate again.
  void reset() { std::ranges::fill(wanted_, given_); }

  // Asks for rates that leave `velocity` as short of them as the finer grid's is of its own.
  void follow(const FlowRate& fine, const Field<double>& fine_velocity, const Field<double>& velocity);

  // The fall in pressure [Pa] that would make up what velocity + change lacks, if each face lets through
  // `response` [kg/(s Pa)].
  [[nodiscard]] std::vector<double> pressure_falls(const Field<double>& velocity, const Field<float>& change,
                                                   const Field<float>& response) const;

 private:
  template <class Value>
  [[nodiscard]] double through(int i, const Field<Value>& velocity) const;
  [[nodiscard]] std::vector<double> flows(const Field<double>& velocity) const;

  const mesh::FlowGrid& grid_;
  double density_;
  double given_;
  std::vector<double> wanted_;
  std::vector<float> owned_;
};

}  // namespace finflow::solver
