#include "app/cli/examples.hpp"

#include <map>

namespace finflow {

std::vector<UsageExample> usage_examples(const std::string& command) {
  std::map<std::string, std::vector<UsageExample>> examples{
      {"",
       {{"Write a case, and simulate it", "finflow init case && finflow run case.toml"},
        {"Write a whole coil, and rate it", "finflow init coil && finflow rate coil.toml"},
        {"See the options and examples of one command", "finflow run --help"}}},
      {"completion",
       {{"In this bash; put the line in ~/.bashrc to keep it", "source <(finflow completion bash)"},
        {"In this zsh, after compinit", "source <(finflow completion zsh)"}}},
      {"correlate",
       {{"All published correlations that suit a surface", "finflow correlate case.toml"},
        {"Your own fit, at another air flow",
         "finflow correlate case.toml --with out/study/correlation.json --set reynolds=2000"},
        {"Their sources and ranges", "finflow correlate --list"}}},
      {"fit",
       {{"Nu and f of a sweep, against all that it varies", "finflow fit out/study --response nu,f_collar"},
        {"One sheet of a workbook", "finflow fit tests.xlsx --sheet Runs --response j --power re"},
        {"With a fixed exponent, on some of the rows",
         "finflow fit tests.csv --response nu --power re,prandtl --fix prandtl=0.33 --where 're > 500'"}}},
      {"init",
       {{"A case with plain fins, in case.toml", "finflow init"},
        {"A case with louvered fins, in a file that you name", "finflow init louver condenser.toml"},
        {"A whole coil, in coil.toml", "finflow init coil"}}},
      {"optimize",
       {{"The best coil within the bounds of the file's [optimize] table", "finflow optimize design.toml"},
        {"For another duty", "finflow optimize design.toml --set 'optimize.heat_rate=30 kW' -o out/larger"}}},
      {"rate",
       {{"By the published correlations", "finflow rate coil.toml"},
        {"With warmer water, in US units",
         "finflow rate coil.toml --set 'water.inlet_temperature=48 F' --units us"},
        {"By a simulated curve, with a data sheet in out/coil",
         "finflow rate coil.toml --with out/case-curve -o out/coil"},
        {"A curve over the water flow", "finflow rate coil.toml --vary water.volume_flow=4gpm:16gpm:7"},
        {"By your own fit to a sweep", "finflow rate coil.toml --with out/study/correlation.json"}}},
      {"reduce",
       {{"Readings in a CSV file", "finflow reduce coil.toml readings.csv"},
        {"Readings in the second sheet of a workbook", "finflow reduce coil.toml rig.xlsx --sheet 2"}}},
      {"run",
       {{"Nu, j and f, with the report in out/case", "finflow run case.toml"},
        {"Another fin pitch, with an error bar",
         "finflow run case.toml --set 'fin_pitch=2.5 mm' --grid-study"},
        {"A curve of j and f, with porous-medium coefficients",
         "finflow run case.toml --vary face_velocity=200fpm:700fpm:6"},
        {"On four ranks", "mpirun -n 4 finflow run case.toml"}}},
      {"size",
       {{"For the duty in the file's [size] table", "finflow size coil.toml"},
        {"The tube length for another duty",
         "finflow size coil.toml --set size.vary=tube_length --set 'size.heat_rate=18 kW'"}}},
      {"sweep",
       {{"List the cases first", "finflow sweep study.toml --check"},
        {"Solve them. After a stop, the same command solves the rest",
         "finflow sweep study.toml -o out/study"},
        {"The third of eight parts, as one job of an array", "finflow sweep study.toml --shard 3/8"}}},
      {"validate",
       {{"The quick groups", "finflow validate"},
        {"The slow groups too, with the results in files", "finflow validate --full -o out/validation"}}}};
  return examples[command];
}

}  // namespace finflow
