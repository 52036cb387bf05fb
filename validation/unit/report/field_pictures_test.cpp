#include "report/run/pictures.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace finflow {
namespace {

// Potential flow past the unit cylinder, whose stream function is y (1 - 1 / r^2).
TEST(Streamlines, KeepTheStreamFunctionOfFlowPastACylinder) {
  FieldPlanes planes;
  for (int i = -160; i <= 160; ++i) planes.u.x.push_back(i / 40.0);
  for (int j = 0; j <= 120; ++j) planes.u.y.push_back(j / 40.0);
  planes.v = planes.air_fraction = planes.u;
  for (const double y : planes.u.y) {
    for (const double x : planes.u.x) {
      const double r2 = x * x + y * y;
      planes.air_fraction.values.push_back(r2 >= 1 ? 1 : 0);
      planes.u.values.push_back(r2 >= 1 ? 1 - (x * x - y * y) / (r2 * r2) : 0);
      planes.v.values.push_back(r2 >= 1 ? -2 * x * y / (r2 * r2) : 0);
    }
  }
  const auto stream_function = [](const auto& p) { return p[1] * (1 - 1 / (p[0] * p[0] + p[1] * p[1])); };
  const std::vector<Polyline> lines = streamlines(planes);
  ASSERT_GE(lines.size(), 5);
  EXPECT_GT(lines.front().back()[0], 3.9);
  for (const Polyline& line : lines) {
    for (const auto& point : line) EXPECT_NEAR(stream_function(point), stream_function(line.front()), 0.01);
  }
}

}  // namespace
}  // namespace finflow
