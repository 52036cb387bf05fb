#include "solver/time/mean_fields.hpp"

#include "mesh/grid/resample.hpp"

namespace finflow::solver {

namespace {

// The density on a face, over the constant one.
float density_ratio(float mass_area, float open_area) { return open_area > 0 ? mass_area / open_area : 1; }

}  // namespace

MeanFields::MeanFields(Model& model)
    : model_(model),
      layout_(model.partition().layout()),
      present_{&model.flow().velocity[X], &model.flow().velocity[Y], &model.flow().velocity[Z],
               &model.flow().pressure, &model.temperature().theta} {
  for (Field<float>& mean : means_) mean = Field<float>(layout_);
}

void MeanFields::blend(double share) {
  const auto move = [=](float& mean, double now) { mean = static_cast<float>(mean + share * (now - mean)); };
  const mesh::FlowMetrics& metrics = model_.metrics();
  for (std::size_t field = 0; field < means_.size(); ++field) {
    if (field < all_axes.size() && model_.properties_vary()) {
      pointwise(layout_,
                std::tie(means_[field], *present_[field], metrics.mass_area[field], metrics.open_area[field]),
                [=](float& mean, double now, float mass, float open) {
                  move(mean, now * density_ratio(mass, open));
                });
    } else {
      pointwise(layout_, std::tie(means_[field], *present_[field]), move);
    }
  }
}

std::vector<double> MeanFields::block(std::size_t field) const {
  const mesh::Box box{{}, layout_.size};
  std::vector<double> values(box.cells());
  mesh::for_each_cell(layout_, [&](int i, int j, int k) {
    values[mesh::place_in_box(box, i, j, k)] = means_[field][layout_.at(i, j, k)];
  });
  return values;
}

void MeanFields::set_block(std::size_t field, const std::vector<double>& values) {
  mesh::for_each_cell(layout_, [&](int i, int j, int k) {
    means_[field][layout_.at(i, j, k)] =
        static_cast<float>(values[mesh::place_in_box({{}, layout_.size}, i, j, k)]);
  });
}

void MeanFields::give_to_model() {
  mesh::for_each_cell(layout_, [&](int i, int j, int k) {
    for (std::size_t field = 0; field < means_.size(); ++field)
      (*present_[field])[layout_.at(i, j, k)] = means_[field][layout_.at(i, j, k)];
  });
  if (!model_.properties_vary()) return;
  model_.follow_temperature_in_time();
  for (const Axis axis : all_axes) {
    pointwise(layout_,
              std::tie(*present_[axis], model_.metrics().mass_area[axis], model_.metrics().open_area[axis]),
              [](double& velocity, float mass, float open) { velocity /= density_ratio(mass, open); });
  }
}

}  // namespace finflow::solver
