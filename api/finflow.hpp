// finflow as a library: find_package(finflow), and link finflow::finflow.
// Later versions keep all that is declared here.
//
// Each command of the program is a function from a request to an Answer. The members of a request are the
// command's options, and messages name them as the program does. An empty text is an option not given.
// `units` is "si" or "us", for the summary, the reports and an extra CSV. The JSON is always SI.
// Bad input throws BadInput, and any other failure FailedWork or another std::exception. Nothing is printed.
//
// Call the functions from one thread, as often and in whatever order you like. The first call that solves a
// case starts MPI, which then runs until the process ends. A program that uses MPI itself starts it first.
#pragma once

#include <functional>
#include <limits>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)

namespace finflow {

// A case, study or coil file.
struct Input {
  std::string file{};
  // If given, this TOML is read instead of the file. `file` is then optional: it names the text in messages,
  // and paths in the text start at its folder.
  std::string text{};
  std::vector<std::string> overrides{};  // each "key=value", as for --set
};

// The program's exit status. `failed` includes a duty that no coil can meet.
enum class ExitStatus { done = 0, failed = 1, bad_input = 2, not_converged = 3 };

// A column of one of the command's CSV files, with the numbers unrounded.
struct TableColumn {
  enum class Kind { number, flag, text };
  std::string name{};
  Kind kind = Kind::number;
  std::vector<double> numbers{};     // NaN where there is none; 0 or 1 for a flag
  std::vector<std::string> texts{};  // instead of the numbers
};

// By the names of the files, without ".csv". With RunRequest::return_fields, "walls" has fields_walls.vtp.
using Tables = std::map<std::string, std::vector<TableColumn>>;

// The arrays of fields.pvtr, for this rank's cells. They are ordered [z][y][x], with x fastest.
struct Fields {
  std::vector<double> x_faces{};  // one more than there are cells along the axis [m]
  std::vector<double> y_faces{};
  std::vector<double> z_faces{};
  std::vector<float> velocity{};        // three components for each cell [m/s]
  std::vector<float> pressure{};        // above that at the downstream end [Pa]
  std::vector<double> temperature{};    // [K]
  std::vector<float> air_fraction{};    // of the cell's volume
  std::vector<unsigned char> region{};  // 0 for air, 1 for fin and 2 for tube
};

struct Answer {
  ExitStatus status = ExitStatus::done;
  std::string json{};     // what the command prints with --json
  std::string summary{};  // and without it
  // These two are sure to be filled only in the returned answer, and not in the one that a listener gets.
  Tables tables{};
  Fields fields{};  // empty unless RunRequest::return_fields is set
};

// Where a run stands.
struct RunProgress {
  int iteration = 0;  // counted from 1 over all grids
  long long cells = 0;
  double seconds = 0;
  bool solves_energy = false;  // or else the flow
  double residual = 0;
  double estimate = 0;  // of Nu for the energy, of f_collar for the flow; NaN while there is none
  // Above zero once a transient run steps in time [s]. The estimate is then the present Nu, with no residual.
  double simulated_time = 0;
  double seconds_left = 0;  // a forecast, for those steps
};

// Where a sweep stands. Cases that were kept from before are not counted.
struct SweepProgress {
  int cases = 0;
  int done = 0;
  int running = 0;
  double seconds = 0;
  double seconds_left = 0;  // an estimate; NaN until a case is done
};

// A warning, an error or a piece of advice. A code keeps its meaning from one version to the next.
struct Message {
  std::string code{};
  std::string text{};  // in the request's units
  std::string file{};  // where the fault lies, as far as that is known
  int line = 0;
  std::string key{};
  std::map<std::string, double> values{};  // the numbers in the text, in SI
};

// Replace the members that you need. They are called in your own process and thread. Ranks that share a call
// leave the talking to the first, except that each reports the cases that it solves in a sweep.
struct Listener {
  // A line for the user, without its line end: a warning, a finished case, or where the files are.
  std::function<void(const std::string&)> note = [](const std::string&) {};
  std::function<void(const RunProgress&)> progress = [](const RunProgress&) {};
  // Asked often by run and sweep. Once true, they keep what is needed to resume and give `not_converged`.
  std::function<bool()> stop_requested = [] { return false; };
  // Called once. run, sweep and optimize call it before they write their results, which may yet fail.
  std::function<void(const Answer&)> answer = [](const Answer&) {};
  std::function<void(const SweepProgress&)> sweep_progress = [](const SweepProgress&) {};
  // Follows each note that is a warning, or an error that ends only a part of the work.
  std::function<void(const Message&)> warning = [](const Message&) {};
};

// What a run or a sweep may use.
struct Resources {
  int threads = 0;  // for each rank or each case of a sweep; 0 chooses them
  // Otherwise each rank works alone, on its own request. If set, all of MPI_COMM_WORLD make the same call and
  // share the work. A failure that leaves some of them waiting for ever aborts them all.
  bool all_ranks = false;
  std::vector<std::string> petsc_options{};  // as in {"-ksp_monitor"}; they stay in force for later calls
};

struct RunRequest {
  Input input{};
  std::string output{};  // the folder for the results; without it no file is written
  bool check = false;    // describe the case and its grid, and solve nothing
  bool grid_study = false;
  bool restart = false;  // from state.h5 in `output`
  bool fields = true;    // write them to `output`
  Resources resources{};
  std::string units{};
  bool return_fields = false;  // in Answer::fields
};

// Simulates one case.
Answer run(const RunRequest& request, const Listener& listener = {});

// Simulates a case at evenly spaced values of one key. `vary` is KEY=FROM:TO:COUNT, as in
// "face_velocity=200 fpm:700 fpm:6". A point that fails is reported, and the others are still solved.
Answer run_curve(const RunRequest& request, const std::string& vary, const Listener& listener = {});

struct CompareRequest {
  std::vector<Input> inputs{};  // cases, the baseline first; a lone one is set against its plain twin
  std::string output{};         // the folder for the results; without it no file is written
  std::string vary{};  // the speeds, as for run_curve(); by default five round that of the first case
  bool grid_study = false;
  bool restart = false;
  bool fields = true;
  Resources resources{};
  std::string units{};
};

// Simulates a curve of each surface, and gives its heat over that of the first at equal fan power.
Answer compare(const CompareRequest& request, const Listener& listener = {});

struct SweepRequest {
  Input input{};
  std::string output{};  // a sweep keeps its cases there, so it has the program's default
  bool check = false;    // list the cases, and solve nothing
  bool retry = false;    // solve again the kept cases that did not converge
  std::string shard{};   // "I/N"
  int jobs = 0;          // cases side by side; 0 is one for each core, as far as the memory allows
  int ranks_per_case = 1;
  Resources resources{};
  std::string units{};
};

// Simulates the cases of a study that `output` lacks, and fits correlations to them. Cases are solved in
// child processes. A process in which MPI runs cannot have those, and solves them itself, one after another.
Answer sweep(const SweepRequest& request, const Listener& listener = {});

struct FitRequest {
  std::string data{};    // a CSV file, an .xlsx workbook, or the folder of a sweep
  std::string text{};    // if given, this CSV is read instead
  std::string output{};  // the folder for the correlation; without it no file is written
  std::string name{};    // of its files
  std::string response{};
  std::string power{};
  std::vector<std::string> fix{};  // each "group=exponent"
  std::string form{};
  std::string break_group{};
  std::string where{};
  bool include_unsteady = false;
  std::string decimal{};    // "point" or "comma"
  std::string test{};       // a correlation file to compare with the data, instead of fitting
  std::string re_length{};  // in the data's Re and Nu, as for --re-length
  std::string units{};
  std::string sheet{};  // of a workbook: a name, or a number from 1
};

// Fits a correlation to a table.
Answer fit(const FitRequest& request, const Listener& listener = {});

struct CorrelateRequest {
  Input input{};                    // a case or a coil; `list` needs none
  std::vector<std::string> with{};  // names or files; by default the published correlations that apply
  bool list = false;                // describe them instead of evaluating them
  double film_reynolds = std::numeric_limits<double>::quiet_NaN();   // NaN: not given
  double frost_mass = std::numeric_limits<double>::quiet_NaN();      // [kg/m2]
  double frost_humidity = std::numeric_limits<double>::quiet_NaN();  // [kg/kg]
  std::string units{};
};

// Evaluates correlations for a surface.
Answer correlate(const CorrelateRequest& request, const Listener& listener = {});

struct CoilRequest {
  Input input{};
  std::string output{};             // the folder for the results; without it no file is written
  std::vector<std::string> with{};  // in place of air_side.correlation
  std::string units{};
  // For the simulations of optimize(), as for a sweep.
  int jobs = 0;
  int ranks_per_case = 1;
  Resources resources{};
};

// The heat rate, outlet states and pressure drops of a coil.
Answer rate(const CoilRequest& request, const Listener& listener = {});

// The same at evenly spaced values of one key. `vary` is as for run_curve().
Answer rate_curve(const CoilRequest& request, const std::string& vary, const Listener& listener = {});

// The smallest coil that meets the duty in [size].
Answer size(const CoilRequest& request, const Listener& listener = {});

// The best coil within the bounds in [optimize].
Answer optimize(const CoilRequest& request, const Listener& listener = {});

struct ReduceRequest {
  Input input{};
  std::string output{};    // the folder for reduced.csv; without it no file is written
  std::string readings{};  // a CSV file or a workbook, in place of reduce.readings
  std::string units{};
  std::string sheet{};  // of a workbook, in place of reduce.sheet
};

// Turns a test rig's readings into Q, U, h, Nu, j and f.
Answer reduce(const ReduceRequest& request, const Listener& listener = {});

struct InitRequest {
  std::string kind = "case";  // or "study", "coil", or a surface such as "wavy"
  std::string file{};         // must not exist; by default KIND.toml
};

// Writes a commented file to start from.
Answer init(const InitRequest& request, const Listener& listener = {});

// Named and defined as in result.json. The figures are NaN unless the status is "converged" or "unsteady".
struct RunResult {
  std::string status;
  double nu;
  double j;
  double f_collar;
  double f_fanning;
  double h_w_m2k;
  double dp_core_pa;
  double dp_total_pa;
  std::string json;  // the whole of result.json, with the warnings
};

// A short form of run(), which writes no file.
RunResult run_case(const std::string& case_file, const std::vector<std::string>& overrides = {});

// What the functions throw for bad input.
class BadInput : public std::invalid_argument {
 public:
  BadInput(const std::string& text, Message cause) : invalid_argument(text), message(std::move(cause)) {}
  Message message;
};

// What they throw if the work fails, as on a full disk.
class FailedWork : public std::runtime_error {
 public:
  FailedWork(const std::string& text, Message cause, bool is_shared)
      : runtime_error(text), message(std::move(cause)), on_all_ranks(is_shared) {}
  Message message;
  bool on_all_ranks;  // every rank that shares the call throws the same
};

constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

struct Estimate {
  double value = no_figure;
  double uncertainty = no_figure;  // absolute; NaN if there is no error bar
};

// Named and defined as in result.json. The figures are NaN unless the status is "converged" or "unsteady".
// The bars are those of the grid, or else of the averaging in time, or else an unsteady flow's amplitudes.
struct RunFigures {
  Answer answer{};
  std::string status{};
  std::vector<Message> warnings{};
  std::vector<Message> advice{};
  double re = no_figure;
  Estimate nu{};
  Estimate j{};
  Estimate h_w_m2k{};
  Estimate f_collar{};
  Estimate f_fanning{};
  Estimate dp_core_pa{};
  Estimate dp_total_pa{};
  double effectiveness = no_figure;
  double outlet_temperature_k = no_figure;
  double fin_efficiency_field = no_figure;
  std::vector<double> row_nu{};
  std::vector<double> row_heat_share{};
};

// As run(), with the result as numbers. It refuses `check`.
RunFigures run_figures(const RunRequest& request, const Listener& listener = {});

// The range to expect of a real coil. NaN where nothing supports one.
struct ExpectedRange {
  double low = no_figure;
  double high = no_figure;
};

// Named and defined as in rating.json. The figures are NaN unless the rating has converged, and those of the
// water also if the tubes have a fixed temperature.
struct RatingFigures {
  Answer answer{};
  bool converged = false;
  bool in_range = false;
  std::vector<Message> warnings{};
  std::string correlation{};
  std::string friction_correlation{};
  Estimate heat_rate_w{};
  Estimate air_pressure_drop_pa{};
  double sensible_heat_w = no_figure;
  double condensate_kg_s = no_figure;
  double air_outlet_temperature_k = no_figure;
  double air_outlet_humidity_ratio = no_figure;
  double water_outlet_temperature_k = no_figure;
  double water_pressure_drop_pa = no_figure;
  double fan_power_w = no_figure;
  double ua_w_k = no_figure;
  double effectiveness = no_figure;
  double re = no_figure;
  double j = no_figure;
  double f_fanning = no_figure;
  double h_w_m2k = no_figure;
  ExpectedRange heat_rate_band_w{};
  ExpectedRange air_pressure_drop_band_pa{};
};

// As rate(), with the result as numbers.
RatingFigures rate_figures(const CoilRequest& request, const Listener& listener = {});

}  // namespace finflow

#pragma GCC visibility pop
