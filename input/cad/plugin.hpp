// What finflow asks of Open CASCADE, which is slow to load and so sits in a plug-in.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace finflow {

struct StepMesh {
  enum class Outcome : std::uint8_t { read, invalid, empty, bad_face, too_many_triangles };

  Outcome outcome = Outcome::invalid;
  std::string words{};                          // the file's unit of length, or else what is wrong with it
  std::vector<std::array<float, 3>> corners{};  // three for each triangle, or a point of the bad face [mm]
};

}  // namespace finflow

// The one entry point of the plug-in. It gives the surfaces of all solids, in their places in the assembly.
extern "C" [[gnu::visibility("default")]] void finflow_step_plugin(const char* file,
                                                                   std::size_t most_triangles,
                                                                   finflow::StepMesh* mesh);
