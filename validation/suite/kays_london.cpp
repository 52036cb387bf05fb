#include "validation/suite/kays_london.hpp"

#include "mesh/surface/kinds.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/measured_row.hpp"

// The tables give neither rows nor metal. Banks of finned tubes and offset strips develop within a few rows,
// and are taken as endless; plain fins on flat tubes do not, and get four. The fins are taken as aluminium.
namespace finflow::validation {
namespace {

using Reading = std::optional<mesh::SurfaceDimensions>;

Drawing bank_drawing(const MeasuredRow& row, const std::string& tube_column) {
  constexpr int rows = 4;
  return {rows,
          row.positive(tube_column),
          row.positive("Pt_mm"),
          row.positive("Pl_mm"),
          row.positive("Fp_mm"),
          row.positive("t_mm"),
          aluminium};
}

mesh::SurfaceDimensions with_layout(const MeasuredRow& row, mesh::SurfaceDimensions surface) {
  if (row.text("layout") != "staggered") surface.layout = mesh::TubeLayout::in_line;
  return surface;
}

Reading circular_fin_core(const MeasuredRow& row) {
  return mesh::endless(with_layout(row, annular_surface(bank_drawing(row, "D_mm"), row.positive("Dfin_mm"))));
}

Reading flat_tube_core(const MeasuredRow& row) {
  if (row.text("fin") != "plain") return std::nullopt;
  return with_layout(row, long_tube_surface(bank_drawing(row, "tube_width_mm"), mesh::TubeShape::oblong,
                                            row.positive("tube_depth_mm")));
}

Reading offset_strip_core(const MeasuredRow& row) {
  // Double and triple stacks have splitter plates, whose size is not given.
  if (row.text("surface").ends_with("(D)") || row.text("surface").ends_with("(T)")) return std::nullopt;
  return strip_surface({row.positive("plate_spacing_mm"), row.positive("Fp_mm"), row.positive("t_mm"),
                        row.positive("strip_length_mm")});
}

// The shape of the waves is not given, and is taken as a sine. An endless core has no steady flow at these
// Re, so this one is four waves deep.
Reading wavy_core(const MeasuredRow& row) {
  const double depth = 4 * row.positive("wavelength_mm");
  constexpr double tube_thickness = 1;
  mesh::SurfaceDimensions surface =
      long_tube_surface({1, tube_thickness, row.positive("plate_spacing_mm") + tube_thickness, depth,
                         row.positive("Fp_mm"), row.positive("t_mm"), aluminium},
                        mesh::TubeShape::flat, depth);
  surface.layout = mesh::TubeLayout::in_line;
  surface.fin_height = 1e-3 * row.positive("plate_spacing_mm");
  surface.type = "wavy";
  surface.parameters = {{"wave_height", 1e-3 * row.positive("double_amplitude_mm")},
                        {"wave_length", 1e-3 * row.positive("wavelength_mm")}};
  surface.words["wave_shape"] = "sine";
  return surface;
}

}  // namespace

std::vector<CorePoint> read_kays_london(const std::filesystem::path& folder) {
  std::vector<CorePoint> points;
  for (const auto& [name, surface_of] : {std::pair{"kays_london_circular_fin.csv", &circular_fin_core},
                                         {"kays_london_flat_tube_fin.csv", &flat_tube_core},
                                         {"kays_london_offset_strip.csv", &offset_strip_core},
                                         {"kays_london_wavy_fin.csv", &wavy_core}}) {
    if (!std::filesystem::exists(folder / name)) continue;
    const CsvTable table = read_csv(folder / name);
    for (std::size_t index = 0; index < table.rows(); ++index) {
      const MeasuredRow row(table, index);
      if (const Reading surface = surface_of(row)) {
        points.push_back({row.text("surface"), row.checked(*surface), row.positive("Re_Dh"),
                          1e-3 * row.positive("Dh_mm"), row.number_if_any("j"), row.number_if_any("f")});
      }
    }
  }
  return points;
}

}  // namespace finflow::validation
