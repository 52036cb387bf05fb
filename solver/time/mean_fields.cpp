#include "solver/time/mean_fields.hpp"

#include "mesh/grid/resample.hpp"

namespace finflow::solver {

MeanFields::MeanFields(Model& model)
    : layout_(model.partition().layout()),
      present_{&model.flow().velocity[X], &model.flow().velocity[Y], &model.flow().velocity[Z],
               &model.flow().pressure, &model.temperature().theta} {
  for (Field<float>& mean : means_) mean = Field<float>(layout_);
}

void MeanFields::blend(double share) {
  for (std::size_t field = 0; field < means_.size(); ++field)
    pointwise(layout_, std::tie(means_[field], *present_[field]),
              [=](float& mean, double now) { mean = static_cast<float>(mean + share * (now - mean)); });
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
}

}  // namespace finflow::solver
