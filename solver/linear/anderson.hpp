#pragma once

#include <cmath>
#include <cstdint>

#include "solver/vocabulary.hpp"

namespace finflow::solver {

// Owned planes in 16 bits a value, as multiples of 1 / 32767 of the largest value in each.
class PackedField {
 public:
  PackedField() = default;
  explicit PackedField(const Layout& layout)
      : values_(layout), units_(layout.size[X]), count_(layout.plane) {}

  void store(int i, const float* values) {
    constexpr float steps = 32767;
    float largest = 1e-33F;  // keeps the inverse finite
#pragma omp simd reduction(max : largest)
    for (int n = 0; n < count_; ++n) largest = mesh::larger(std::abs(values[n]), largest);
    units_[i] = largest / steps;
    for_each_value(count_, [=, packed = values_.plane(i), inverse = steps / largest](int n) {
      packed[n] =
          static_cast<std::int16_t>(static_cast<int>(values[n] * inverse + std::copysign(0.5F, values[n])));
    });
  }

  // A function of the place in plane i.
  [[nodiscard]] auto plane(int i) const {
    return
        [packed = values_.plane(i), unit = units_[i]](int n) { return unit * static_cast<float>(packed[n]); };
  }

 private:
  Field<std::int16_t> values_;
  std::vector<float> units_;  // by plane
  int count_ = 0;
};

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

  // Improves values that have just taken their steps. `weights` scales the norm on each plane of the grid.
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
