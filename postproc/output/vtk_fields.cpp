#include "postproc/output/vtk_fields.hpp"

#include <fmt/format.h>

#include <system_error>

#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_text.hpp"
#include "solver/petsc/petsc.hpp"

namespace finflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* field_index_name = "fields.pvtr";
constexpr const char* staged_index_name = "fields.pvtr.partial";
constexpr const char* fin_name = "fields_fin.vtp";
constexpr const char* staged_fin_name = "fields_fin.vtp.partial";

std::string piece_name(std::size_t piece) { return fmt::format("fields_{}.vtr", piece); }
std::string staged_piece_name(std::size_t piece) { return piece_name(piece) + ".partial"; }

// The index goes first, so that it never points at a mixture of old and new pieces.
void remove_fields_except_staged(const fs::path& folder, std::size_t staged) {
  fs::remove(folder / field_index_name);
  fs::remove(folder / fin_name);
  constexpr std::string_view prefix = "fields_";
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(prefix)) {
      continue;
    }
    const std::size_t piece = std::strtoul(name.c_str() + prefix.size(), nullptr, 10);
    if (name == piece_name(piece) || (name == staged_piece_name(piece) && piece >= staged)) {
      fs::remove(entry.path());
    }
  }
}

}  // namespace

void stage_field_piece(const fs::path& folder, int piece, const Snapshot& snapshot) {
  if (snapshot.owned.cells() == 0) return;
  const solver::Profiled stage(solver::Phase::field_output);
  write_file_durably(folder / staged_piece_name(static_cast<std::size_t>(piece)), vtk_piece_text(snapshot));
}

void stage_fin_surface(const fs::path& folder, const FinSurface& surface) {
  fs::remove(folder / staged_fin_name);
  if (!surface.points.empty()) write_file_durably(folder / staged_fin_name, vtk_surface_text(surface));
}

void stage_field_index(const fs::path& folder, const std::vector<mesh::Box>& pieces) {
  std::vector<FieldPiece> named(pieces.size());
  for (std::size_t piece = 0; piece < pieces.size(); ++piece)
    named[piece] = {pieces[piece], piece_name(piece)};
  write_file_durably(folder / staged_index_name, vtk_index_text(named));
}

void publish_fields(const fs::path& folder, const std::vector<mesh::Box>& pieces) {
  remove_fields_except_staged(folder, pieces.size());
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    if (pieces[piece].cells() > 0) {
      fs::rename(folder / staged_piece_name(piece), folder / piece_name(piece));
    }
  }
  if (fs::exists(folder / staged_fin_name)) fs::rename(folder / staged_fin_name, folder / fin_name);
  fs::rename(folder / staged_index_name, folder / field_index_name);
}

void discard_staged_fields(const fs::path& folder, std::size_t pieces) {
  std::error_code ignored;
  fs::remove(folder / staged_index_name, ignored);
  fs::remove(folder / staged_fin_name, ignored);
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    fs::remove(folder / staged_piece_name(piece), ignored);
  }
}

void remove_fields(const fs::path& folder) {
  fs::remove(folder / staged_index_name);
  fs::remove(folder / staged_fin_name);
  remove_fields_except_staged(folder, 0);
}

}  // namespace finflow
