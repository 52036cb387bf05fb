#include "validation/suite/groups.hpp"

#include <algorithm>

#include "base/diagnostic/error.hpp"
#include "base/io/words.hpp"
#include "validation/suite/random_coils.hpp"

namespace finflow::validation {
namespace {

template <FormedFin fin>
Group random_fin_group(const char* name, const char* title) {
  const auto run = [](const Setting& setting) { return check_random_fins(setting, fin); };
  return {.name = name, .title = title, .quick = false, .run = run, .only_by_name = true};
}

}  // namespace

const std::vector<Group>& all_groups() {
  static const std::vector<Group> groups{
      {"channel", "Plane channel, against exact solutions", true, check_channel},
      {"fin", "Annular fin, against the exact solution", true, check_annular_fin},
      {"order", "Manufactured solutions: order of accuracy", true, check_order},
      {"cylinder", "Schaefer and Turek's cylinder 2D-1", true, check_cylinder_2d},
      {"time-order", "Time steps: order of accuracy", true, check_time_order},
      {"periodic", "Periodic flows, against exact solutions", true, check_periodic_flows},
      {"nominal", "Nominal coil, against independent codes", true, check_nominal_coil},
      {"inclined", "Tilted and wavy channels, against exact solutions", false, check_inclined_channels},
      {"straight", "Straight fins, against the exact rectangular ducts", false, check_straight_fins},
      {"variable-order", "Manufactured solution with variable properties", false, check_variable_order},
      {"cylinder-3d", "Schaefer and Turek's cylinder 3D-1Z", false, check_cylinder_3d},
      {"cylinder-2d2", "Schaefer and Turek's shedding cylinder 2D-2", false, check_shedding_cylinder},
      {"cylinder-2d3", "Schaefer and Turek's cylinder in a rising and falling flow, 2D-3", false,
       check_ramped_cylinder},
      {"heated-cylinder", "Shedding from a heated cylinder in open air", false, check_heated_cylinder},
      {"grid-study", "Nominal coil on three grids, against OpenFOAM", false, check_grid_studies},
      {"openfoam", "Three unlike coils, against OpenFOAM", false, check_openfoam_coils},
      {"in-line", "In-line coil, against OpenFOAM", false, check_in_line_coil},
      {"surfaces", "Other fins and tubes, against OpenFOAM", false, check_openfoam_surfaces},
      {"hot-air", "Variable properties, against OpenFOAM", false, check_hot_air},
      {"deep-coil", "The streamwise-periodic coil, against the late rows of twelve", false, check_deep_coils},
      {"smoothness", "Tube wall moving through a cell", false, check_smoothness},
      {"shape-smoothness", "Waves, louvers and winglets changing in small steps", false,
       check_shape_smoothness},
      {"kang", "Coils measured by Kang et al. (1994)", false, compare_with_kang, true},
      {"correlations", "Wind-tunnel correlations", false, compare_with_correlations},
      {"long-tubes", "Flat and elliptical tubes, against measurements", false, compare_long_tubes, true},
      {"annular", "Banks of annular fins, against measurements", false, compare_annular_banks, true},
      {"single-tube", "Single tubes with annular fins, against Kang's law", false, compare_single_tubes},
      {"offset-strip", "Offset strips, against measurements", false, compare_offset_strips, true},
      {"slit", "Slit fins, against Wang's correlation", false, compare_slit_fins},
      {"catalogue", "Each correlation inside its range, within a factor of two", false,
       check_catalogue_ranges},
      {"wavy", "Wavy fins, against measurements", false, compare_wavy_fins, true},
      {"louver", "Louvered fins, against correlations", false, compare_louvered_fins},
      {"louver-flow", "The direction of the flow between louvers", false, show_louver_flow},
      {"random", "Random coils with default settings", false, check_random_coils},
      {"turbulent-channel", "A turbulent channel, against direct simulations", false, check_turbulent_channel,
       false, true},
      {"eddy-bank", "A bank of annular fins with eddies, against Kays and London", false, compare_eddy_bank,
       true},
      {"eddy-plain", "Deep plain fins with eddies, against Gray and Webb", false, compare_eddy_plain_fins,
       false, true},
      {"eddy-coolers", "Banks of air-cooler tubes, against ESDU and VDI", false, compare_eddy_coolers, false,
       true},
      {"eddy-cores", "Wavy and strip cores with eddies, against Kays and London", false, compare_eddy_cores,
       true, true},
      {"eddy-kang", "Kang's coils at Re 4000, in time", false, compare_eddy_kang, true, true},
      {"eddy-deep", "Entry rows and a periodic cell, against eight rows", false, check_deep_eddies, false,
       true},
      {"eddy-onset", "The choice of the time model, around the onset of eddies", false, check_onset, false,
       true},
      {"eddy-accuracy", "The error bars in time, against finer and longer runs", false, check_bar_in_time,
       false, true},
      {"accuracy", "The error bars of --accuracy, against much finer grids", false, check_accuracy, false,
       true},
      random_fin_group<FormedFin::wavy>("random-wavy", "Random wavy fins on round tubes"),
      random_fin_group<FormedFin::wavy_on_flat_tubes>("random-wavy-flat",
                                                      "Random wavy fins between flat tubes"),
      random_fin_group<FormedFin::louver>("random-louver", "Random louvered fins on round tubes"),
      random_fin_group<FormedFin::louver_on_flat_tubes>("random-louver-flat",
                                                        "Random louvered fins between flat tubes"),
      random_fin_group<FormedFin::winglet>("random-winglet", "Random fins with winglets")};
  return groups;
}

std::vector<Group> select_groups(const std::vector<std::string>& names, bool full) {
  std::vector<std::string> known;
  std::vector<Group> selected;
  for (const Group& group : all_groups()) {
    known.push_back(group.name);
    if (names.empty() ? (full && !group.only_by_name) || group.quick
                      : std::ranges::count(names, group.name) > 0) {
      selected.push_back(group);
    }
  }
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) > 0) continue;
    throw InputError("unknown_validation_group"_code, {{"given", name}, {"hint", suggestion(name, known)}});
  }
  return selected;
}

}  // namespace finflow::validation
