#pragma once

#include "base/input/table.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow {

// The file that fin_file names. The cases of a sweep share one reading of it. Throws InputError, which may
// name only a key.
class FinFile {
 public:
  explicit FinFile(const Table& table);

  // The one that the keys imply, or else the one that the file shows.
  [[nodiscard]] mesh::TubeShape tube_shape(std::optional<mesh::TubeShape> typed) const;

  // Fills in the dimensions that were left out, which are zero, and adds the fin.
  [[nodiscard]] mesh::SurfaceDimensions completed(const mesh::SurfaceDimensions& typed) const;

  struct Contents;

 private:
  Table table_;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace finflow
