#include "solver/flow/level_link.hpp"

#include "solver/flow/continuity.hpp"

namespace finflow::solver {

LevelLink::LevelLink(FlowLevel& fine, FlowLevel& coarse)
    : fine_(fine),
      coarse_(coarse),

      fine_slivers_(fine.grid()),
      coarse_slivers_(coarse.grid()),
      coarse_weight_(coarse_slivers_.of_cells()),

      restricted_(mesh::make_face_field<float>(coarse.grid().partition.layout())),
      source_(coarse.grid().partition.layout()) {
  for (int location = 0; location <= mesh::centred; ++location) {
    sum_faces_.emplace_back(fine.grid(), coarse.grid(), location, Transfer::Kind::sum_faces);
    sum_volumes_.emplace_back(fine.grid(), coarse.grid(), location, Transfer::Kind::sum_volumes);
    interpolate_.emplace_back(fine.grid(), coarse.grid(), location, Transfer::Kind::interpolate);
  }
}

void LevelLink::restrict_velocity(Axis axis) {
  const Layout& layout = coarse_.grid().partition.layout();
  const Field<float>& fine_area = fine_.grid().metrics.open_area[axis];
  // No linear system or step is in hand, so their memory can hold the fluxes and the areas.
  compute_flux(fine_.grid().partition.layout(), 1, fine_area, fine_.state().velocity[axis], fine_.rhs());
  sum_faces_[axis].apply(fine_.rhs(), coarse_.rhs());
  sum_faces_[axis].apply(fine_area, coarse_.step().cells);
  for_each_plane(layout, [&](int i) {
    for_each_value(layout.plane, [velocity = coarse_.state().velocity[axis].plane(i),
                                  flux = coarse_.rhs().plane(i), area = coarse_.step().cells.plane(i),
                                  open = coarse_.grid().metrics.open_area[axis].plane(i)](int n) {
      const float mean = flux[n] / area[n];
      velocity[n] = mesh::smaller(area[n], open[n]) > 0 ? mean : 0.0F;
    });
  });
}

void LevelLink::reset() {
  const Layout& layout = coarse_.grid().partition.layout();
  if (!coarse_.source.cells.empty()) std::swap(coarse_.source, source_);
  restricted_ = mesh::make_face_field<float>(layout);
  if (coarse_.flow_rate) coarse_.flow_rate->reset();
}

void LevelLink::restrict_to_coarse() {
  const Layout& layout = coarse_.grid().partition.layout();
  for (const Axis axis : all_axes) restrict_velocity(axis);
  // The equations are linear in pressure, so the coarse level need only find its change.
  mesh::clear(layout, coarse_.state().pressure);
  coarse_.state().drop = 0;
  coarse_.update_ghosts(coarse_.approximates_ghosts ? Ghosts::rounded : Ghosts::exact);
  if (coarse_.flow_rate && fine_.flow_rate)
    coarse_.flow_rate->follow(*fine_.flow_rate, fine_.state().velocity[X], coarse_.state().velocity[X]);
  for_each_plane(layout, -1, layout.size[X] + 1, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(layout.plane,
                     [kept = restricted_[axis].plane(i), velocity = coarse_.state().velocity[axis].plane(i)](
                         int n) { kept[n] = static_cast<float>(velocity[n]); });
    }
  });

  if (!coarse_.source.cells.empty()) std::swap(coarse_.source, source_);
  const FlowVector& coarse_residuals = coarse_.find_residuals();
  FlowVector& fine_residuals = fine_.find_residuals();
  for (const Axis axis : all_axes) fine_slivers_.weigh_faces(axis, fine_residuals.faces[axis]);
  fine_.grid().partition.exchange({fine_residuals.faces[X], fine_residuals.faces[Y]});
  const auto set_source = [&](int location, const Field<float>& fine_residual,
                              const Field<float>& coarse_residual, Field<float>& source) {
    sum_volumes_[location].apply(fine_residual, source);
    if (location != mesh::centred) coarse_slivers_.weigh_faces(all_axes[location], source);
    for_each_plane(layout, [&](int i) {
      for_each_value(layout.plane,
                     [sum = source.plane(i), own = coarse_residual.plane(i)](int n) { sum[n] -= own[n]; });
    });
  };
  for (const Axis axis : all_axes)
    set_source(axis, fine_residuals.faces[axis], coarse_residuals.faces[axis], source_.faces[axis]);
  set_source(mesh::centred, fine_residuals.cells, coarse_residuals.cells, source_.cells);
  std::swap(coarse_.source, source_);
}

void LevelLink::prolong_to_fine() {
  const Layout& coarse = coarse_.grid().partition.layout();
  const Layout& fine = fine_.grid().partition.layout();
  FlowVector& change = coarse_.step();
  for_each_plane(coarse, -1, coarse.size[X] + 1, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(coarse.plane,
                     [step = change.faces[axis].plane(i), velocity = coarse_.state().velocity[axis].plane(i),
                      start = restricted_[axis].plane(i)](int n) {
                       step[n] = static_cast<float>(velocity[n] - start[n]);
                     });
    }
    for_each_value(coarse.plane, [step = change.cells.plane(i), pressure = coarse_.state().pressure.plane(i),
                                  weight = coarse_weight_.plane(i)](int n) {
      step[n] = weight[n] * static_cast<float>(pressure[n]);
    });
  });
  for (const Axis axis : all_axes) {
    interpolate_[axis].apply(change.faces[axis], fine_.step().faces[axis]);
    fine_slivers_.weigh_faces(axis, fine_.step().faces[axis]);
  }
  interpolate_[mesh::centred].apply(change.cells, fine_.step().cells);
  interpolate_[mesh::centred].apply(coarse_weight_, fine_.rhs());
  static constexpr float least_weight = 1e-2F;
  for_each_plane(fine, [&](int i) {
    for_each_value(fine.plane, [step = fine_.step().cells.plane(i), weight = fine_.rhs().plane(i)](int n) {
      step[n] /= mesh::larger(weight[n], least_weight);
    });
  });
  fine_.step().drop = coarse_.state().drop;
  fine_.take_step();
  // The solvers take the ghost planes beyond the domain to be zero.
  for (Field<float>& component : change.faces) {
    for (const int i : {-1, coarse.size[X]}) std::fill_n(component.plane(i), coarse.plane, 0.0F);
  }
}

}  // namespace finflow::solver
