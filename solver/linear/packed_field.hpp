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

}  // namespace finflow::solver
