#include "postproc/output/vtk_fields.hpp"

#include <fmt/format.h>

#include <system_error>

#include <numeric>
#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_xml.hpp"

namespace finflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* field_index_name = "fields.pvtr";
constexpr const char* staged_index_name = "fields.pvtr.partial";
constexpr const char* fin_name = "fields_fin.vtp";
constexpr const char* staged_fin_name = "fields_fin.vtp.partial";

std::string piece_name(std::size_t piece) { return fmt::format("fields_{}.vtr", piece); }
std::string staged_piece_name(std::size_t piece) { return piece_name(piece) + ".partial"; }

std::string extent_text(const mesh::Box& box) {
  return fmt::format("{} {} {} {} {} {}", box.begin[0], box.end[0], box.begin[1], box.end[1], box.begin[2],
                     box.end[2]);
}

std::string field_index(const std::vector<mesh::Box>& pieces) {
  mesh::Box whole;
  std::string entries;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    for (const mesh::Axis axis : mesh::all_axes) {
      whole.end[axis] = std::max(whole.end[axis], pieces[piece].end[axis]);
    }
    if (pieces[piece].cells() > 0) {
      entries += fmt::format("    <Piece Extent=\"{}\" Source=\"{}\"/>\n", extent_text(pieces[piece]),
                             piece_name(piece));
    }
  }
  return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="PRectilinearGrid" version="1.0" header_type="UInt64">
  <PRectilinearGrid WholeExtent="{}" GhostLevel="0">
    <PCellData Scalars="temperature" Vectors="velocity">
      <PDataArray type="Float32" Name="velocity" NumberOfComponents="3"/>
      <PDataArray type="Float32" Name="pressure"/>
      <PDataArray type="Float64" Name="temperature"/>
      <PDataArray type="UInt8" Name="region"/>
      <PDataArray type="Float32" Name="air_fraction"/>
    </PCellData>
    <PCoordinates>
      <PDataArray type="Float64" Name="x"/>
      <PDataArray type="Float64" Name="y"/>
      <PDataArray type="Float64" Name="z"/>
    </PCoordinates>
{}  </PRectilinearGrid>
</VTKFile>
)",
                     extent_text(whole), entries);
}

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
  if (snapshot.owned.cells() == 0) {
    return;
  }
  const mesh::Box& box = snapshot.owned;
  VtkXml xml("RectilinearGrid");
  xml.add(fmt::format(R"(<RectilinearGrid WholeExtent="{0}"><Piece Extent="{0}">)", extent_text(box)));
  xml.add(R"(<CellData Scalars="temperature" Vectors="velocity">)");
  xml.add_array("velocity", "Float32", std::as_bytes(std::span(snapshot.velocity)), 3);
  xml.add_array("pressure", "Float32", std::as_bytes(std::span(snapshot.pressure)));
  xml.add_array("temperature", "Float64", std::as_bytes(std::span(snapshot.temperature)));
  xml.add_array("region", "UInt8", std::as_bytes(std::span(snapshot.region)));
  xml.add_array("air_fraction", "Float32", std::as_bytes(std::span(snapshot.air_fraction)));
  xml.add("</CellData><Coordinates>");
  for (const mesh::Axis axis : mesh::all_axes) {
    xml.add_array(
        std::array{"x", "y", "z"}[axis], "Float64",
        std::as_bytes(std::span(snapshot.faces[axis]).subspan(box.begin[axis], box.size(axis) + 1)));
  }
  xml.add("</Coordinates></Piece></RectilinearGrid>");
  write_file_durably(folder / staged_piece_name(static_cast<std::size_t>(piece)), xml.finish());
}

void stage_fin_surface(const fs::path& folder, const FinSurface& surface) {
  fs::remove(folder / staged_fin_name);
  if (surface.points.empty()) return;
  std::vector<std::int32_t> corners(surface.temperature.size());
  std::iota(corners.begin(), corners.end(), 0);
  std::vector<std::int32_t> ends(corners.size() / 3);
  std::ranges::generate(ends, [end = 0]() mutable { return end += 3; });
  VtkXml xml("PolyData");
  xml.add(fmt::format(R"(<PolyData><Piece NumberOfPoints="{}" NumberOfPolys="{}">)", corners.size(),
                      ends.size()));
  xml.add(R"(<PointData Scalars="temperature">)");
  xml.add_array("temperature", "Float32", std::as_bytes(std::span(surface.temperature)));
  xml.add("</PointData><Points>");
  xml.add_array("points", "Float32", std::as_bytes(std::span(surface.points)), 3);
  xml.add("</Points><Polys>");
  xml.add_array("connectivity", "Int32", std::as_bytes(std::span(corners)));
  xml.add_array("offsets", "Int32", std::as_bytes(std::span(ends)));
  xml.add("</Polys></Piece></PolyData>");
  write_file_durably(folder / staged_fin_name, xml.finish());
}

void stage_field_index(const fs::path& folder, const std::vector<mesh::Box>& pieces) {
  write_file_durably(folder / staged_index_name, field_index(pieces));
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
