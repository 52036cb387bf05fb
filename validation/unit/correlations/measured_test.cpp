// Against the tests of Kays and London, Compact Heat Exchangers. The tables are not ours to ship: they are
// read from $FINFLOW_MEASURED_DATA, or from ../shared/reference/measured, and the tests skip without them.

#include <cstdlib>
#include <iostream>
#include <map>
#include <numeric>
#include <utility>

#include "base/table/csv_table.hpp"
#include "correlations/band.hpp"
#include "correlations/catalogue.hpp"
#include "mesh/surface/areas.hpp"
#include "validation/suite/measurements.hpp"
#include "validation/support/surfaces.hpp"
#include "validation/support/test.hpp"

namespace finflow::test {
namespace {

using mesh::SurfaceDimensions;

// Ratios of predicted to measured, less 1.
class MeasuredDeviations {
 public:
  void add(std::optional<double> predicted, double measured) {
    if (predicted && !std::isnan(measured)) {
      values_.push_back(*predicted / measured - 1);
    }
  }

  void expect_mean_within(const std::string& what, double bound) const {
    ASSERT_FALSE(values_.empty()) << what;
    const auto add_magnitude = [](double sum, double value) { return sum + std::abs(value); };
    const double mean = std::accumulate(values_.begin(), values_.end(), 0.0, add_magnitude) / values_.size();
    std::cout << what << ": " << values_.size() << " points, mean " << std::lround(100 * mean) << " %, from "
              << std::lround(100 * std::ranges::min(values_)) << " to "
              << std::lround(100 * std::ranges::max(values_)) << " %\n";
    EXPECT_LT(mean, bound) << what;
  }

 private:
  std::vector<double> values_;
};

class KaysLondon : public testing::Test {
 protected:
  // Correlations of other coils are commonly good to 20 %, which is also what Manglik and Bergles claim.
  static constexpr double usual_scatter = 0.2;

  void SetUp() override {
    const char* given = std::getenv("FINFLOW_MEASURED_DATA");
    folder_ = given != nullptr ? given : source_path("../shared/reference/measured");
    if (!std::filesystem::is_directory(folder_)) {
      GTEST_SKIP() << "no measured data in " << folder_;
    }
  }

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  void load(const std::string& name) { table_ = read_csv(folder_ / ("kays_london_" + name + ".csv")); }
  [[nodiscard]] std::size_t rows() const { return table_.rows(); }
  [[nodiscard]] double cell(const char* column, std::size_t row) const {
    return table_.numbers(table_.at(column))[row];
  }
  [[nodiscard]] const std::string& text(const char* column, std::size_t row) const {
    return table_.at(column).cells[row];
  }

  // The tables give no row count; theirs are deep cores.
  [[nodiscard]] RoundTubes tubes_of(std::size_t row) const {
    return {.rows = 4,
            .collar = cell("D_mm", row),
            .transverse = cell("Pt_mm", row),
            .longitudinal = cell("Pl_mm", row),
            .fin_pitch = cell("Fp_mm", row),
            .thickness = cell("t_mm", row)};
  }

  static Prediction at_hydraulic_re(const char* name, const SurfaceDimensions& surface, double re) {
    const double scale = mesh::reference_length(surface) / mesh::surface_areas(surface).hydraulic_diameter();
    return predict(*find_published(name), surface, {.re = re * scale, .prandtl = 0.7});
  }

  static bool re_in_range(const Prediction& prediction) {
    return std::ranges::none_of(prediction.out_of_range,
                                [](const std::string& name) { return name.starts_with("re"); });
  }

