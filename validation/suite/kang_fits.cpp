#include "validation/suite/kang_fits.hpp"

#include <cmath>

#include "mesh/surface/faults.hpp"
#include "postproc/table/csv_table.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {
namespace {

class KangRow {
 public:
  KangRow(const postproc::CsvTable& table, std::size_t row) : table_(table), row_(row) {}

  [[nodiscard]] mesh::SurfaceDimensions surface() const {
    constexpr int most_rows = 100;
    const double rows = positive("N");
    if (rows != std::floor(rows) || rows > most_rows) refuse("N", "must be a whole number up to 100");
    const mesh::SurfaceDimensions read =
        staggered_surface({static_cast<int>(rows), positive("Do_mm"), positive("Pt_mm"), positive("Pl_mm"),
                           positive("Fp_mm"), positive("t_mm"), aluminium});
    if (const auto fault = mesh::find_fault(read)) refuse("", fault->problem);
    return read;
  }

  [[nodiscard]] ReynoldsFit fit(const std::string& figure) const {
    return {positive(figure + "_coef"), number(figure + "_exp")};
  }

  [[nodiscard]] bool note_ends_with(const std::string& words) const {
    const postproc::CsvColumn* notes = table_.find("note");
    return notes != nullptr && notes->cells[row_].ends_with(words);
  }

 private:
  [[noreturn]] void refuse(const std::string& column, const std::string& problem) const {
    throw postproc::InputError(table_.place(row_, column), problem);
  }
  [[nodiscard]] double number(const std::string& column) const {
    const double value = table_.numbers(table_.at(column))[row_];
    if (!std::isfinite(value)) refuse(column, "needs a number");
    return value;
  }
  [[nodiscard]] double positive(const std::string& column) const {
    const double value = number(column);
    if (value <= 0) refuse(column, "must be above zero");
    return value;
  }

  const postproc::CsvTable& table_;
  std::size_t row_;
};

}  // namespace

std::vector<KangCoil> read_kang_fits(const std::filesystem::path& folder) {
  const postproc::CsvTable table = postproc::read_csv(folder / "kang1994_plain_fin_fits.csv");
  std::vector<KangCoil> coils;
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const KangRow row(table, index);
    KangCoil& coil = coils.emplace_back(KangCoil{table.at("coil").cells[index], row.surface(), {}, {}});
    if (row.note_ends_with("do not use")) continue;
    coil.nu = row.fit("Nu");
    if (!row.note_ends_with("do not use fD")) coil.f = row.fit("fD");
  }
  if (coils.empty()) throw postproc::InputError({.file = table.file}, "holds no coil");
  return coils;
}

}  // namespace finflow::validation
