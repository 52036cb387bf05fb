#pragma once

#include "solver/linear/packed_field.hpp"

namespace finflow::solver {

// Anderson acceleration of a fixed-point iteration x <- x + step(x) (Walker and Ni 2011).
//
// The history holds only differences, in 16 bits: PETSc's would take eight times the memory and could not
// use threads.
class Anderson {
 public:
  struct Unknown {
    Field<double>* value;
    const Field<float>* step;
    bool measured;  // counts in the norm that is minimised
  };

  // A number that is iterated along with the fields, the same on all ranks. It is not measured.
  struct Scalar {
    double* value;
    const double* step;
  };

  // With a depth of zero it only measures.
  Anderson(const Partition& partition, std::vector<Unknown> unknowns, int depth,
           std::vector<Scalar> scalars = {});

  // Improves values that have just taken their steps. `weights` scales the norm on each owned plane.
  // Returns the steps' squared norm.
  double extrapolate(const std::vector<float>& weights);

  // Forgets the history, as a change to the iteration requires.
  void restart() { filled_ = 0; }

 private:
  // Until the next step is known, a slot holds its own step and what acceleration added to that.
  struct Slot {
    std::vector<PackedField> step_change;    // only for measured unknowns
    std::vector<PackedField> target_change;  // of x + step
    std::vector<double> scalar_change;
  };
  std::vector<double> measure(const std::vector<float>& weights);
  [[nodiscard]] std::vector<float> mixing(const std::vector<double>& products);
  void move(const std::vector<float>& shares, const std::vector<float>& weights, int next_slot);
  void move_scalars(const std::vector<float>& shares, int next_slot);

  Partition partition_;
  std::vector<Unknown> unknowns_;
  std::vector<Scalar> scalars_;
  std::vector<Slot> slots_;
  std::vector<double> gram_;  // products of the step changes, by slot
  int filled_ = 0;
  int newest_ = 0;
};

}  // namespace finflow::solver
