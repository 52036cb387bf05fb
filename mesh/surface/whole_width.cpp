#include "mesh/surface/whole_width.hpp"

#include <cmath>

#include "mesh/cad/section.hpp"

namespace finflow::mesh {
namespace {

// The image of a shape in the line y = `mirror`.
class MirroredShape final : public Shape {
 public:
  MirroredShape(std::shared_ptr<const Shape> shape, double mirror)
      : shape_(std::move(shape)), mirror_(mirror) {}

  [[nodiscard]] Interval extent(int axis) const override {
    return axis == X ? shape_->extent(X) : image(shape_->extent(Y));
  }
  [[nodiscard]] Interval chord(int axis, double across) const override {
    return axis == X ? shape_->chord(X, image(across)) : image(shape_->chord(Y, across));
  }
  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override {
    WallPosition position = shape_->locate({point[X], image(point[Y])});
    position.normal[Y] = -position.normal[Y];
    return position;
  }

 private:
  [[nodiscard]] double image(double y) const { return 2 * mirror_ - y; }
  [[nodiscard]] Interval image(const Interval& span) const { return {image(span.end), image(span.begin)}; }

  std::shared_ptr<const Shape> shape_;
  double mirror_;
};

Plate mirrored_plate(Plate plate, double mirror) {
  const double low = 2 * mirror - plate.high[Y];
  plate.high[Y] = 2 * mirror - plate.low[Y];
  plate.low[Y] = low;
  if (plate.outline) plate.outline = std::make_shared<MirroredShape>(plate.outline, mirror);
  return plate;
}

Sheet doubled_sheet(const Sheet& sheet, double mirror) {
  Triangles half = trimmed(trimmed(sheet.triangles, Y, 0, -1), Y, mirror, 1);
  Sheet whole{half, sheet.conductivity, sheet.thickness};
  reflect(half, mirror);
  whole.triangles.insert(whole.triangles.end(), half.begin(), half.end());
  return whole;
}

}  // namespace

Domain whole_width(const Domain& half) {
  const double middle = half.grid[Y].length();
  Domain whole = half;
  std::vector<double> lines = half.grid[Y].faces();
  for (int line = half.grid[Y].cells(); line-- > 0;) lines.push_back(2 * middle - half.grid[Y].lower(line));
  whole.grid[Y] = GridLines(lines, true);

  for (const auto& tube : half.tubes) {
    const double centre = (tube->extent(Y).begin + tube->extent(Y).end) / 2;
    for (const double mirror : {0.0, middle, 2 * middle}) {
      if (std::abs(centre - mirror) > middle / 2)
        whole.tubes.push_back(std::make_shared<MirroredShape>(tube, mirror));
    }
  }
  whole.plates.clear();
  for (Plate plate : half.plates) {
    plate.high[Y] = std::min(plate.high[Y], middle);
    whole.plates.insert(whole.plates.end(), {plate, mirrored_plate(plate, middle)});
  }
  if (half.sheet) whole.sheet = std::make_shared<Sheet>(doubled_sheet(*half.sheet, middle));
  return whole;
}

}  // namespace finflow::mesh
