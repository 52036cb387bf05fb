// finflow._core: the functions of finflow.hpp for Python. The package beside this file makes them pleasant.
// Texts leave as bytes, since a message may quote a file name that is not UTF-8.
#include <omp.h>
#include <pybind11/pybind11.h>

#include "api/finflow.hpp"
#include "base/diagnostic/error.hpp"
#include "base/units/display.hpp"
#include "base/version.hpp"
#include "parallel/session.hpp"

namespace finflow {
namespace {

namespace py = pybind11;

// The members of a request, by name. One that is absent is not given.
struct Given {
  const py::dict& values;

  template <typename Value>
  Value get(const char* name, Value absent) const {
    return values.contains(name) ? values[name].cast<Value>() : absent;
  }
  std::string text(const char* name) const { return get<std::string>(name, ""); }
  bool flag(const char* name) const { return get(name, false); }
  double number(const char* name) const { return get(name, std::numeric_limits<double>::quiet_NaN()); }
  std::vector<std::string> texts(const char* name) const {
    std::vector<std::string> all;
    for (const py::handle item : get(name, py::list())) all.push_back(item.cast<std::string>());
    return all;
  }
  [[nodiscard]] Input input() const { return {text("file"), text("text"), texts("overrides")}; }
};

template <typename Request>
Answer unlocked(Answer (*command)(const Request&, const Listener&), const Listener& listener,
                const Request& request) {
  const py::gil_scoped_release others_may_run;
  return command(request, listener);
}

Answer answer_to(const std::string& command, const Given& given, const Listener& listener) {
  const Input input = given.input();
  const std::string output = given.text("output");
  const std::string units = given.text("units");
  const std::string vary = given.text("vary");
  if (command == "run") {
    const RunRequest request{.input = input,
                             .output = output,
                             .check = given.flag("check"),
                             .grid_study = given.flag("grid_study"),
                             .restart = given.flag("restart"),
                             .fields = given.flag("fields"),
                             .resources = {.threads = given.get("threads", 0)},
                             .units = units,
                             .return_fields = given.flag("fields")};
    const py::gil_scoped_release others_may_run;
    return vary.empty() ? run(request, listener) : run_curve(request, vary, listener);
  }
  if (command == "sweep") {
    return unlocked(sweep, listener,
                    {.input = input,
                     .output = output,
                     .check = given.flag("check"),
                     .retry = given.flag("retry"),
                     .shard = given.text("shard"),
                     .jobs = given.get("jobs", 0),
                     .resources = {.threads = given.get("threads", 0)},
                     .units = units});
  }
  if (command == "fit") {
    return unlocked(fit, listener,
                    {.data = input.file,
                     .text = input.text,
                     .output = output,
                     .name = given.text("name"),
                     .response = given.text("response"),
                     .power = given.text("power"),
                     .fix = given.texts("fix"),
                     .form = given.text("form"),
                     .break_group = given.text("break_group"),
                     .where = given.text("where"),
                     .include_unsteady = given.flag("include_unsteady"),
                     .decimal = given.text("decimal"),
                     .test = given.text("test"),
                     .re_length = given.text("re_length"),
                     .units = units,
                     .sheet = given.text("sheet")});
  }
  if (command == "correlate") {
    return unlocked(correlate, listener,
                    {.input = input,
                     .with = given.texts("with_"),
                     .list = given.flag("list"),
                     .film_reynolds = given.number("film_reynolds"),
                     .frost_mass = given.number("frost_mass"),
                     .frost_humidity = given.number("frost_humidity"),
                     .units = units});
  }
  if (command == "reduce") {
    return unlocked(reduce, listener,
                    {.input = input,
                     .output = output,
                     .readings = given.text("readings"),
                     .units = units,
                     .sheet = given.text("sheet")});
  }
  if (command == "init") return unlocked(init, listener, {given.text("kind"), input.file});
  const CoilRequest coil{.input = input, .output = output, .with = given.texts("with_"), .units = units};
  if (command == "rate") {
    const py::gil_scoped_release others_may_run;
    return vary.empty() ? rate(coil, listener) : rate_curve(coil, vary, listener);
  }
  if (command == "size") return unlocked(size, listener, coil);
  if (command == "optimize") return unlocked(optimize, listener, coil);
  throw std::logic_error("there is no command " + command);
}

// NumPy's name for the type, and the bytes.
template <typename Number>
py::tuple packed(const char* type, const std::vector<Number>& values) {
  return py::make_tuple(
      type, py::bytearray(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)));
}

py::dict packed_tables(const Tables& tables) {
  py::dict all;
  for (const auto& [name, table] : tables) {
    py::dict columns;
    for (const TableColumn& column : table) {
      py::list texts;
      for (const std::string& text : column.texts) texts.append(py::bytes(text));
      columns[column.name.c_str()] =
          column.kind == TableColumn::Kind::text
              ? py::make_tuple("text", texts)
              : packed(column.kind == TableColumn::Kind::flag ? "flag" : "float64", column.numbers);
    }
    all[name.c_str()] = columns;
  }
  return all;
}

py::dict packed_fields(const Fields& fields) {
  py::dict all;
  if (fields.temperature.empty()) return all;
  all["x_faces"] = packed("float64", fields.x_faces);
  all["y_faces"] = packed("float64", fields.y_faces);
  all["z_faces"] = packed("float64", fields.z_faces);
  all["velocity"] = packed("float32", fields.velocity);
  all["pressure"] = packed("float32", fields.pressure);
  all["temperature"] = packed("float64", fields.temperature);
  all["air_fraction"] = packed("float32", fields.air_fraction);
  all["region"] = packed("uint8", fields.region);
  return all;
}

// Tells `send` of notes and progress, and last of the "answer", the "bad_input" or the "failure".
void call(const std::string& command, const py::dict& request, const py::object& send,
          const py::object& must_stop) {
  using py::literals::operator""_a;
  Display display;
  Listener listener;
  listener.note = [&](const std::string& note) {
    const py::gil_scoped_acquire lock;
    send("note", py::bytes(display.restated(note)));
  };
  listener.stop_requested = [&] {
    const py::gil_scoped_acquire lock;
    return must_stop().cast<bool>();
  };
  listener.progress = [&](const RunProgress& now) {
    const py::gil_scoped_acquire lock;
    send("progress", py::dict("iteration"_a = now.iteration, "cells"_a = now.cells, "seconds"_a = now.seconds,
                              "stage"_a = now.solves_energy ? "energy" : "flow", "residual"_a = now.residual,
                              "estimate"_a = now.estimate));
  };
  listener.sweep_progress = [&](const SweepProgress& now) {
    const py::gil_scoped_acquire lock;
    send("progress", py::dict("cases"_a = now.cases, "done"_a = now.done, "running"_a = now.running,
                              "seconds"_a = now.seconds, "seconds_left"_a = now.seconds_left));
  };
  try {
    display = Display(Given{request}.text("units"));
    const Answer answer = answer_to(command, {request}, listener);
    send("answer",
         py::make_tuple(static_cast<int>(answer.status), py::bytes(answer.json), py::bytes(answer.summary),
                        packed_tables(answer.tables), packed_fields(answer.fields)));
  } catch (const py::error_already_set&) {
    throw;
  } catch (const InputError& error) {
    const InputError restated(error.diagnostic.place, display.restated(error.old_problem()),
                              display.restated(error.old_fix()));
    send("bad_input", py::bytes(restated.what()));
  } catch (const std::invalid_argument& error) {
    send("bad_input", py::bytes(error.what()));
  } catch (const std::bad_alloc&) {
    send("failure", py::bytes("out of memory; use a smaller input, or allow the program more"));
  } catch (const std::exception& error) {
    send("failure", py::bytes(error.what()));
  }
}

// A child would wait for ever on OpenMP threads that it did not inherit.
void prepare_to_fork() { omp_pause_resource_all(omp_pause_soft); }

}  // namespace
}  // namespace finflow

PYBIND11_MODULE(_core, module) {
  module.attr("version") = finflow::program_version();
  module.def("call", finflow::call);
  module.def("mpi_has_started", finflow::mpi_has_started);
  module.def("prepare_to_fork", finflow::prepare_to_fork);
}
