#include "validation/suite/kang_fits.hpp"

#include "validation/suite/coils.hpp"
#include "validation/suite/measured_row.hpp"

namespace finflow::validation {
namespace {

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

}  // namespace finflow::validation
