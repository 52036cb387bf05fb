#include "validation/unit/run/stored_fields.hpp"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkTriangle.h>
#include <vtkXMLPRectilinearGridReader.h>
#include <vtkXMLPolyDataReader.h>

namespace finflow::test {
namespace {

std::vector<double> all_values(vtkDataArray* array) {
  std::vector<double> values;
  for (vtkIdType tuple = 0; array != nullptr && tuple < array->GetNumberOfTuples(); ++tuple) {
    for (int component = 0; component < array->GetNumberOfComponents(); ++component) {
      values.push_back(array->GetComponent(tuple, component));
    }
  }
  return values;
}

}  // namespace

StoredFields read_fields(const std::string& file) {
  const vtkNew<vtkXMLPRectilinearGridReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  vtkRectilinearGrid& grid = *reader->GetOutput();
  StoredFields fields;
  fields.faces = {all_values(grid.GetXCoordinates()), all_values(grid.GetYCoordinates()),
                  all_values(grid.GetZCoordinates())};
  vtkCellData& cells = *grid.GetCellData();
  for (int index = 0; index < cells.GetNumberOfArrays(); ++index) {
    fields.arrays[cells.GetArrayName(index)] = all_values(cells.GetArray(index));
  }
  return fields;
}

std::map<std::string, std::vector<double>> read_walls(const std::string& file) {
  const vtkNew<vtkXMLPolyDataReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  vtkPolyData& walls = *reader->GetOutput();
  std::map<std::string, std::vector<double>> arrays;
  vtkCellData& cells = *walls.GetCellData();
  for (int index = 0; index < cells.GetNumberOfArrays(); ++index)
    arrays[cells.GetArrayName(index)] = all_values(cells.GetArray(index));
  const vtkNew<vtkIdList> ids;
  for (vtkIdType polygon = 0; polygon < walls.GetNumberOfPolys(); ++polygon) {
    walls.GetCellPoints(polygon, ids);
    std::array<std::array<double, 3>, 4> corners{};
    for (const int n : {0, 1, 2, 3}) walls.GetPoint(ids->GetId(n), corners[n].data());
    const auto& [a, b, c, d] = corners;
    arrays["area"].push_back(vtkTriangle::TriangleArea(a.data(), b.data(), c.data()) +
                             vtkTriangle::TriangleArea(a.data(), c.data(), d.data()));
    for (const int axis : {0, 1, 2}) arrays[{"xyz"[axis]}].push_back(a[axis]);
  }
  return arrays;
}

FinSurface read_fin_surface(const std::string& file) {
  const vtkNew<vtkXMLPolyDataReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  vtkPolyData& sheet = *reader->GetOutput();
  const std::vector<double> temperatures = all_values(sheet.GetPointData()->GetArray("temperature"));
  FinSurface fin;
  const vtkNew<vtkIdList> corners;
  for (vtkIdType polygon = 0; polygon < sheet.GetNumberOfPolys(); ++polygon) {
    sheet.GetCellPoints(polygon, corners);
    for (const vtkIdType corner : *corners) {
      const double* point = sheet.GetPoint(corner);
      fin.points.insert(fin.points.end(), point, point + 3);
      fin.temperature.push_back(static_cast<float>(temperatures.at(corner)));
    }
  }
  return fin;
}

}  // namespace finflow::test
