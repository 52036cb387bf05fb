// Every correlation at seeded random points throughout its stated range.
#include <gtest/gtest.h>

#include <random>

#include "mesh/surface/faults.hpp"
#include "postproc/correlations/catalogue.hpp"
#include "validation/unit/correlations/surfaces.hpp"

namespace finflow::test {
namespace {

using mesh::SurfaceDimensions;

class CoilSampler {
 public:
  explicit CoilSampler(const SurfaceCorrelation& law) : law_(law) {}

  // Evenly in the logarithm: over the stated range, or else over the usual one.
  double draw(const std::string& parameter, double low, double high) {
    for (const RangeLimit& limit : law_.limits) {
      if (limit.parameter == parameter) {
        low = limit.low;
        high = limit.high;
      }
    }
    return low * std::pow(high / low, static_cast<double>(numbers_()) / std::mt19937::max());
  }

  SurfaceDimensions surface() {
    SurfaceDimensions drawn = law_.tubes == mesh::TubeShape::flat ? flat() : round();
    drawn.layout = law_.layout.value_or(drawn.layout);
    drawn.parameters["louver_pitch"] = draw("louver_pitch", 1, 3) * mm;
    return drawn;
  }

 private:
  SurfaceDimensions flat() {
    SurfaceDimensions drawn =
        flat_tubes({law_.fins, draw("rows*tube_depth", 20, 60), draw("fin_height", 2, 12),
                    draw("fin_pitch", 1, 3), draw("fin_thickness", 0.1, 0.25)});
    drawn.parameters["louver_length"] = draw("", 0.7, 0.9) * drawn.fin_height;
    drawn.parameters["louver_angle"] = draw("louver_angle", 20, 30) * degree;
    drawn.parameters["strip_length"] = draw("", 2, 13) * mm;
    return drawn;
  }

  SurfaceDimensions round() {
    const bool annular = law_.fins == "annular";
    const double thickness = draw("fin_thickness", 0.1, 0.4);
    const double collar = draw("collar_diameter", 1, 1) > 1 ? draw("collar_diameter", 1, 1)
                                                            : draw("tube_diameter", 10, 25) + 2 * thickness;
    const double transverse = draw("transverse_pitch", 2 * collar, (annular ? 3 : 2.6) * collar);
    SurfaceDimensions drawn = round_tubes(
        {law_.fins, static_cast<int>(std::lround(draw("rows", 1, 8))), collar, transverse,
         draw("longitudinal_pitch", 0.7 * transverse, transverse), draw("fin_pitch", 2, 5), thickness});
    if (annular) drawn.parameters["fin_diameter"] = draw("", 1.3, 2.3) * collar * mm;
    drawn.parameters["louver_height"] = draw("louver_height", 1, 1) * mm;
    drawn.parameters["slit_pitch"] = draw("slit_pitch", 2, 2) * mm;
    drawn.parameters["slit_height"] = draw("slit_height", 1, 1) * mm;
    drawn.parameters["wave_height"] = draw("wave_height", 1, 1) * mm;
    drawn.parameters["wave_length"] = drawn.longitudinal_pitch / 2;
    return drawn;
  }

  const SurfaceCorrelation& law_;
  std::mt19937 numbers_;
};

void expect_physical(const SurfaceCorrelation& law, const SurfaceDimensions& surface, double re) {
  constexpr double step = 1.0001;
  const Prediction at = predict(law, surface, {.re = re, .prandtl = 0.7});
  const Prediction faster = predict(law, surface, {.re = re * step, .prandtl = 0.7});
  ASSERT_TRUE(at.in_range) << "a formula has no value";
  if (at.j) {
    EXPECT_GT(*at.j, at.implausible ? 0 : 1e-3);
    EXPECT_LT(*at.j, 0.3);
    // Park and Jacobi's h has a dip at low Re, where the air stops following the louvers.
    EXPECT_TRUE(faster.j.value() * step > *at.j || law.name == "park-jacobi-2009")
        << "h must rise with the flow";
  }
  if (at.f_fanning) {
    EXPECT_GT(*at.f_fanning, 5e-3);
    EXPECT_LT(*at.f_fanning, 3);
    EXPECT_GT(faster.f_fanning.value() * step * step, *at.f_fanning) << "dp must rise with the flow";
  }
}

TEST(WholeRange, EveryCorrelationGivesPhysicalValues) {
  constexpr int wanted = 300;
  for (const SurfaceCorrelation& law : published_correlations()) {
    SCOPED_TRACE(law.name);
    CoilSampler sampler(law);
    int inside = 0;
    for (int attempt = 0; attempt < 100 * wanted && inside < wanted; ++attempt) {
      const SurfaceDimensions surface = sampler.surface();
      const double re = sampler.draw("re", 50, law.standing == Standing::implausible ? 3e5 : 2e4);
      if (!mesh::find_fault(surface) && range_excess(law, {surface, {.re = re, .prandtl = 0.7}}) == 0) {
        ++inside;
        expect_physical(law, surface, re);
      }
    }
    EXPECT_EQ(inside, wanted);
  }
}

}  // namespace
}  // namespace finflow::test
