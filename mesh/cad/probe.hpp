// Where a straight line passes through the metal of a solid. Bodies that touch or overlap count as one.
#pragma once

#include <optional>

#include "mesh/cad/solid.hpp"

namespace finflow::mesh {

// Bodies that are closer than this share of the sheet's thickness touch.
inline constexpr double seam_share = 0.03;

class Probe {
 public:
  explicit Probe(const Solid& solid);  // which must outlive it

  // The stretches in the metal of the whole line through `start`, as distances along the unit `direction`.
  [[nodiscard]] std::vector<Interval> chords(const Point& start, const Point& direction) const;

  // The depth of the metal under a face, along its normal. Nothing if another body covers the face.
  [[nodiscard]] std::optional<double> depth_under(const Triangle& face) const;

 private:
  // A box round some faces. Its first half follows it in the list, and `second` is zero for a leaf.
  struct Node {
    FilePoint low, high;
    std::uint32_t begin, end, second;
  };
  struct Entry {
    FilePoint middle;
    std::uint32_t face;
  };
  void add_node(std::uint32_t begin, std::uint32_t end);

  const Solid& solid_;
  std::vector<Entry> entries_;
  std::vector<Node> nodes_;
};

}  // namespace finflow::mesh
