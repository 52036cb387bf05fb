#pragma once

#include <vector>

#include "mesh/box.hpp"

namespace finflow::mesh {

// One value for each x-y column of a box and of a margin round it, by the grid's own indices.
template <class T>
class Columns {
 public:
  Columns(const Box& box, int margin)
      : first_{box.begin[X] - margin, box.begin[Y] - margin},
        last_{box.end[X] + margin, box.end[Y] + margin},
        values_(static_cast<std::size_t>(last_[X] - first_[X]) * (last_[Y] - first_[Y])) {}

  T& operator()(int i, int j) { return values_[place(i, j)]; }
  const T& operator()(int i, int j) const { return values_[place(i, j)]; }

  // Calls work(i, j) for all columns but the outermost `skip` layers, on all threads.
  template <class Work>
  void for_each(int skip, const Work& work) const {
#pragma omp parallel for schedule(static, 8)
    for (int i = first_[X] + skip; i < last_[X] - skip; ++i) {
      for (int j = first_[Y] + skip; j < last_[Y] - skip; ++j) work(i, j);
    }
  }

 private:
  [[nodiscard]] std::size_t place(int i, int j) const {
    return static_cast<std::size_t>(i - first_[X]) * (last_[Y] - first_[Y]) + (j - first_[Y]);
  }

  std::array<int, 2> first_;
  std::array<int, 2> last_;
  std::vector<T> values_;
};

}  // namespace finflow::mesh
