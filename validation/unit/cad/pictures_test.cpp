#include "mesh/cad/fin_plan.hpp"
#include "postproc/output/field_planes.hpp"
#include "postproc/output/vtk_fields.hpp"
#include "validation/support/commands.hpp"
#include "validation/support/with_mpi.hpp"
#include "validation/unit/cad/stl_files.hpp"

namespace finflow::test {
namespace {

// Of herringbone() [m].
double wave_middle(double x) { return 0.75 * std::abs(std::remainder(x, 8e-3)); }

// On a grid that follows nothing: the metal is at 300 K + 1000 x, and u is 1 m/s midway between the fins.
Snapshot wavy_snapshot() {
  Snapshot fields;
  fields.faces = {mesh::even_lines({0, 32e-3}, 256).faces(), mesh::even_lines({0, 10e-3}, 3).faces(),
                  mesh::even_lines({0, 2e-3}, 30).faces()};
  fields.owned.end = {256, 3, 30};
  fields.periodic[mesh::Z] = true;
  fields.sheet = std::make_shared<mesh::Sheet>(mesh::Sheet{scaled(herringbone(-2, 12), 1e-3), 237, 0.2e-3});
  for (int cell = 0; cell < fields.owned.cells(); ++cell) {
    const int layer = cell / (256 * 3);
    const double x = (cell % 256 + 0.5) * 32e-3 / 256;
    const double above = std::remainder((layer + 0.5) * 2e-3 / 30 - wave_middle(x), 2e-3);
    const bool metal = std::abs(above) < 0.125e-3;
    fields.region.push_back(metal ? Region::fin : Region::air);
    fields.air_fraction.push_back(metal ? 0 : 1);
    fields.temperature.push_back(metal ? 300 + 1000 * x : 280);
    fields.pressure.push_back(0);
    fields.velocity.insert(fields.velocity.end(),
                           {static_cast<float>(std::sin(std::abs(above) / 2e-3 * std::acos(-1))), 0, 0});
  }
  for (int column = 0; column < 256 * 3; ++column) {
    const double metal = 300 + 1000 * (column % 256 + 0.5) * 32e-3 / 256;
    fields.fin.push_back({static_cast<float>(40 * 2.5 * (280 - metal)), 2.5, metal});  // h is 40 W/(m2 K)
  }
  return fields;
}

using FormedFinOutputs = WithMpi;

TEST_F(FormedFinOutputs, PlanesFollowTheFinAndTheMiddleOfTheGap) {
  const FieldPlanes planes =
      gather_field_planes(MPI_COMM_SELF, stl_case(binary_stl(herringbone())), wavy_snapshot()).at(0);
  for (std::size_t i = 0; i < planes.u.x.size(); ++i) {
    EXPECT_NEAR(planes.u.at(i, 1), 1, 2e-3);
    EXPECT_NEAR(planes.fin_temperature.at(i, 1), 300 + 1000 * planes.u.x[i], 1e-9);
    EXPECT_NEAR(planes.local_h.at(i, 1), 40, 1e-3);
  }
  ASSERT_EQ(planes.side_outlines.size(), 1);
  for (const auto& [x, z] : planes.side_outlines[0]) EXPECT_LT(std::abs(z - wave_middle(x)), 0.1251e-3);
}

TEST_F(FormedFinOutputs, SurfaceIsTheTrueOneWithTheMetalsTemperature) {
  const Snapshot fields = wavy_snapshot();
  const FinSurface fin = gather_fin_surface(MPI_COMM_SELF, fields);
  double volume = 0;
  mesh::Triangle triangle{};
  for (std::size_t n = 0; n < fin.temperature.size(); ++n) {
    triangle[n % 3] = {fin.points[3 * n], fin.points[3 * n + 1], fin.points[3 * n + 2]};
    if (n % 3 == 2) volume += mesh::volume_under(triangle, {});
    ASSERT_NEAR(fin.temperature[n], 300 + 1000 * fin.points[3 * n], 0.25);
  }
  EXPECT_NEAR(volume, 32 * 10 * 0.25e-9, 1e-11);

  const TempFolder folder;
  for (const FinSurface& staged : {fin, FinSurface{}}) {
    stage_field_piece(folder.path(), 0, fields);
    stage_fin_surface(folder.path(), staged);
    stage_field_index(folder.path(), {fields.owned});
    EXPECT_EQ(std::filesystem::exists(folder / "fields_fin.vtp"), staged.points.empty());
    publish_fields(folder.path(), {fields.owned});
    EXPECT_EQ(std::filesystem::exists(folder / "fields_fin.vtp"), !staged.points.empty());
  }
}

TEST(CheckCommand, DrawsTheFinAndSaysWhatWasMended) {
  const TempFolder folder;
  const Outcome outcome = run_finflow({"run", source_path("cases/cad/dimpled-fin.toml"), "--check", "-o",
                                       folder.path(), "--set", "fin_file_unit=m"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("dimpled-fin.stl: the fin fits the coil in mm and not in m"));
  EXPECT_THAT(read_file(folder / "fin.svg"), HasSubstr("2516 triangles, 0.2 mm thick"));
}

}  // namespace
}  // namespace finflow::test
