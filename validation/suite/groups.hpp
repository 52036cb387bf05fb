#pragma once

#include <mpi.h>

#include <functional>

#include "validation/suite/check.hpp"
#include "validation/suite/measurements.hpp"

namespace finflow::validation {

struct Setting {
  // These share each coil. The other cases are small, and each rank solves them alone.
  MPI_Comm ranks = MPI_COMM_NULL;
  std::vector<KangCoil> measured{};
  std::vector<CorePoint> cores{};
  std::function<void(const std::string&)> announce = [](const std::string&) {};  // before each coil
};

struct Group {
  std::string name;
  std::string title;
  bool quick;
  Findings (*run)(const Setting&);  // collective; MPI must be running
  bool uses_data = false;
  bool only_by_name = false;  // it takes long, so a full run leaves it out
};

const std::vector<Group>& all_groups();

// The named groups, or without names the quick ones or all. Throws InputError for an unknown name.
std::vector<Group> select_groups(const std::vector<std::string>& names, bool full);

Findings check_channel(const Setting& setting);
Findings check_annular_fin(const Setting& setting);
Findings check_order(const Setting& setting);
Findings check_variable_order(const Setting& setting);
Findings check_hot_air(const Setting& setting);
Findings check_accuracy(const Setting& setting);
Findings check_cylinder_2d(const Setting& setting);
Findings check_cylinder_3d(const Setting& setting);
Findings check_time_order(const Setting& setting);
Findings check_shedding_cylinder(const Setting& setting);
Findings check_ramped_cylinder(const Setting& setting);
Findings check_turbulent_channel(const Setting& setting);
Findings check_onset(const Setting& setting);
Findings check_bar_in_time(const Setting& setting);
Findings check_deep_eddies(const Setting& setting);
Findings compare_eddy_bank(const Setting& setting);
Findings compare_eddy_plain_fins(const Setting& setting);
Findings compare_eddy_coolers(const Setting& setting);
Findings compare_eddy_cores(const Setting& setting);
Findings compare_eddy_kang(const Setting& setting);
Findings check_heated_cylinder(const Setting& setting);
Findings check_nominal_coil(const Setting& setting);
Findings check_grid_studies(const Setting& setting);
Findings check_openfoam_coils(const Setting& setting);
Findings check_openfoam_surfaces(const Setting& setting);

Findings check_shape_smoothness(const Setting& setting);
Findings show_louver_flow(const Setting& setting);
Findings compare_with_kang(const Setting& setting);
Findings compare_with_correlations(const Setting& setting);
Findings check_periodic_flows(const Setting& setting);
Findings check_inclined_channels(const Setting& setting);
Findings check_straight_fins(const Setting& setting);
Findings check_deep_coils(const Setting& setting);
Findings check_in_line_coil(const Setting& setting);
Findings compare_long_tubes(const Setting& setting);
Findings compare_annular_banks(const Setting& setting);
Findings compare_single_tubes(const Setting& setting);
Findings compare_offset_strips(const Setting& setting);
Findings compare_wavy_fins(const Setting& setting);
Findings compare_louvered_fins(const Setting& setting);
Findings compare_slit_fins(const Setting& setting);
Findings check_catalogue_ranges(const Setting& setting);
Findings check_random_coils(const Setting& setting);
Findings check_smoothness(const Setting& setting);

// The relative steps between values at evenly spaced settings, less the trend, which is their median.
// A value that is not finite makes all of them NaN.
std::vector<double> detrended_steps(const std::vector<double>& values);

}  // namespace finflow::validation
