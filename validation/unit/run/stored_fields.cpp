#include "validation/unit/run/stored_fields.hpp"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkRectilinearGrid.h>
#include <vtkXMLPRectilinearGridReader.h>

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

}  // namespace finflow::test
