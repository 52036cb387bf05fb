#include "postproc/output/vtk_fields.hpp"

#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkSmartPointer.h>
#include <vtkUnsignedCharArray.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLPRectilinearGridWriter.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLRectilinearGridWriter.h>

#include <span>
#include <sstream>
#include <system_error>

#include "base/diagnostic/error.hpp"
#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_errors.hpp"
#include "solver/petsc/petsc.hpp"

namespace finflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* field_index_name = "fields.pvtr";
constexpr const char* staged_index_name = "fields.pvtr.partial";
constexpr const char* fin_name = "fields_fin.vtp";
constexpr const char* walls_name = "fields_walls.vtp";
constexpr std::array surface_names{fin_name, walls_name};

std::string staged_name(const std::string& name) { return name + ".partial"; }

std::string piece_name(std::size_t piece) { return fmt::format("fields_{}.vtr", piece); }
std::string staged_piece_name(std::size_t piece) { return staged_name(piece_name(piece)); }

// The index goes first, so that it never points at a mixture of old and new pieces.
void remove_fields_except_staged(const fs::path& folder, std::size_t staged) {
  fs::remove(folder / field_index_name);
  for (const char* surface : surface_names) fs::remove(folder / surface);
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

// Shows the values to VTK, which only reads them, without a copy.
template <class Array, class Values>
vtkSmartPointer<Array> vtk_view(const char* name, const Values& values, int components = 1) {
  using Value = typename Array::ValueType;
  static_assert(sizeof(Value) == sizeof(values[0]));
  constexpr int is_borrowed = 1;
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name);
  array->SetNumberOfComponents(components);
  array->SetArray(const_cast<Value*>(reinterpret_cast<const Value*>(values.data())), std::ssize(values),
                  is_borrowed);
  return array;
}

std::array<int, 6> vtk_extent(const mesh::Box& box) {
  return {box.begin[0], box.end[0], box.begin[1], box.end[1], box.begin[2], box.end[2]};
}

// It borrows the snapshot's arrays.
vtkSmartPointer<vtkRectilinearGrid> vtk_grid(const Snapshot& snapshot) {
  const mesh::Box& box = snapshot.owned;
  const auto lines = [&](const char* name, mesh::Axis axis) {
    return vtk_view<vtkDoubleArray>(
        name, std::span(snapshot.faces[axis]).subspan(box.begin[axis], box.size(axis) + 1));
  };
  auto grid = vtkSmartPointer<vtkRectilinearGrid>::New();
  grid->SetExtent(vtk_extent(box).data());
  grid->SetXCoordinates(lines("x", mesh::X));
  grid->SetYCoordinates(lines("y", mesh::Y));
  grid->SetZCoordinates(lines("z", mesh::Z));
  vtkCellData& cells = *grid->GetCellData();
  cells.SetVectors(vtk_view<vtkFloatArray>("velocity", snapshot.velocity, 3));
  cells.AddArray(vtk_view<vtkFloatArray>("pressure", snapshot.pressure));
  cells.SetScalars(vtk_view<vtkDoubleArray>("temperature", snapshot.temperature));
  cells.AddArray(vtk_view<vtkUnsignedCharArray>("region", snapshot.region));
  cells.AddArray(vtk_view<vtkFloatArray>("air_fraction", snapshot.air_fraction));
  return grid;
}

// Each has so many corners of its own. It borrows their coordinates.
vtkSmartPointer<vtkPolyData> vtk_polygons(const std::vector<float>& coordinates, int corners) {
  const vtkNew<vtkPoints> points;
  points->SetData(vtk_view<vtkFloatArray>("points", coordinates, 3));
  const vtkNew<vtkCellArray> polygons;
  polygons->Use32BitStorage();
  for (vtkIdType first = 0; first < points->GetNumberOfPoints(); first += corners) {
    const std::array ids{first, first + 1, first + 2, first + 3};
    polygons->InsertNextCell(corners, ids.data());
  }
  auto surface = vtkSmartPointer<vtkPolyData>::New();
  surface->SetPoints(points);
  surface->SetPolys(polygons);
  return surface;
}

// Into memory, since VTK neither waits for the disk nor says why a write failed.
std::string written_by(vtkXMLWriter& writer, vtkDataObject* data) {
  const VtkErrors errors(writer);
  writer.SetInputData(data);
  // Not appended: with the expat of an updated Debian 12, ParaView 5.11 cannot read such data.
  writer.SetDataModeToBinary();
  writer.SetCompressorTypeToNone();
  writer.SetHeaderTypeToUInt64();
  writer.WriteToOutputStringOn();
  writer.Write();
  if (writer.GetErrorCode() != 0 || !errors.first().empty())
    throw Error("vtk_cannot_write"_code, {{"reason", errors.first()}});
  return writer.GetOutputString();
}

// VTK's parallel writer, for the index alone: each rank stages its own piece, and MPI stays in our hands.
class IndexWriter final : public vtkXMLPRectilinearGridWriter {
 public:
  static IndexWriter* New() {  // NOLINT(readability-identifier-naming): vtkNew calls it
    auto* writer = new IndexWriter;
    writer->InitializeObjectBase();
    return writer;
  }

  std::vector<mesh::Box> pieces;

 protected:
  int WritePiece(int /*index*/) override { return 1; }
  void PrepareSummaryFile() override {
    for (std::size_t n = 0; n < pieces.size(); ++n) PieceWrittenFlags[n] = pieces[n].cells() > 0 ? 1 : 0;
  }
  void WritePPieceAttributes(int index) override {
    std::array extent = vtk_extent(pieces[index]);
    WriteVectorAttribute("Extent", extent.size(), extent.data());
    WriteStringAttribute("Source", piece_name(index).c_str());
  }
};

}  // namespace

