#include "input/cad/plugin.hpp"

#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <IMeshTools_Parameters.hxx>
#include <Interface_Check.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <TColStd_SequenceOfAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <cmath>
#include <set>

namespace finflow {
namespace {

using Outcome = StepMesh::Outcome;

// The surfaces that lie about in a file with solids only served to draw them.
std::vector<TopoDS_Shape> bodies_of(const TopoDS_Shape& whole) {
  std::vector<TopoDS_Shape> bodies;
  for (TopExp_Explorer solid(whole, TopAbs_SOLID); solid.More(); solid.Next())
    bodies.push_back(solid.Current());
  if (bodies.empty() && !whole.IsNull()) bodies.push_back(whole);
  return bodies;
}

bool has_many_holes(const TopoDS_Shape& body) {
  constexpr int many = 20;
  for (TopExp_Explorer face(body, TopAbs_FACE); face.More(); face.Next()) {
    if (face.Current().NbChildren() > many) return true;
  }
  return false;
}

// The triangles stay within a fiftieth of the sheet's thickness, which is twice its volume over its area.
void triangulate(const TopoDS_Shape& body) {
  GProp_GProps volume;
  GProp_GProps surface;
  BRepGProp::VolumeProperties(body, volume);
  BRepGProp::SurfaceProperties(body, surface);
  const double thickness = 2 * std::abs(volume.Mass()) / surface.Mass();
  const double least = 1e-6 * std::sqrt(std::abs(surface.Mass()));
  IMeshTools_Parameters parameters;
  parameters.Deflection = std::fmax(thickness / 50, least);
  parameters.Angle = 0.5;  // [rad]
  // The default algorithm takes seven times as long over a plate with a hundred holes.
  if (has_many_holes(body)) parameters.MeshAlgo = IMeshTools_MeshAlgoType_Delabella;
  const BRepMesh_IncrementalMesh mesher(body, parameters);
}

std::array<float, 3> corner_at(const gp_XYZ& point) {
  return {static_cast<float>(point.X()), static_cast<float>(point.Y()), static_cast<float>(point.Z())};
}

bool add_face(const TopoDS_Face& face, StepMesh& mesh) {
  TopLoc_Location place;
  const auto triangles = BRep_Tool::Triangulation(face, place);
  if (triangles.IsNull()) {
    constexpr double sliver = 1e-6;  // [mm2]
    GProp_GProps surface;
    BRepGProp::SurfaceProperties(face, surface);
    if (std::abs(surface.Mass()) < sliver) return true;
    mesh = {Outcome::bad_face, "", {corner_at(surface.CentreOfMass().XYZ())}};
    return false;
  }
  const bool is_reversed = (face.Orientation() == TopAbs_REVERSED) != place.Transformation().IsNegative();
  for (int n = 1; n <= triangles->NbTriangles(); ++n) {
    for (const int corner : {1, is_reversed ? 3 : 2, is_reversed ? 2 : 3}) {
      const gp_Pnt node = triangles->Node(triangles->Triangle(n).Value(corner));
      mesh.corners.push_back(corner_at(node.Transformed(place.Transformation()).XYZ()));
    }
  }
  return true;
}

void read_step(const char* file, std::size_t most_triangles, StepMesh& mesh) {
  STEPControl_Reader reader;
  if (reader.ReadFile(file) != IFSelect_RetDone) return;
  // A record that is broken or missing would leave out a part of the shape without a word.
  if (const auto check = reader.Model()->GlobalCheck(); check->HasFailed()) {
    mesh.words = check->CFail(1);
    return;
  }
  reader.TransferRoots();
  TColStd_SequenceOfAsciiString lengths;
  TColStd_SequenceOfAsciiString angles;
  TColStd_SequenceOfAsciiString solid_angles;
  reader.FileUnits(lengths, angles, solid_angles);
  if (lengths.Length() == 1) mesh.words = lengths.First().ToCString();

  std::set<const void*> meshed;  // the copies of a part share its triangles
  for (const TopoDS_Shape& body : bodies_of(reader.OneShape())) {
    if (meshed.insert(body.TShape().get()).second) triangulate(body);
    for (TopExp_Explorer face(body, TopAbs_FACE); face.More(); face.Next()) {
      if (!add_face(TopoDS::Face(face.Current()), mesh)) return;
      if (mesh.corners.size() <= 3 * most_triangles) continue;
      mesh = {Outcome::too_many_triangles};
      return;
    }
  }
  mesh.outcome = mesh.corners.empty() ? Outcome::empty : Outcome::read;
}

}  // namespace
}  // namespace finflow

void finflow_step_plugin(const char* file, std::size_t most_triangles, finflow::StepMesh* mesh) try {
  finflow::read_step(file, most_triangles, *mesh);
} catch (const Standard_Failure& failure) {
  *mesh = {finflow::StepMesh::Outcome::invalid, failure.GetMessageString()};
}
