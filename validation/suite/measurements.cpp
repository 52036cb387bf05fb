#include "validation/suite/measurements.hpp"

#include <cmath>

#include "base/table/csv_table.hpp"
#include "mesh/surface/faults.hpp"
#include "mesh/surface/kinds.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {
namespace {

// One row of a file of measurements. Every reading throws InputError, with its place, if it does not fit.
class MeasuredRow {
 public:
  MeasuredRow(const CsvTable& table, std::size_t row) : table_(table), row_(row) {}

  [[nodiscard]] const std::string& text(const std::string& column) const {
    return table_.at(column).cells[row_];
  }

  // NaN where the cell is empty.
  [[nodiscard]] double number_if_any(const std::string& column) const {
    return table_.numbers(table_.at(column))[row_];
  }

  [[nodiscard]] double number(const std::string& column) const {
    const double value = number_if_any(column);
    if (!std::isfinite(value)) throw InputError(place(column), "measured_number_missing"_code);
    return value;
  }

  [[nodiscard]] double positive(const std::string& column) const {
    const double value = number(column);
    if (value <= 0) throw InputError(place(column), "must_be_positive"_code, {{"given", text(column)}});
    return value;
  }

  [[nodiscard]] std::string note() const { return table_.find("note") != nullptr ? text("note") : ""; }

  [[nodiscard]] mesh::SurfaceDimensions checked(const mesh::SurfaceDimensions& surface) const {
    if (const auto fault = mesh::find_fault(surface))
      throw InputError(place(""), "measured_surface_impossible"_code, {{"cause", fault->diagnostic}});
    return surface;
  }

  [[nodiscard]] Place place(const std::string& column) const { return table_.place(row_, column); }

 private:
  const CsvTable& table_;
  std::size_t row_;
};

mesh::SurfaceDimensions kang_surface(const MeasuredRow& row) {
  constexpr int most_rows = 100;
  const double rows = row.positive("N");
  if (rows != std::floor(rows) || rows > most_rows) {
    throw InputError(row.place("N"), "must_be_whole_number"_code,
                     {{"least", 1}, {"most", most_rows}, {"given", row.text("N")}});
  }
  return row.checked(
      staggered_surface({static_cast<int>(rows), row.positive("Do_mm"), row.positive("Pt_mm"),
                         row.positive("Pl_mm"), row.positive("Fp_mm"), row.positive("t_mm"), aluminium}));
}

ReynoldsFit kang_fit(const MeasuredRow& row, const std::string& figure) {
  return {row.positive(figure + "_coef"), row.number(figure + "_exp")};
}

// Kays and London's tables give neither rows nor metal. Banks of finned tubes and offset strips develop
// within a few rows, and are taken as endless; plain fins on flat tubes do not, and get four. The fins are
// taken as aluminium.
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
      flat_tube_surface("wavy",
                        {1, tube_thickness, row.positive("plate_spacing_mm") + tube_thickness, depth,
                         row.positive("Fp_mm"), row.positive("t_mm"), aluminium},
                        row.positive("plate_spacing_mm"),
                        {{"wave_height", 1e-3 * row.positive("double_amplitude_mm")},
                         {"wave_length", 1e-3 * row.positive("wavelength_mm")}});
  surface.words["wave_shape"] = "sine";
  return surface;
}

}  // namespace

std::vector<KangCoil> read_kang_fits(const std::filesystem::path& folder) {
  const CsvTable table = read_csv(folder / "kang1994_plain_fin_fits.csv");
  std::vector<KangCoil> coils;
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const MeasuredRow row(table, index);
    KangCoil& coil = coils.emplace_back(KangCoil{row.text("coil"), kang_surface(row), {}, {}});
    if (row.note().ends_with("do not use")) continue;
    coil.nu = kang_fit(row, "Nu");
    if (!row.note().ends_with("do not use fD")) coil.f = kang_fit(row, "fD");
  }
  if (coils.empty()) throw InputError({.file = table.file}, "no_measured_coil"_code);
  return coils;
}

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
