// A coil that is solved in a fraction of a second, as a case and as a whole coil.
#pragma once

#include "validation/support/commands.hpp"

namespace finflow::test {

class SmallCase : public testing::Test {
 protected:
  // Keeps its results in folder/run.
  [[nodiscard]] Outcome run(const Words& settings, const Words& more = {"--json"}) const {
    return run_on("run", case_file, Words{"rows=2", "cells=[48, 14, 5]"} + settings,
                  more + Words{"-o", folder / "run", "--no-fields"});
  }
  [[nodiscard]] json solved(const Words& settings) const { return json::parse(run(settings).out); }

  [[nodiscard]] json rated(const Words& settings, const std::string& source) const {
    return json_of("rate", coil_file, settings, {"--with", folder / source});
  }

  TempFolder folder;
  std::string stored = source_path("validation/fixtures/face-velocity-v1/");
  std::string case_file = stored + "case.toml";
  // The same surface and air, with a face of 1 m2.
  std::string coil_file = folder.write("coil.toml", R"([surface]
rows = 2
tube_diameter = "10 mm"
transverse_pitch = "25 mm"
longitudinal_pitch = "22 mm"
fin_pitch = "2.5 mm"
fin_thickness = "0.12 mm"
fin_material = "aluminium"
[coil]
tubes_per_row = 40
tube_length = "1 m"
[air]
face_velocity = "0.4 m/s"
inlet_temperature = "16 C"
[tube]
temperature = "71 C"
)");
  Words water{"fluid.density=1000", "fluid.viscosity=1e-3", "fluid.conductivity=0.6", "specific_heat=4180",
              "reynolds=420"};
};

}  // namespace finflow::test
