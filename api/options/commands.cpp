#include <filesystem>
#include <memory>

#include "api/options/option.hpp"
#include "api/rating/air_side_source.hpp"
#include "api/request.hpp"
#include "base/io/output_folder.hpp"
#include "input/source/correlation_source.hpp"
#include "report/text/text.hpp"

namespace finflow {
namespace {

using Front = Option::Front;

Option input_file(const char* name, const char* help, std::string& file) {
  return positional(name, help).required().in_python("file").into(file);
}

Option input_text(std::string& text) {
  return option("--text", "TEXT", "The contents, in place of the file").only_in(Front::python).into(text);
}

Option set_option(Input& input) {
  return repeated("--set", "KEY=VALUE", "Override a key of the file; may be repeated")
      .in_python("overrides")
      .into(input.overrides);
}

// It follows --set, whose values it adds to.
Option accuracy_option(Input& input) {
  Option accuracy =
      option("--accuracy", "PERCENT", "Refine the grid until Nu and f are within this, as in 1%");
  accuracy.store = [&input](const Arguments& arguments) {
    input.overrides.push_back("numerics.accuracy=" + arguments.value("--accuracy"));
  };
  return accuracy.only_in(Front::program);
}

std::vector<std::string> published_names() {
  std::vector<std::string> names;
  for (const SurfaceCorrelation& law : catalogue()) names.push_back(law.name);
  return names;
}

std::vector<std::string> published_names_and_cfd() {
  std::vector<std::string> names = published_names();
  names.emplace_back("cfd");
  return names;
}

Option with_option(std::vector<std::string>& with, bool can_simulate = false) {
  return repeated(
             "--with", "NAME-or-FILE",
             can_simulate
                 ? "A published correlation, a fitted file, a run's or a curve's folder, or cfd to simulate"
                 : "A published correlation, a fitted file, or a run's or a curve's folder")
      .offering(can_simulate ? published_names_and_cfd : published_names)
      .in_python("with_")
      .into(with);
}

Option vary_option() {
  return option("--vary", "KEY=FROM:TO:COUNT", "Give a curve over this key, by default in out/NAME-curve");
}

Option sheet_option(std::string& sheet) {
  return option("--sheet", "SHEET", "Of an .xlsx workbook: a name, or a number from 1 (default: the first)")
      .into(sheet);
}

Option units_option(std::string& units) {
  return option("--units", "si|us",
                "For the summary, the messages, the reports and an extra CSV (default: si)")
      .into(units);
}

// The program writes to out/NAME unless it is told another folder.
void default_output(const Arguments& arguments, const Input& input, std::string& output) {
  if (arguments.to_program && output.empty())
    output = default_output_folder(input.file).string() + (arguments.has("--vary") ? "-curve" : "");
}

Command run_command() {
  const auto request = std::make_shared<RunRequest>();
  return {
      .name = "run",
      .summary = "Simulate one case and report Nu, j and f",
      .options = {input_file("CASE", "The case file", request->input.file), input_text(request->input.text),
                  output_option("out/NAME for NAME.toml").into(request->output), set_option(request->input),
                  accuracy_option(request->input), vary_option(), json_option(), units_option(request->units),
                  threads_option(),
                  flag("--restart", "Resume from state.h5 in the output folder").into(request->restart),
                  flag("--no-fields", "Write no fields.pvtr"),
                  flag("--check", "Show the resolved case, grid and memory need without solving")
                      .into(request->check),
                  flag("--grid-study", "Solve on three grids and estimate the grid error")
                      .into(request->grid_study)},
      .work =
          [request](const Arguments& arguments, const Listener& listener) {
            default_output(arguments, request->input, request->output);
            request->fields = !arguments.has("--no-fields");
            request->return_fields = request->fields && !arguments.to_program;
            request->resources = arguments.resources();
            return arguments.has("--vary") ? run_curve(*request, arguments.value("--vary"), listener)
                                           : run(*request, listener);
          },
      .takes_petsc_options = true,
      .can_resume = true};
}

Command compare_command() {
  const auto request = std::make_shared<CompareRequest>();
  const auto shared = std::make_shared<Input>();
  Option texts = input_text(shared->text);  // one for each file; a blank where the file is to be read
  texts.kind = Option::Kind::repeated;
  return {
      .name = "compare",
      .summary = "Find which surface passes more heat for the same fan power",
      .options = {positional("CASES",
                             "The case files, the baseline first; one alone is set against plain fins",
                             Option::Kind::repeated)
                      .required()
                      .in_python("files"),
                  texts, output_option("out/NAME-compare for the last file, NAME.toml").into(request->output),
                  set_option(*shared), accuracy_option(*shared),
                  option("--vary", "KEY=FROM:TO:COUNT",
                         "The speeds, as face_velocity or reynolds (default: five, round the first case's)")
                      .into(request->vary),
                  json_option(), units_option(request->units), threads_option(),
                  flag("--restart", "Keep the finished points of the output folder, and resume the rest")
                      .into(request->restart),
                  flag("--no-fields", "Write no fields.pvtr"),
                  flag("--grid-study", "Solve each point on three grids and estimate the grid error")
                      .into(request->grid_study)},
      .work =
          [request, shared, text_option = texts.name()](const Arguments& arguments,
                                                        const Listener& listener) {
            const std::vector<std::string>& given = arguments.values(text_option);
            for (const std::string& file : arguments.values("CASES")) {
              const std::size_t n = request->inputs.size();
              request->inputs.push_back(
                  {file, n < given.size() && given[n] != " " ? given[n] : "", shared->overrides});
            }
            if (arguments.to_program && request->output.empty())
              request->output = default_output_folder(request->inputs.back().file).string() + "-compare";
            request->fields = !arguments.has("--no-fields");
            request->resources = arguments.resources();
            return compare(*request, listener);
          },
      .takes_petsc_options = true,
      .can_resume = true};
}

Command sweep_command() {
  const auto request = std::make_shared<SweepRequest>();
  return {
      .name = "sweep",
      .summary = "Simulate a family of cases, and fit a correlation to them",
      .options = {input_file("STUDY", "The study file", request->input.file), input_text(request->input.text),
                  output_option("out/NAME for NAME.toml, out/FOLDER-study for FOLDER/study.toml")
                      .into(request->output),
                  set_option(request->input), accuracy_option(request->input), json_option(),
                  units_option(request->units),
                  option("--shard", "I/N",
                         "Solve only the I-th of N parts, as in 3/8; a last run without it merges them")
                      .into(request->shard),
                  option("--jobs", "N", "Cases side by side (default: one a core, as memory allows)")
                      .into(request->jobs, max_sweep_jobs),
                  option("--ranks-per-case", "N", "Under mpirun, the ranks that share one case (default: 1)")
                      .only_in(Front::program)
                      .into(request->ranks_per_case, max_ranks_per_case),
                  option("--threads", "N", "Threads for each case, or each rank"),
                  flag("--retry", "Solve again the kept cases that did not converge").into(request->retry),
                  flag("--check", "List the cases and their grids without solving").into(request->check)},
      .work =
          [request](const Arguments& arguments, const Listener& listener) {
            request->resources = arguments.resources();
            return sweep(*request, listener);
          },
      .takes_petsc_options = true,
      .can_resume = true};
}

// A sweep's table is always results.csv, so its folder names it.
std::string default_fit_folder(const std::filesystem::path& data) {
  const std::filesystem::path file =
      std::filesystem::absolute(std::filesystem::is_directory(data) ? data / "results.csv" : data)
          .lexically_normal();
  return "out/" + (file.stem() == "results" ? file.parent_path().filename() : file.stem()).string() + "-fit";
}

Command fit_command() {
  const auto request = std::make_shared<FitRequest>();
  return {"fit",
          "Fit a correlation to a sweep or to your own table",
          {input_file("DATA", "A CSV file, an .xlsx workbook, or the folder of a sweep", request->data),
           input_text(request->text), sheet_option(request->sheet),
           option("--response", "COLUMNS", "What to fit, as in nu or nu,f_collar").into(request->response),
           option("--power", "GROUPS",
                  "Expressions of the columns, each to get an exponent; by default the inputs that vary")
               .into(request->power),
           repeated("--fix", "GROUP=EXPONENT", "Fix the exponent of a group").into(request->fix),
           option("--form", "power|two-branch|auto",
                  "The default is power; two-branch has a break, and auto adds curvature and interactions")
               .into(request->form),
           option("--break", "GROUP", "Fit two branches, with the break in this group")
               .in_python("break_group")
               .into(request->break_group),
           option("--where", "CONDITION", "Use only these rows, as in 're >= 2000 and rows < 7'")
               .into(request->where),
           option("--re-length", "LENGTH",
                  "In the data's Re and Nu: collar, hydraulic, a key such as louver_pitch, or 4 mm")
               .into(request->re_length),
           flag("--include-unsteady", "Use the mean values of unsteady cases too")
               .into(request->include_unsteady),
           option("--decimal", "point|comma",
                  "The decimal mark, point or comma, for a file that leaves it in doubt")
               .into(request->decimal),
           option("--test", "FILE", "Fit nothing; set this correlation file against the data")
               .into(request->test),
           option("--name", "NAME", "Of the files written; by default correlation").into(request->name),
           output_option("out/DATA-fit").into(request->output), json_option(), units_option(request->units)},
          [request](const Arguments& arguments, const Listener& listener) {
            if (arguments.to_program && request->output.empty() && request->test.empty())
              request->output = default_fit_folder(request->data);
            return fit(*request, listener);
          }};
}

Command correlate_command() {
  const auto request = std::make_shared<CorrelateRequest>();
  return {
      "correlate",
      "Evaluate the published correlations, or your own, for a surface",
      {positional("CASE", "A case file or a coil file (TOML)").in_python("file").into(request->input.file),
       input_text(request->input.text),
       flag("--list", "Show each correlation's source, definitions, range and uncertainty")
           .into(request->list),
       with_option(request->with), set_option(request->input), json_option(), units_option(request->units),
       option("--film-reynolds", "RE", "Of the condensate, for wet friction factors (default: 1)")
           .into(request->film_reynolds),
       option("--frost-mass", "KG_M2", "Frost per air-side area in kg/m2, for the frost ratios")
           .into(request->frost_mass),
       option("--frost-humidity", "KG_KG", "Humidity ratio of the air less that at the frost, in kg/kg")
           .into(request->frost_humidity)},
      [request](const Arguments&, const Listener& listener) { return correlate(*request, listener); }};
}

Command coil_command(const char* name, const char* summary,
                     Answer (*work)(const CoilRequest&, const Listener&)) {
  const auto request = std::make_shared<CoilRequest>();
  return {name,
          summary,
          {input_file("FILE", "The coil file (TOML)", request->input.file), input_text(request->input.text),
           with_option(request->with, true), set_option(request->input), accuracy_option(request->input),
           json_option(), units_option(request->units),
           output_option("none, but out/FILE with cfd").into(request->output)},
          [=](const Arguments& arguments, const Listener& listener) {
            const bool varies = arguments.has("--vary");
            if (varies || asks_for_cfd(*request)) default_output(arguments, request->input, request->output);
            return varies ? rate_curve(*request, arguments.value("--vary"), listener)
                          : work(*request, listener);
          }};
}

Command rate_command() {
  Command rating =
      coil_command("rate", "Find the heat rate, outlet states and pressure drops of a whole coil", rate);
  rating.options.push_back(vary_option());
  return rating;
}

Command optimize_command() {
  const auto request = std::make_shared<CoilRequest>();
  return {
      .name = "optimize",
      .summary = "Find the best coil within bounds, with sensitivities, maps and the heat and pressure front",
      .options = {input_file("FILE", "The coil file (TOML)", request->input.file),
                  input_text(request->input.text), with_option(request->with, true),
                  set_option(request->input), accuracy_option(request->input), json_option(),
                  units_option(request->units), output_option("out/FILE").into(request->output),
                  option("--jobs", "N",
                         "With cfd, cases side by side (default: one a core, as memory allows)")
                      .into(request->jobs, max_sweep_jobs),
                  option("--ranks-per-case", "N",
                         "With cfd under mpirun, the ranks that share one case (default: 1)")
                      .only_in(Front::program)
                      .into(request->ranks_per_case, max_ranks_per_case),
                  option("--threads", "N", "With cfd, threads for each case, or each rank")},
      .work =
          [request](const Arguments& arguments, const Listener& listener) {
            default_output(arguments, request->input, request->output);
            request->resources = arguments.resources();
            return optimize(*request, listener);
          },
      .takes_petsc_options = true,
      .can_resume = true};
}

Command reduce_command() {
  const auto request = std::make_shared<ReduceRequest>();
  return {"reduce",
          "Turn a test rig's readings into Q, U, h, Nu, j and f",
          {input_file("FILE", "The coil file (TOML)", request->input.file), input_text(request->input.text),
           positional("READINGS", "The rig's CSV file or workbook, in place of reduce.readings")
               .into(request->readings),
           sheet_option(request->sheet), set_option(request->input), json_option(),
           units_option(request->units), output_option("out/FILE").into(request->output)},
          [request](const Arguments& arguments, const Listener& listener) {
            default_output(arguments, request->input, request->output);
            return reduce(*request, listener);
          }};
}

Command init_command() {
  const auto request = std::make_shared<InitRequest>();
  return {"init",
          "Write a commented case, study or coil to start from",
          {positional("KIND", Text("One of {} (default: case)", init_kinds()).printed({}))
               .offering(init_kinds)
               .into(request->kind),
           positional("FILE", "The file to write, which must not exist (default: KIND.toml)")
               .into(request->file)},
          [request](const Arguments&, const Listener& listener) { return init(*request, listener); }};
}

}  // namespace

std::vector<Command> library_commands() {
  return {init_command(),
          run_command(),
          compare_command(),
          sweep_command(),
          fit_command(),
          correlate_command(),
          rate_command(),
          coil_command("size", "Find the rows, tube length, face area or water flow for a duty", size),
          optimize_command(),
          reduce_command()};
}

}  // namespace finflow
