#include <filesystem>
#include "app/cli/console.hpp"

namespace finflow {
namespace {

// A sweep's table is always results.csv, so its folder names it.
std::string default_fit_folder(const std::filesystem::path& data) {
  const std::filesystem::path file =
      std::filesystem::absolute(std::filesystem::is_directory(data) ? data / "results.csv" : data)
          .lexically_normal();
  return "out/" + (file.stem() == "results" ? file.parent_path().filename() : file.stem()).string() + "-fit";
}

ExitStatus call_fit(const Arguments& arguments) {
  const std::string data = arguments.value("DATA");
  const FitRequest request{
      .data = data,
      .output = arguments.value("--output", arguments.has("--test") ? "" : default_fit_folder(data)),
      .name = arguments.value("--name"),
      .response = arguments.value("--response"),
      .power = arguments.value("--power"),
      .fix = arguments.values("--fix"),
      .form = arguments.value("--form"),
      .break_group = arguments.value("--break"),
      .where = arguments.value("--where"),
      .include_unsteady = arguments.has("--include-unsteady"),
      .decimal = arguments.value("--decimal"),
      .test = arguments.value("--test"),
      .re_length = arguments.value("--re-length"),
      .units = arguments.value("--units"),
      .sheet = arguments.value("--sheet")};
  return fit(request, console(arguments)).status;
}

}  // namespace

Command fit_command() {
  return {
      .name = "fit",
      .summary = "Fit a correlation to a sweep or to your own table",
      .options = {required(positional("DATA", "A CSV file, an .xlsx workbook, or the folder of a sweep")),
                  sheet_option(), option("--response", "COLUMNS", "What to fit, as in nu or nu,f_collar"),
                  option(
                      "--power", "GROUPS",
                      "Expressions of the columns, each to get an exponent; by default the inputs that vary"),
                  repeated("--fix", "GROUP=EXPONENT", "Fix the exponent of a group"),
                  option("--form", "power|two-branch|auto",
                         "The default is power; auto adds curvature and interactions"),
                  option("--break", "GROUP", "Fit two branches, with the break in this group"),
                  option("--where", "CONDITION", "Use only these rows, as in 're >= 2000 and rows < 7'"),
                  option("--re-length", "LENGTH",
                         "In the data's Re and Nu: collar, hydraulic, a key such as louver_pitch, or 4 mm"),
                  flag("--include-unsteady", "Use the mean values of unsteady cases too"),
                  option("--decimal", "point|comma", "The decimal mark, for a file that leaves it in doubt"),
                  option("--test", "FILE", "Fit nothing; set this correlation file against the data"),
                  option("--name", "NAME", "Of the files written; by default correlation"),
                  output_option("out/DATA-fit"), json_option(), units_option()},
      .run = call_fit};
}

}  // namespace finflow