void stage_field_piece(const fs::path& folder, int piece, const Snapshot& snapshot) {
  if (snapshot.owned.cells() == 0) return;
  const solver::Profiled stage(solver::Phase::field_output);
  write_file_durably(folder / staged_piece_name(piece),
                     written_by(*vtkNew<vtkXMLRectilinearGridWriter>(), vtk_grid(snapshot)));
}

void stage_fin_surface(const fs::path& folder, const FinSurface& surface) {
  fs::remove(folder / staged_name(fin_name));
  if (surface.points.empty()) return;
  const auto sheet = vtk_polygons(surface.points, 3);
  sheet->GetPointData()->SetScalars(vtk_view<vtkFloatArray>("temperature", surface.temperature));
  write_file_durably(folder / staged_name(fin_name), written_by(*vtkNew<vtkXMLPolyDataWriter>(), sheet));
}

void stage_walls(const fs::path& folder, const std::vector<WallFacet>& walls) {
  fs::remove(folder / staged_name(walls_name));
  if (walls.empty()) return;
  std::vector<float> corners;
  std::vector<float> heat_flux;
  std::vector<float> h;
  std::vector<float> shear_stress;
  std::vector<float> temperature;
  std::vector<Region> region;
  for (const WallFacet& facet : walls) {
    for (const auto& corner : facet.corners) corners.insert(corners.end(), corner.begin(), corner.end());
    heat_flux.push_back(facet.heat / facet.area);
    h.push_back(facet.h);
    for (const float force : facet.friction) shear_stress.push_back(force / facet.area);
    temperature.push_back(facet.temperature);
    region.push_back(facet.is_fin ? Region::fin : Region::tube);
  }
  const auto surface = vtk_polygons(corners, 4);
  vtkCellData& cells = *surface->GetCellData();
  cells.SetScalars(vtk_view<vtkFloatArray>("heat_flux", heat_flux));
  cells.AddArray(vtk_view<vtkFloatArray>("h", h));
  cells.SetVectors(vtk_view<vtkFloatArray>("shear_stress", shear_stress, 3));
  cells.AddArray(vtk_view<vtkFloatArray>("temperature", temperature));
  cells.AddArray(vtk_view<vtkUnsignedCharArray>("region", region));
  write_file_durably(folder / staged_name(walls_name), written_by(*vtkNew<vtkXMLPolyDataWriter>(), surface));
}

void stage_field_index(const fs::path& folder, const std::vector<mesh::Box>& pieces) {
  Snapshot outline;  // the index takes only the extent, and the names and types of the arrays
  for (const mesh::Axis axis : mesh::all_axes) {
    int& end = outline.owned.end[axis];
    for (const mesh::Box& piece : pieces) end = std::max(end, piece.end[axis]);
    outline.faces[axis].resize(end + 1);
  }
  const vtkNew<IndexWriter> writer;
  writer->pieces = pieces;
  writer->SetNumberOfPieces(static_cast<int>(pieces.size()));
  writer->SetController(nullptr);
  writer->SetFileName("unused");
  write_file_durably(folder / staged_index_name, written_by(*writer, vtk_grid(outline)));
}

void publish_fields(const fs::path& folder, const std::vector<mesh::Box>& pieces) {
  remove_fields_except_staged(folder, pieces.size());
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    if (pieces[piece].cells() > 0) {
      fs::rename(folder / staged_piece_name(piece), folder / piece_name(piece));
    }
  }
  for (const char* surface : surface_names) {
    if (fs::exists(folder / staged_name(surface)))
      fs::rename(folder / staged_name(surface), folder / surface);
  }
  fs::rename(folder / staged_index_name, folder / field_index_name);
}

void discard_staged_fields(const fs::path& folder, std::size_t pieces) {
  std::error_code ignored;
  fs::remove(folder / staged_index_name, ignored);
  for (const char* surface : surface_names) fs::remove(folder / staged_name(surface), ignored);
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    fs::remove(folder / staged_piece_name(piece), ignored);
  }
}

void remove_fields(const fs::path& folder) {
  fs::remove(folder / staged_index_name);
  for (const char* surface : surface_names) fs::remove(folder / staged_name(surface));
  remove_fields_except_staged(folder, 0);
}

// The format is ParaView's, and VTK has no writer for it but that of any XML.
std::string vtk_series_text(const std::vector<FieldFrame>& frames) {
  const auto add_element = [](vtkXMLDataElement* parent, const char* name) {
    const vtkNew<vtkXMLDataElement> element;
    element->SetName(name);
    parent->AddNestedElement(element);
    return element.Get();
  };
  const vtkNew<vtkXMLDataElement> root;
  root->SetName("VTKFile");
  root->SetAttribute("type", "Collection");
  root->SetAttribute("version", "1.0");
  vtkXMLDataElement* collection = add_element(root, "Collection");
  for (const FieldFrame& frame : frames) {
    vtkXMLDataElement* entry = add_element(collection, "DataSet");
    entry->SetAttribute("timestep", fmt::format("{:.9g}", frame.time).c_str());
    entry->SetAttribute("file", frame.file.c_str());
  }
  std::ostringstream text;
  root->PrintXML(text, vtkIndent());
  return text.str();
}

}  // namespace finflow
