// The walls' heat comes from conductances and the run's from the air that leaves; the drag comes from the
// walls and the pressure drop from the ends. So they agree only if nothing is lost or counted twice.

#include <numeric>

#include "base/table/csv_table.hpp"
#include "validation/support/commands.hpp"
#include "validation/unit/run/stored_fields.hpp"

namespace finflow::test {
namespace {

class LocalData : public testing::Test {
 protected:
  void solve(const std::string& example, const Words& settings, int ranks = 0) {
    result = json_of("run", "cases/surfaces/" + example + ".toml",
                     Words{"resolution=0.35", "reynolds=400"} + settings, {"-o", folder / "out"},
                     {.ranks = ranks});
    walls = read_walls(folder / "out/fields_walls.vtp");
    const auto faces = read_fields(folder / "out/fields.pvtr").faces;
    section = (faces[1].back() - faces[1].front()) * (faces[2].back() - faces[2].front());
  }

  [[nodiscard]] double figure(const char* key) const { return result.at(key).get<double>(); }

  // Over the section. Of a vector, the part along x.
  [[nodiscard]] double integral(const std::string& array = "") const {
    const std::vector<double>& areas = walls.at("area");
    double sum = 0;
    for (std::size_t n = 0; n < areas.size(); ++n)
      sum += areas[n] * (array.empty() ? 1 : walls.at(array)[array == "shear_stress" ? 3 * n : n]);
    return sum / section;
  }

  [[nodiscard]] std::vector<double> profile(const std::string& column) const {
    const CsvTable table = read_csv(folder / "out/profile.csv");
    std::vector<double> values;
    for (const std::string& cell : table.at(column).cells)
      values.push_back(cell.empty() ? 0 : std::stod(cell));
    return values;
  }

  // Nu times the fall in temperature, over the area, by the trapezoid rule.
  [[nodiscard]] double heat_of_profile() const {
    const std::vector<double> nu = profile("nu_local");
    const std::vector<double> bulk = profile("bulk_temperature_k");
    const std::vector<double> wall = profile("wall_temperature_k");
    const std::vector<double> area = profile("area_share");
    double sum = 0;
    for (std::size_t n = 1; n < nu.size(); ++n)
      sum += (area[n] - area[n - 1]) *
             (nu[n] * (bulk[n] - wall[n]) + nu[n - 1] * (bulk[n - 1] - wall[n - 1])) / 2;
    return sum * integral() * figure("h_w_m2k") / figure("nu");
  }

  void expect_totals(const std::string& example, const Words& settings, int ranks = 0) {
    SCOPED_TRACE(example + " " + testing::PrintToString(settings));
    solve(example, settings, ranks);
    constexpr double tolerance = 0.005;
    EXPECT_NEAR(integral("heat_flux") / figure("heat_per_face_area_w_m2"), 1, tolerance);
    EXPECT_NEAR(heat_of_profile() / figure("heat_per_face_area_w_m2"), 1, tolerance);
    EXPECT_NEAR(integral("shear_stress") / figure("dp_friction_pa"), 1, tolerance);
    // The air gains G^2 (1 / rho_out - 1 / rho_in), which is sigma^2 / (1 + sigma^2) of twice Kays and
    // London's.
    const json& flow = result.at("case").at("flow");
    const double speed = flow.at("face_velocity_m_s");
    const double inlet = flow.at("inlet_temperature_k");
    const double gained = figure("dp_acceleration_pa") == 0
                              ? 0
                              : flow.at("pressure_pa").get<double>() / (287.05 * inlet) * speed * speed *
                                    (figure("outlet_temperature_k") / inlet - 1);
    EXPECT_NEAR((figure("dp_friction_pa") + figure("dp_form_pa") + gained) / figure("dp_total_pa"), 1,
                tolerance);
    const std::vector<double> pressures = profile("pressure_pa");
    EXPECT_NEAR((pressures.front() - pressures.back()) / figure("dp_core_pa"), 1, 1e-6);
  }

