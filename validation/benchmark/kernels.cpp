// finflow_kernels RESOLUTION: prints, as JSON, the bandwidths [B/s] of a memory triad and of the hottest
// kernels on the nominal coil, on one thread.
//
// A kernel is credited with each array that it must read or write, once a pass, for the cells alone.
// Ghosts, padding and the read that precedes a write count for nothing, in the triad too.
#include <fmt/format.h>
#include <mpi.h>

#include <chrono>
#include <cmath>
#include <cstdlib>
#include <random>

#include "mesh/surface/kinds.hpp"
#include "solver/flow/flow_level.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::solver {
namespace {

constexpr int single = sizeof(float);
constexpr int full = sizeof(double);

struct Kernel {
  int bytes_per_cell;
  std::function<void()> run;
  double bandwidth = 0;  // the best so far [B/s]
};

// The kernels take turns, so that all meet the same moods of a shared machine.
void measure(Index cells, const std::vector<Kernel*>& kernels) {
  constexpr int turns = 60;
  for (int turn = 0; turn < turns; ++turn) {
    for (Kernel* kernel : kernels) {
      const auto start = std::chrono::steady_clock::now();
      kernel->run();
      const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
      kernel->bandwidth =
          std::max(kernel->bandwidth, static_cast<double>(kernel->bytes_per_cell * cells) / seconds.count());
    }
  }
}

void fill_with_noise(const Layout& layout, std::minstd_rand& random, Field<double>& field) {
  std::uniform_real_distribution<float> noise(-1, 1);
  std::generate_n(field.plane(0), Index{layout.size[X]} * layout.plane, [&] { return noise(random); });
}

// a = b + 3 c, in the kind of memory that fields have, and as much of it as `linearise` moves.
Kernel triad_kernel(Index cells) {
  constexpr int values_per_cell = 4;
  const int count = static_cast<int>(values_per_cell * cells);
  const std::size_t bytes = std::size_t{full} * count;
  const std::array arrays{mesh::Storage(bytes), mesh::Storage(bytes), mesh::Storage(bytes)};
  const auto values = [arrays](int which) { return static_cast<double*>(arrays[which].data()); };
  std::fill_n(values(1), count, 1.0);
  std::fill_n(values(2), count, 2.0);
  return {3 * values_per_cell * full, [=] {
            for_each_value(count,
                           [a = values(0), b = values(1), c = values(2)](int n) { a[n] = b[n] + 3 * c[n]; });
          }};
}

// Of all three components in turn.
Kernel linearise_kernel(FlowLevel& level) {
  // Three open areas, three viscous links and the wall's; the factors; three velocities and the pressure.
  constexpr int read = 7 * single + sizeof(mesh::DiffusionFactors) + 4 * full;
  // Three fluxes, sink, pivot, right-hand side and change.
  constexpr int written = 7 * single;
  return {3 * (read + written), [&] {
            for (const Axis axis : all_axes)
              level.momentum().linearise(axis, level.state(), {}, {.in_plane = 0.15F}, level.rhs(),
                                         level.step().faces[axis], nullptr);
          }};
}

Kernel relax_kernel(FlowLevel& level) {
  // Three fluxes, three links, sink, pivot, right-hand side and unknown.
  constexpr int read = 10 * single;
  return {read + single,
          [&] { relax(level.momentum().stencil(), level.rhs(), level.step().faces[Z], Sweep::upstream); }};
}

Kernel correct_kernel(FlowLevel& level) {
  // Each of the four unknowns and its sum of steps are read and written.
  constexpr int updated = 4 * 2 * (full + single);
  // Three predictions, responses and open areas; the correction and the mass error.
  constexpr int read = 11 * single;
  return {updated + read, [&] { level.correct(1, 1, solver::Ghosts::none); }};
}

void print_bandwidths(double resolution) {
  const mesh::SurfaceDimensions coil = validation::staggered_surface(validation::nominal_drawing);
  const mesh::Domain domain =
      mesh::surface_domain(coil, {.reynolds = 1000, .prandtl = 0.707, .resolution = resolution});
  const FlowProblem problem{1.177, [](double) { return 1.846e-5; }, [](const mesh::Point&) { return 1.0; }};
  const Partition partition(MPI_COMM_SELF, mesh::cell_counts(domain.grid));
  const std::vector<mesh::FlowGrid> grids = mesh::flow_grids(domain, partition, problem.viscosity, false);
  const Layout& layout = partition.layout();
  const Index cells = partition.owned().cells();

  // The kernels do the same work whatever the values.
  std::minstd_rand random;
  FlowState state(layout);
  for (Field<double>& component : state.velocity) fill_with_noise(layout, random, component);
  fill_with_noise(layout, random, state.pressure);
  FlowLevel level(grids.front(), problem, problem.convection, Coupling::multigrid, state);
  level.step_sum = FlowVector(layout);
  level.smooth({.in_plane = 0.15F}, {.renews_response = true});

  Kernel triad = triad_kernel(cells);
  Kernel linearise = linearise_kernel(level);
  Kernel sweep = relax_kernel(level);
  Kernel correct = correct_kernel(level);
  measure(cells, {&triad, &linearise, &sweep, &correct});
  fmt::print(R"({{"cells": {}, "triad": {}, "kernels": {{"linearise": {}, "relax": {}, "correct": {}}}}})"
             "\n",
             cells, triad.bandwidth, linearise.bandwidth, sweep.bandwidth, correct.bandwidth);
}

}  // namespace
}  // namespace finflow::solver

int main(int count, char** words) {
  const double resolution = count == 2 ? std::strtod(words[1], nullptr) : 0;
  if (!(resolution >= 0.3 && resolution <= 10)) {
    fmt::print(stderr, "usage: finflow_kernels RESOLUTION, a factor from 0.3 to 10 on the standard grid\n");
    return 2;
  }
  if (MPI_Init(nullptr, nullptr) != 0) return 1;
  omp_set_num_threads(1);
  finflow::solver::print_bandwidths(resolution);
  return MPI_Finalize();
}
