#include "api/run/run_arrays.hpp"

#include <nlohmann/json.hpp>

#include "report/table/tables.hpp"

namespace finflow {
namespace {

Fields fields_of(const Snapshot& snapshot) {
  const auto faces = [&](mesh::Axis axis) {
    const auto first = snapshot.faces[axis].begin() + snapshot.owned.begin[axis];
    return std::vector<double>(first, first + snapshot.owned.size(axis) + 1);
  };
  Fields fields{.x_faces = faces(mesh::X),
                .y_faces = faces(mesh::Y),
                .z_faces = faces(mesh::Z),
                .velocity = snapshot.velocity,
                .pressure = snapshot.pressure,
                .temperature = snapshot.temperature,
                .air_fraction = snapshot.air_fraction};
  for (const Region region : snapshot.region) fields.region.push_back(static_cast<unsigned char>(region));
  return fields;
}

}  // namespace

Answer with_arrays(Answer answer, const Simulation& simulation, bool fields) {
  for (const Progress& step : simulation.result.history) {
    add_table_row(answer.tables["history"], {{"iteration", step.iteration},
                                             {"cells", step.cells},
                                             {"stage", step.stage == Stage::flow ? "flow" : "energy"},
                                             {"seconds", step.seconds},
                                             {"momentum_residual", step.momentum_residual},
                                             {"mass_residual", step.mass_residual},
                                             {"energy_residual", step.energy_residual},
                                             {"nu", step.nu},
                                             {"f_collar", step.f_collar}});
  }
  if (fields && simulation.snapshot) answer.fields = fields_of(*simulation.snapshot);
  return answer;
}

}  // namespace finflow