 private:
  std::filesystem::path folder_;
  CsvTable table_;
};

TEST_F(KaysLondon, OffsetStrips) {
  load("offset_strip");
  MeasuredDeviations j;
  MeasuredDeviations f;
  for (std::size_t row = 0; row < rows(); ++row) {
    // (D) and (T) are double and triple stacks of fins between one pair of plates.
    const std::string& name = text("surface", row);
    const int stacks = name.ends_with("(D)") ? 2 : name.ends_with("(T)") ? 3 : 1;
    SurfaceDimensions surface = flat_tubes(
        {"offset-strip", 100, cell("plate_spacing_mm", row) / stacks, cell("Fp_mm", row), cell("t_mm", row)});
    surface.parameters["strip_length"] = cell("strip_length_mm", row) * mm;
    const double re = cell("Re_Dh", row) * mesh::reference_length(surface) / (cell("Dh_mm", row) * mm);
    if (const auto prediction = at_hydraulic_re("manglik-bergles-1995", surface, re);
        re_in_range(prediction)) {
      j.add(prediction.j, cell("j", row));
      f.add(prediction.f_fanning, cell("f", row));
    }
  }
  j.expect_mean_within("manglik-bergles-1995 j", usual_scatter);
  f.expect_mean_within("manglik-bergles-1995 f", usual_scatter);
}

TEST_F(KaysLondon, CircularFins) {
  load("circular_fin");
  for (const std::string name : {"briggs-young-1963", "zukauskas-staggered", "esdu-1986"}) {
    MeasuredDeviations deviations;
    for (std::size_t row = 0; row < rows(); ++row) {
      SurfaceDimensions surface = annular_fins(tubes_of(row), cell("Dfin_mm", row));
      surface.rows = 1000;  // the tables' f is of the core alone, and ESDU's end losses vanish with depth
      EXPECT_NEAR(mesh::surface_areas(surface).sigma(), cell("sigma", row), 0.01);
      if (const auto prediction = at_hydraulic_re(name.c_str(), surface, cell("Re_Dh", row));
          re_in_range(prediction)) {
        deviations.add(prediction.j, cell("j", row));
        deviations.add(prediction.f_fanning, cell("f", row));
      }
    }
    deviations.expect_mean_within(name, usual_scatter);
  }
}

TEST_F(KaysLondon, PlainFins) {
  load("plain_fin_tube_fit");
  for (const std::string name : {"wang-chi-chang-2000", "gray-webb-1986", "mcquiston-1978"}) {
    MeasuredDeviations j;
    MeasuredDeviations f;
    for (const double re : {400, 700, 1000, 2000, 4000}) {
      if (const auto prediction = at_hydraulic_re(name.c_str(), round_tubes(tubes_of(0)), re);
          re_in_range(prediction)) {
        j.add(prediction.j, cell("j_at_Re1000", 0) * std::pow(re / 1000, cell("j_exponent", 0)));
        f.add(prediction.f_fanning, cell("f_at_Re1000", 0) * std::pow(re / 1000, cell("f_exponent", 0)));
      }
    }
    j.expect_mean_within(name + " j", usual_scatter);
    // Plain-fin friction differs between laboratories by up to a half; see docs/method/rating.md.
    f.expect_mean_within(name + " f", 0.5);
  }
}

// How often a measured j or f lies within the band of the default. The heat rate rises with j and the
// pressure drop with f, so the bands of a rating hold just as often.
class BandTally {
 public:
  void add(const std::string& coils, const SurfaceDimensions& surface, double re, double j, double f) {
    const Symbols x(surface, {.re = re, .prandtl = 0.7});
    for (const auto& [factor, measured] :
         {std::pair{AirSideFactor::heat_transfer, j}, {AirSideFactor::friction, f}}) {
      if (std::isnan(measured)) continue;
      Count& count = counts_[coils + (factor == AirSideFactor::friction ? " f" : " j")];
      ++count.points;
      const SurfaceCorrelation* law = default_correlation(x.surface, x.point, factor);
      const Band band = law != nullptr ? factor_band(*law, x, factor) : Band();
      if (!band.ends) continue;
      ++count.bands;
      const double ratio = measured / common_factor(*law, x, factor).value();
      if (ratio >= (*band.ends)[0] && ratio <= (*band.ends)[1]) ++count.held;
    }
  }

  [[nodiscard]] double printed_share_held() const {
    Count all;
    for (const auto& [name, count] : counts_) {
      std::cout << name << ": " << count.points << " points, " << count.bands << " with a band, "
                << count.held << " within it\n";
      all.bands += count.bands;
      all.held += count.held;
    }
    return static_cast<double>(all.held) / all.bands;
  }

 private:
  struct Count {
    int points = 0, bands = 0, held = 0;
  };
  std::map<std::string, Count> counts_;
};

TEST_F(KaysLondon, AndKangsCoilsMostlyLieWithinTheBands) {
  BandTally tally;
  const auto from_hydraulic = [](const SurfaceDimensions& surface, double re, double diameter) {
    return re * mesh::reference_length(surface) / diameter;
  };
  for (validation::CorePoint point : validation::read_kays_london(folder())) {
    SurfaceDimensions& core = point.surface;
    if (std::exchange(core.periodic, false)) core.rows = 30;  // the tables leave out the ends
    tally.add("Kays and London, " + core.type + (core.type == "plain" ? " on flat tubes" : ""), core,
              from_hydraulic(core, point.reynolds, point.hydraulic_diameter), point.j, point.f_fanning);
  }
  load("plain_fin_tube_fit");
  for (const double re : {400, 700, 1000, 2000, 4000}) {
    const SurfaceDimensions coil = round_tubes(tubes_of(0));
    tally.add("Kays and London, plain", coil,
              from_hydraulic(coil, re, mesh::surface_areas(coil).hydraulic_diameter()),
              cell("j_at_Re1000", 0) * std::pow(re / 1000, cell("j_exponent", 0)),
              cell("f_at_Re1000", 0) * std::pow(re / 1000, cell("f_exponent", 0)));
  }
  for (const validation::KangCoil& coil : validation::read_kang_fits(folder())) {
    for (const double re : {700, 1000, 2000, 3000, 5000}) {
      const Symbols x(coil.surface, {.re = re, .prandtl = 0.7});
      tally.add("Kang, plain", coil.surface, re, x.j_from_nu(fitted_value(coil.nu, re)),
                x.fanning_from_collar(fitted_value(coil.f, re)));
    }
  }
  // A band that fails one coil in four would be no guide.
  EXPECT_GT(tally.printed_share_held(), 0.75);
}

}  // namespace
}  // namespace finflow::test
