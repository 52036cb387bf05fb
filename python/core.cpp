// finflow._core: the functions of finflow.hpp for Python. The package beside this file makes them pleasant.
// Texts leave as bytes, since a message may quote a file name that is not UTF-8.
#include <omp.h>
#include <pybind11/pybind11.h>

#include "api/options/option.hpp"
#include "base/diagnostic/error.hpp"
#include "base/version.hpp"
#include "parallel/session.hpp"
#include "report/text/text.hpp"

namespace finflow {
namespace {

namespace py = pybind11;

Command command_named(const std::string& name) {
  for (const Command& command : library_commands()) {
    if (command.name == name) return command;
  }
  throw std::logic_error("there is no command " + name);
}

// By keyword: whether it is a flag, whether it takes a list, and its help.
py::dict options_of(const std::string& command) {
  py::dict options;
  for (const Option& one : command_named(command).options) {
    if (one.front == Option::Front::program) continue;
    options[one.keyword.c_str()] =
        py::make_tuple(one.kind == Option::Kind::flag, one.kind == Option::Kind::repeated, one.help);
  }
  return options;
}

// `given` has a list of texts for each keyword.
Arguments arguments_of(const Command& command, const py::dict& given) {
  Arguments arguments{.to_program = false};
  for (const Option& one : command.options) {
    if (!given.contains(one.keyword)) continue;
    for (const py::handle text : given[one.keyword.c_str()])
      arguments.given[one.name()].push_back(text.cast<std::string>());
  }
  return arguments;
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

// Tells `send` of notes, warnings and progress, and last of the "answer", the "bad_input" or the "failure".
void call(const std::string& name, const py::dict& request, const py::object& send,
          const py::object& must_stop) {
  using py::literals::operator""_a;
  Listener listener;
  listener.note = [&](const std::string& note) {
    const py::gil_scoped_acquire lock;
    send("note", py::bytes(note));
  };
  listener.warning = [&](const Message& warning) {
    const py::gil_scoped_acquire lock;
    send("warning", py::make_tuple(py::bytes(warning.text), warning.code));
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
  const auto fail = [&](const char* kind, const std::string& text, const Message& message) {
    send(kind, py::make_tuple(py::bytes(text), message.code, py::bytes(message.key)));
  };
  try {
    const Command command = command_named(name);
    const Arguments arguments = arguments_of(command, request);
    const Answer answer = [&] {
      const py::gil_scoped_release others_may_run;
      return command.call(arguments, listener);
    }();
    send("answer",
         py::make_tuple(static_cast<int>(answer.status), py::bytes(answer.json), py::bytes(answer.summary),
                        packed_tables(answer.tables), packed_fields(answer.fields)));
  } catch (const py::error_already_set&) {
    throw;
  } catch (const BadInput& error) {
    fail("bad_input", error.what(), error.message);
  } catch (const FailedWork& error) {
    fail("failure", error.what(), error.message);
  } catch (const std::exception& error) {
    const Diagnostic cause = diagnostic_of(error);
    fail("failure", error_text(cause), {cause.code.name});
  }
}

// A child would wait for ever on OpenMP threads that it did not inherit.
void prepare_to_fork() { omp_pause_resource_all(omp_pause_soft); }

}  // namespace
}  // namespace finflow

PYBIND11_MODULE(_core, module) {
  module.attr("version") = finflow::program_version();
  module.def("options", finflow::options_of);
  module.def("call", finflow::call);
  module.def("mpi_has_started", finflow::mpi_has_started);
  module.def("prepare_to_fork", finflow::prepare_to_fork);
}
