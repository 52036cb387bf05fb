#include "solver/energy/energy_equation.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "solver/transport/single_window.hpp"

namespace finflow::solver {

EnergyEquation::EnergyEquation(const Grid& grid, const Partition& partition, EnergyProblem& problem,
                               Stencil& stencil, const std::vector<double>& wall_thetas)
    : partition_(partition),
      stencil_(stencil),
      wall_thetas_(wall_thetas),
      convection_(problem.convection),
      weights_(grid, partition, mesh::centred, problem.convection, problem.high_order),
      near_walls_(problem.conduction.wall_faces, partition.layout(), weights_, problem.convection,
                  {&wall_thetas, partition.periodic(X) ? std::numeric_limits<double>::infinity() : 1}),
      wall_(std::move(problem.conduction.wall)),
      diagonal_(std::move(problem.conduction.diagonal)),
      source_(std::move(problem.source)),
      backflow_(partition.layout().plane),
      owned_(mesh::owned_places(partition.layout())) {
  stencil.link = std::move(problem.conduction.link);
  stencil.sink = wall_.alias();
  stencil.flux = std::move(problem.capacity_flux);
  adapt_coefficients();
}

void EnergyEquation::adapt_coefficients() {
  const Layout& layout = stencil_.layout;
  if (partition_.holds_outlet()) {
    // Backflow enters at the temperature of the cell that it enters, and so changes nothing there.
    float* outlet = stencil_.flux[X].plane(layout.size[X] - 1);
    for (int n = 0; n < layout.plane; ++n) {
      backflow_[n] = std::min(outlet[n], 0.0F);
      outlet[n] -= backflow_[n];
    }
  }
  if (convection_ != Convection::power_law) return;
  for (const Axis axis : all_axes)
    pointwise(layout, -1, layout.size[X], std::tie(stencil_.link[axis], stencil_.flux[axis]),
              [](float& link, float flux) { link = power_law_link(link, flux); });
}

template <Convection scheme, class Window>
[[gnu::flatten]] double EnergyEquation::residual_of_plane(const Field<double>& theta, const Window& window,
                                                          const HeatInertia* inertia, int i,
                                                          float* residual) const {
  const int count = stencil_.layout.plane;
  using Real = typename Window::Real;
  for (int k = 0; k < stencil_.layout.size[Z]; ++k) {
    for_each_in_row(stencil_.layout.row,
                    [=, transport = TransportRow<scheme, Window>(stencil_, weights_, window, i, k),
                     sink = wall_.plane(i), wall = static_cast<Real>(wall_thetas_[i + 1])](Index j) {
                      const Index n = transport.start + j;
                      const Real inflow = transport.net_inflow(n);
                      const Real into_wall = sink[n] * (window.value(n) - wall);
                      residual[n] = static_cast<float>(inflow - into_wall);
                    });
  }
  near_walls_.add_to_residuals(stencil_, weights_, theta, wall_, i, residual);
  add_mixed_diffusion(stencil_.layout, diagonal_, theta, i, residual);
  if (!source_.empty())
    for_each_value(count, [=, source = source_.plane(i)](int n) { residual[n] += source[n]; });
  if (inertia != nullptr) inertia->add_to_residuals(i, theta.plane(i), residual);
  return sum_over_values(count, [=, sink = wall_.plane(i)](int n) {
    residual[n] = sink[n] >= 0 ? residual[n] : 0.0F;
    return std::abs(residual[n]);
  });
}

double EnergyEquation::find_residual(const Field<double>& theta, Field<float>& residual,
                                     const HeatInertia* inertia) const {
  const Layout& layout = stencil_.layout;
  std::vector<double> sums(layout.size[X]);
  mesh::for_each_slab(layout, 0, layout.size[X], [&](int begin, int end) {
    thread_local mesh::Scratch room;
    WindowSlider slider(layout, theta, room);
    for (int i = begin; i < end; ++i) {
      const DoubleWindow exact(layout, theta, i);
      float* out = residual.plane(i);
      // A time step is never solved so closely that single precision would show.
      sums[i] = linear() ? residual_of_plane<Convection::power_law>(theta, exact, inertia, i, out)
                : inertia == nullptr
                    ? residual_of_plane<Convection::bounded>(theta, exact, inertia, i, out)
                    : residual_of_plane<Convection::bounded>(theta, slider.around(i), inertia, i, out);
    }
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

double EnergyEquation::convected(const Field<double>& theta, int i) const {
  const Layout& layout = stencil_.layout;
  const Index next = layout.plane;
  const double* value = theta.plane(i);
  const float* flux = stencil_.flux[X].plane(i);
  const float* owned = owned_.data();
  double sum = sum_over_values(
      layout.plane, [=, weights = weights_.along(X, i), order = linear() ? 0.0 : 1.0](Index n) {
        const double beyond = beyond_upwind<Convection::bounded>(
            weights, 0, flux[n], value[n] - value[n - next], value[n + next] - value[n],
            value[n + 2 * next] - value[n + next]);
        return owned[n] * (positive_part(flux[n]) * value[n] - negative_part(flux[n]) * value[n + next] +
                           order * flux[n] * beyond);
      });
  if (i + 1 == layout.size[X] && partition_.holds_outlet()) {
    for (int n = 0; n < layout.plane; ++n) sum += owned[n] * backflow_[n] * value[n];
  }
  return sum + near_walls_.through(stencil_, weights_, theta, i);
}

double EnergyEquation::conducted(const Field<double>& theta, int i) const {
  return sum_over_values(stencil_.layout.plane, [owned = owned_.data(), link = stencil_.link[X].plane(i),
                                                 below = theta.plane(i), above = theta.plane(i + 1)](int n) {
    return owned[n] * link[n] * (below[n] - above[n]);
  });
}

double EnergyEquation::into_walls(const Field<double>& theta, int i) const {
  return sum_over_values(stencil_.layout.plane,
                         [sink = wall_.plane(i), value = theta.plane(i), wall = wall_thetas_[i + 1]](int n) {
                           return positive_part(sink[n]) * (value[n] - wall);
                         });
}

double EnergyEquation::from_source(int i) const {
  if (source_.empty()) return 0;
  return sum_over_values(stencil_.layout.plane,
                         [source = source_.plane(i)](int n) { return double{source[n]}; });
}

}  // namespace finflow::solver
