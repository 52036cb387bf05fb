#include "postproc/output/vtk_fields.hpp"

#include <fmt/format.h>
#include <vtkAOSDataArrayTemplate.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkErrorCode.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkSmartPointer.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLRectilinearGridWriter.h>

#include <cerrno>
#include <system_error>

#include "base/io/atomic_file.hpp"

namespace finflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* field_index_name = "fields.pvtr";
constexpr const char* staged_index_name = "fields.pvtr.partial";
constexpr const char* fin_name = "fields_fin.vtp";
constexpr const char* staged_fin_name = "fields_fin.vtp.partial";

std::string piece_name(std::size_t piece) { return fmt::format("fields_{}.vtr", piece); }
std::string staged_piece_name(std::size_t piece) { return piece_name(piece) + ".partial"; }

// Borrows the values, which VTK only reads.
template <typename Number>
vtkSmartPointer<vtkDataArray> borrowed_array(const char* name, const Number* values, std::size_t count,
                                             int components = 1) {
  auto array = vtkSmartPointer<vtkAOSDataArrayTemplate<Number>>::New();
  array->SetName(name);
  array->SetNumberOfComponents(components);
  constexpr int caller_owns = 1;
  array->SetArray(const_cast<Number*>(values), static_cast<vtkIdType>(count), caller_owns);
  return array;
}

void fill_piece(vtkRectilinearGrid& grid, const Snapshot& fields) {
  using enum mesh::Axis;
  const mesh::Box& box = fields.owned;
  const auto lines = [&](const char* name, mesh::Axis axis) {
    return borrowed_array(name, fields.faces[axis].data() + box.begin[axis],
                          static_cast<std::size_t>(box.size(axis)) + 1);
  };
  grid.SetExtent(box.begin[X], box.end[X], box.begin[Y], box.end[Y], box.begin[Z], box.end[Z]);
  grid.SetXCoordinates(lines("x", X));
  grid.SetYCoordinates(lines("y", Y));
  grid.SetZCoordinates(lines("z", Z));
  vtkCellData& cells = *grid.GetCellData();
  cells.SetVectors(borrowed_array("velocity", fields.velocity.data(), fields.velocity.size(), 3));
  cells.AddArray(borrowed_array("pressure", fields.pressure.data(), fields.pressure.size()));
  cells.SetScalars(borrowed_array("temperature", fields.temperature.data(), fields.temperature.size()));
  cells.AddArray(borrowed_array("region", reinterpret_cast<const unsigned char*>(fields.region.data()),
                                fields.region.size()));
  cells.AddArray(borrowed_array("air_fraction", fields.air_fraction.data(), fields.air_fraction.size()));
}

void write_vtk_file(vtkXMLWriter& writer, vtkDataObject& data, const fs::path& file) {
  vtkObject::GlobalWarningDisplayOff();
  writer.WriteToOutputStringOn();  // VTK neither syncs a file nor checks that it closed
  writer.SetInputData(&data);
  // Not appended: with the expat of an updated Debian 12, ParaView 5.11 cannot read such data.
  writer.SetDataModeToBinary();
  writer.SetCompressorTypeToNone();
  writer.SetHeaderTypeToUInt64();
  if (writer.Write() == 0 || writer.GetErrorCode() != vtkErrorCode::NoError) {
    throw std::system_error(ENOMEM, std::generic_category(), "cannot write " + file.string());
  }
  write_file_durably(file, writer.GetOutputString());
}

std::string extent_text(const mesh::Box& box) {
  return fmt::format("{} {} {} {} {} {}", box.begin[0], box.end[0], box.begin[1], box.end[1], box.begin[2],
                     box.end[2]);
}

// VTK's own writer of this index needs its MPI controller and pipeline, which would slow every start.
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
  const fs::path file = folder / staged_piece_name(static_cast<std::size_t>(piece));
  const vtkNew<vtkRectilinearGrid> grid;
  fill_piece(*grid, snapshot);
  const vtkNew<vtkXMLRectilinearGridWriter> writer;
  write_vtk_file(*writer, *grid, file);
}

void stage_fin_surface(const fs::path& folder, const FinSurface& surface) {
  fs::remove(folder / staged_fin_name);
  if (surface.points.empty()) return;
  const vtkNew<vtkPoints> points;
  points->SetData(borrowed_array("points", surface.points.data(), surface.points.size(), 3));
  const vtkNew<vtkCellArray> triangles;
  triangles->Use32BitStorage();
  for (vtkIdType corner = 0; corner < points->GetNumberOfPoints(); corner += 3)
    triangles->InsertNextCell({corner, corner + 1, corner + 2});
  const vtkNew<vtkPolyData> fin;
  fin->SetPoints(points);
  fin->SetPolys(triangles);
  fin->GetPointData()->SetScalars(
      borrowed_array("temperature", surface.temperature.data(), surface.temperature.size()));
  const vtkNew<vtkXMLPolyDataWriter> writer;
  write_vtk_file(*writer, *fin, folder / staged_fin_name);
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
