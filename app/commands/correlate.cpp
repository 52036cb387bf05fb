#include <cmath>
#include "app/cli/console.hpp"

namespace finflow {
namespace {

ExitStatus call_correlate(const Arguments& arguments) {
  const CorrelateRequest request{.input = arguments.input("CASE"),
                                 .with = arguments.values("--with"),
                                 .list = arguments.has("--list"),
                                 .film_reynolds = arguments.number("--film-reynolds").value_or(NAN),
                                 .frost_mass = arguments.number("--frost-mass").value_or(NAN),
                                 .frost_humidity = arguments.number("--frost-humidity").value_or(NAN),
                                 .units = arguments.value("--units")};
  return correlate(request, console(arguments)).status;
}

}  // namespace

Command correlate_command() {
  return {"correlate",
          "Evaluate the published correlations, or your own, for a surface",
          {positional("CASE", "A case file or a coil file (TOML)"),
           flag("--list", "Show each correlation's source, definitions, range and uncertainty"),
           with_option(), set_option(), json_option(), units_option(),
           option("--film-reynolds", "RE", "Of the condensate, for wet friction factors (default: 1)"),
           option("--frost-mass", "KG_M2", "Frost per air-side area, for the frost ratios"),
           option("--frost-humidity", "KG_KG", "Humidity ratio of the air less that at the frost")},
          call_correlate};
}

}  // namespace finflow
