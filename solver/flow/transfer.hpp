#pragma once

#include "mesh/geometry/flow_grids.hpp"
#include "solver/linear/shuffle.hpp"
#include "solver/vocabulary.hpp"

namespace finflow::solver {

// A linear map of a field between a grid and the next coarser one, as a product of maps along x and y.
class Transfer {
 public:
  enum class Kind {
    sum_faces,    // to coarse: adds up the fine faces or cells that make each coarse one
    sum_volumes,  // to coarse: adds up the fine control volumes, or their halves, in each coarse one
    interpolate,  // to fine: linear
  };

  // `location` is an axis or mesh::centred.
  Transfer(const mesh::FlowGrid& fine, const mesh::FlowGrid& coarse, int location, Kind kind);

  // Sets the owned values of `to`, and zeroes its ghost columns. Reads one layer of ghosts.
  void apply(const Field<float>& from, Field<float>& to) const;

  struct Tap {
    int index;
    float weight;
  };

 private:
  struct ColumnTap {
    Shuffle sources;
    std::vector<float> weights;
  };

  Layout from_;
  Layout to_;
  std::vector<std::vector<Tap>> x_taps_;  // by target plane
  std::vector<ColumnTap> y_taps_;
};

}  // namespace finflow::solver
