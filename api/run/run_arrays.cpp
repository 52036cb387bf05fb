#include "api/run/run_arrays.hpp"

#include "api/tables.hpp"
#include "report/run/history_csv.hpp"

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
  if (!simulation.result.history.empty())
    answer.tables["history"] = table_of(history_rows(simulation.result.history));
  if (fields && simulation.snapshot) answer.fields = fields_of(*simulation.snapshot);
  return answer;
}

}  // namespace finflow
