#pragma once

#include "solver/model.hpp"

namespace finflow::solver {

// The running time means of a model's fields, in the order of Model::field_names(). Where the density varies,
// the velocities are weighted by it, so that their means conserve mass.
class MeanFields {
 public:
  explicit MeanFields(Model& model);

  // Moves each mean by this share of the way to the model's present value.
  void blend(double share);

  // This rank's values of one mean, ordered [x][z][y].
  [[nodiscard]] std::vector<double> block(std::size_t field) const;
  void set_block(std::size_t field, const std::vector<double>& values);

  // Replaces the model's fields by the means, and lets its properties follow. The ghosts are then out of
  // date.
  void give_to_model();

 private:
  Model& model_;
  const Layout& layout_;
  std::array<Field<double>*, 5> present_;
  std::array<Field<float>, 5> means_;
};

}  // namespace finflow::solver
