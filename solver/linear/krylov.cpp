#include "solver/linear/krylov.hpp"

#include "solver/petsc/petsc.hpp"

namespace finflow::solver {

void krylov_solve(const Partition& partition, Multigrid& multigrid, int steps, Field<float>& rhs,
                  Field<float>& x, FaceField<float>& room) {
  const Profiled stage(Phase::pressure);
  const Profiled event(Event::projection);
  const Layout& layout = partition.layout();
  Field<float>& guess = room[0];
  Field<float>& direction = room[1];
  Field<float>& product = room[2];  // -A direction, which is zero where there is no unknown
  const auto dot = [&](const Field<float>& first, const Field<float>& second) {
    return partition.sum(sum_over_planes(layout, [&](int i) {
      return sum_over_values(
          layout.plane, [a = first.plane(i), b = second.plane(i)](int n) { return double{a[n]} * b[n]; });
    }));
  };
  // to = kept to + share from
  const auto combine = [&](double kept, Field<float>& to, double share, const Field<float>& from) {
    for_each_plane(layout, [&](int i) {
      for_each_value(layout.plane,
                     [a = static_cast<float>(kept), b = static_cast<float>(share), out = to.plane(i),
                      in = from.plane(i)](int n) { out[n] = a * out[n] + b * in[n]; });
    });
  };
  mesh::clear(layout, x);
  double curvature = 0;
  for (int step = 0; step < steps; ++step) {
    multigrid.solve(rhs, guess);
    combine(step > 0 ? dot(guess, product) / curvature : 0, direction, 1, guess);
    partition.exchange(direction);
    mesh::clear(layout, product);
    for_each_plane(
        layout, [&](int i) { plane_residual(multigrid.stencil(), i, product, direction, product.plane(i)); });
    curvature = -dot(direction, product);
    if (!(curvature > 0)) return;
    const double length = dot(direction, rhs) / curvature;
    combine(1, x, length, direction);
    combine(1, rhs, length, product);
  }
}

}  // namespace finflow::solver