  const TempFolder folder;
  json result;
  std::map<std::string, std::vector<double>> walls;
  double section = 0;  // of the domain [m2]
};

TEST_F(LocalData, AddUpToTheTotalsOnFlatFins) {
  for (const char* example :
       {"flat-tubes", "elliptical-tubes", "annular-bank", "offset-strip", "straight", "slit"})
    expect_totals(example, {"rows=1"});
  expect_totals("in-line", {"rows=periodic", "reynolds=1000"});
  expect_totals("tube-side", {"properties=variable", "inlet_temperature=300 C"}, 2);
}

TEST_F(LocalData, AddUpToTheTotalsOnFormedFins) {
  expect_totals("louver-flat-tubes", {"resolution=0.52", "reynolds=200"});
  for (const char* example : {"winglet", "louver"})
    expect_totals(example, {"resolution=0.65", "rows=1", "fin_thickness=0.25 mm"});
  expect_totals("wavy-flat-tubes", {"resolution=0.7", "rows=periodic"});
}

TEST_F(LocalData, AddUpToExtrapolatedTotals) {
  expect_totals("in-line", {"rows=1", "accuracy=10%", "time=steady"});
  EXPECT_GT(figure("nu_uncertainty"), 0);
  EXPECT_NEAR(profile("bulk_temperature_k").back(), figure("outlet_temperature_k"), 0.05);
}

TEST_F(LocalData, AddUpToTheMeansInTime) {
  expect_totals("in-line", {"rows=2", "cells=[48, 10, 4]", "reynolds=3000", "time=transient"});
  EXPECT_GT(figure("nu_amplitude"), 0.001 * figure("nu"));
}

// Herringbone waves of 1.18 mm over 9.525 mm, on a sheet of 0.12 mm at a pitch of 2 mm. The first grid is
// sheared.
TEST_F(LocalData, LieOnTheTrueSurface) {
  constexpr double slope = 1.18 / 4.7625;
  for (const Words& numerics : {Words{"accuracy=10%", "time=steady"}, Words{"resolution=0.65"}}) {
    solve("wavy", Words{"rows=1"} + numerics);
    int checked = 0;
    for (std::size_t n = 0; n < walls.at("x").size(); ++n) {
      const double x = walls.at("x")[n];
      if (walls.at("region")[n] == 2) {
        ASSERT_NEAR(std::hypot(x - 9.525e-3, walls.at("y")[n]),
                    result["case"]["surface"]["collar_diameter_m"].get<double>() / 2, 1e-8);
      } else if (x > 0.5e-3 && x < 4.25e-3) {
        ASSERT_NEAR(std::abs(std::remainder(walls.at("z")[n] - slope * x, 2e-3)),
                    0.06e-3 * std::hypot(1, slope), 1e-7);
        ++checked;
      }
    }
    EXPECT_GT(checked, 100);
    EXPECT_NEAR((figure("dp_friction_pa") + figure("dp_form_pa")) / figure("dp_total_pa"), 1, 0.005);
    EXPECT_NEAR(integral("heat_flux") / figure("heat_per_face_area_w_m2"), 1, 0.005);
  }
}

// In a duct of sides 1 to 100, Shah and London's Nu is 7.349, and the walls bear the drop on the open
// section. Between plates, the integral of u |grad theta| over the gap is 0.5852 of the mean u times the
// wall's gradient times half the gap. In a slower flow, conduction along so good a fin would outlast the
// air's own decay.
TEST_F(LocalData, AreThoseOfTheDevelopedFlowBetweenPlates) {
  solve("straight", {"rows=periodic", "fin_height=200 mm", "fin_pitch=2.1 mm", "fin_thickness=0.1 mm",
                     "fin_conductivity=1e6", "resolution=2", "reynolds=1600"});
  const double sigma =
      2 / 2.1 * 199.9 / (200 + 1e3 * result["case"]["surface"]["tube_thickness_m"].get<double>());
  EXPECT_NEAR(figure("dp_friction_pa") / figure("dp_total_pa"), sigma, 1e-4);
  const std::vector<double> nu = profile("nu_local");
  EXPECT_NEAR(std::reduce(nu.begin(), nu.end()) / static_cast<double>(nu.size()), 7.349, 0.07);
  // The heat is 2 k times that gradient.
  const double peclet = 1600 * result["case"]["fluid"]["prandtl"].get<double>();
  EXPECT_NEAR(std::cos(figure("synergy_angle_rad")) * peclet / 4 * 0.5852, 1, 0.03);
}

}  // namespace
}  // namespace finflow::test
