// fields.pvtr, its pieces fields_0.vtr and so on, fields_fin.vtp and fields_walls.vtp. All are staged before
// any is published, so a failed write leaves the earlier fields whole.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "postproc/local/local_data.hpp"
#include "postproc/output/fin_surface.hpp"

namespace finflow {

// Writes one rank's piece under a temporary name.
void stage_field_piece(const std::filesystem::path& folder, int piece, const Snapshot& snapshot);

// The same for the index of the pieces, whose boxes tile the grid. Call it on one rank, as those below.
void stage_field_index(const std::filesystem::path& folder, const std::vector<mesh::Box>& pieces);

// The same for a formed fin's surface. Call it also if that is empty, and then the fields will have none.
void stage_fin_surface(const std::filesystem::path& folder, const FinSurface& surface);

// Likewise for the walls with their loads.
void stage_walls(const std::filesystem::path& folder, const std::vector<WallFacet>& walls);

// Replaces the folder's fields by the staged ones. This needs no room on the disk.
void publish_fields(const std::filesystem::path& folder, const std::vector<mesh::Box>& pieces);

// Gives back the room of the staged files, after a failure.
void discard_staged_fields(const std::filesystem::path& folder, std::size_t pieces);

// Removes the index, every piece and the surfaces, staged ones too, and no other file.
void remove_fields(const std::filesystem::path& folder);

struct FieldFrame {
  double time = 0;  // simulated [s]
  std::string file;
};

// The contents of a .pvd file.
std::string vtk_series_text(const std::vector<FieldFrame>& frames);

}  // namespace finflow
