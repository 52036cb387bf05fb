#include "simulation/journal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <sstream>

#include "simulation/coil_model.hpp"
#include "simulation/steady_run.hpp"

namespace finflow {
namespace {

constexpr std::size_t history_columns = 9;
constexpr std::size_t timed_history_columns = 13;
constexpr const char* eddy_grid_mark = "for eddies ";

std::vector<double> as_row(const Progress& step, bool timed) {
  std::vector<double> row{static_cast<double>(step.iteration),
                          static_cast<double>(step.cells),
                          static_cast<double>(step.stage),
                          step.seconds,
                          step.momentum_residual,
                          step.mass_residual,
                          step.energy_residual,
                          step.nu,
                          step.f_collar};
  if (timed) row.insert(row.end(), {step.time, step.cross_velocity[0], step.cross_velocity[1], step.unrest});
  return row;
}

Progress from_row(std::vector<double> row) {
  row.resize(timed_history_columns);
  return {static_cast<int>(row[0]),
          static_cast<std::int64_t>(row[1]),
          static_cast<Stage>(row[2]),
          row[3],
          row[4],
          row[5],
          row[6],
          row[7],
          row[8],
          row[9],
          {row[10], row[11]},
          row[12]};
}

// A key of two identities, with its values as they are written. A missing one is empty.
struct Difference {
  std::string key{};
  std::string stored{};
  std::string own{};
};

// The order of an identity's lines has no meaning.
std::optional<Difference> first_difference(const std::string& stored, const std::string& own) {
  constexpr std::string_view equals = " = ";
  std::map<std::string, Difference> values;
  std::vector<std::string> keys{"accuracy"};  // first, since it decides the grid
  for (const auto& [identity, side] : {std::pair{own, &Difference::own}, {stored, &Difference::stored}}) {
    std::istringstream text(identity);
    for (std::string line; std::getline(text, line);) {
      const std::string& key = keys.emplace_back(line.substr(0, line.find(equals)));
      values[key].*side = line.substr(std::min(key.size() + equals.size(), line.size()));
    }
  }
  for (const std::string& key : keys) {
    if (const Difference& both = values[key]; both.stored != both.own)
      return Difference{key, both.stored, both.own};
  }
  return std::nullopt;
}

Diagnostic another_case(const Case& coil, const std::filesystem::path& file, const Difference& difference) {
  const ShownKey key = shown_key(difference.key);
  // An identity has the velocity at the mean density, and users give it at the inlet's.
  const double scale = key.name == "face_velocity" ? 1 / coil.expansion : 1;
  const auto typed = [&](std::string_view text) {
    double number = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (fault == std::errc() && end == text.data() + text.size()) return Datum(scale * number, key.as);
    return text.empty() ? Datum() : Datum(text);
  };
  return {"state_of_another_case"_code,
          {{"name", key.name},
           {"is_stored", !difference.stored.empty()},
           {"stored", typed(difference.stored)},
           {"is_own", !difference.own.empty()},
           {"own", typed(difference.own)}},
          {file.string()}};
}

mesh::Grid stored_grid(const solver::CheckpointHeader& header) {
  return {mesh::GridLines(header.faces[0]), mesh::GridLines(header.faces[1]),
          mesh::GridLines(header.faces[2])};
}

// All that decides the result of a solve that converges.
std::string task_of(const Case& on_grid, const mesh::GridRequest& request) {
  const Numerics& numerics = on_grid.numerics;
  return case_identity(on_grid) + (request.for_eddies ? eddy_grid_mark : "") +
         fmt::format("{:.9g} {} {:.9g} {} {:.9g} {:.9g} {:.9g}", request.resolution,
                     request.cells.value_or(mesh::Counts{}), request.resolved_wake,
                     numerics.algorithm == Algorithm::simple, numerics.tolerance, numerics.courant_number,
                     numerics.averaging_tolerance);
}

// Whether one grid's fields can start the other. They cannot if it has other rows, or another box.
bool spans_same_box(const mesh::Grid& one, const mesh::Grid& other) {
  constexpr double rounding = 1e-6;
  return std::ranges::all_of(mesh::all_axes, [&](mesh::Axis axis) {
    return std::abs(one[axis].length() / other[axis].length() - 1) < rounding;
  });
}

std::string limits_of(const Numerics& numerics) {
  return fmt::format("{} {}", numerics.max_iterations.value_or(0), numerics.max_steps.value_or(0));
}

}  // namespace

Journal::Journal(const Case& coil, MPI_Comm ranks, const RunControl& control)
    : control_(control), ranks_(ranks), identity_(case_identity(coil)), on_grid_(coil) {
  if (!control.restart || !control.state_file) return;
  stored_ = solver::read_checkpoint_header(ranks, *control.state_file);
  if (const auto difference = first_difference(stored_->identity, identity_)) {
    Case constant = coil;
    constant.numerics.variable_properties = false;
    const bool was_constant =
        coil.numerics.transient && !first_difference(stored_->identity, case_identity(constant));
    if (!was_constant && first_difference(stored_->identity, case_identity(at_mean_density(coil))))
      throw solver::CheckpointError(another_case(coil, *control.state_file, *difference));
    stored_->iterations = 0;
    if (was_constant) stored_->time_state.clear();
    note({was_constant ? "state_at_constant_properties"_code : "state_at_mean_density"_code,
          {{"file", control.state_file->string()}}});
    return;
  }
  solves_ = record_in(stored_->solves);
  for (const std::vector<double>& row : stored_->history) {
    if (row.size() >= history_columns) history_.push_back(from_row(row));
  }
  last_saved_ = earlier_seconds_ = history_.empty() ? 0 : history_.back().seconds;
}

void Journal::load(solver::Model& model, const std::filesystem::path& file,
                   const solver::CheckpointHeader& header) const {
  model.start_from(stored_grid(header), [&](const std::string& name, const mesh::Box& box) {
    return solver::read_checkpoint_block(ranks_, file, name, box);
  });
}

mesh::GridRequest Journal::on_older_grid(mesh::GridRequest request) const {
  if (!stored_ || stored_->time_state.empty() || !request.for_eddies ||
      solves_.task_of_fields.find(eddy_grid_mark) != std::string::npos)
    return request;
  request.for_eddies = false;
  // The other half of the width is a mirror image.
  std::vector<double>& across = request.lines.emplace(stored_->faces)[mesh::Y];
  across.resize(across.size() / 2 + 1);
  return request;
}

std::optional<Result> Journal::recall(const Case& on_grid, const mesh::GridRequest& request, bool last) {
  on_grid_ = on_grid;
  request_ = request;
  const std::string task = task_of(on_grid, request);
  const auto found = std::ranges::find(solves_.finished, task, &FinishedSolve::task);
  if (found == solves_.finished.end()) return std::nullopt;
  const Status status = found->result.status;
  const bool has_fields = stored_ && solves_.task_of_fields == task;
  // One without an answer goes on from its fields, unless the run had moved on to another.
  const bool is_over = status == Status::converged ||
                       (found->limits == limits_of(on_grid.numerics) && (has_answer(status) || !has_fields));
  if (!is_over || (last && control_.snapshot && !has_fields)) {
    solves_.finished.erase(found);
    return std::nullopt;
  }
  if (has_fields) status_of_fields_ = status;
  iterations_ = found->result.iterations;
  return found->result;
}

bool Journal::start(solver::Model& model, bool last) {
  iterations_ = 0;
  resumed_numbers_.clear();
  const bool fits = stored_ && spans_same_box(stored_grid(*stored_), model.grid());
  if (status_of_fields_ && (status_of_fields_ != Status::converged || !fits)) stored_.reset();
  if (stored_ && control_.state_file) {
    const mesh::Box stored{{}, mesh::cell_counts(stored_grid(*stored_))};
    const mesh::Box own{{}, mesh::cell_counts(model.grid())};
    const bool same_grid = stored.end == own.end && !status_of_fields_;
    const bool is_of_later_solve = !fits || own.cells() < stored.cells() ||
                                   (!stored_->time_state.empty() && !on_grid_.numerics.transient);
    if (is_of_later_solve && !status_of_fields_ && !last) return false;
    load(model, *control_.state_file, *stored_);
    if (same_grid) {
      iterations_ = stored_->iterations;
      resumed_numbers_ = stored_->time_state;
    }
    stored_.reset();
    return true;
  }
  if (!control_.seed_file || !history_.empty()) return false;
  const solver::CheckpointHeader seed = solver::read_checkpoint_header(ranks_, *control_.seed_file);
  if (!seed.time_state.empty() && !on_grid_.numerics.transient) return false;  // it is twice as wide
  load(model, *control_.seed_file, seed);
  return true;
}

bool Journal::record(const solver::Model& model, Progress progress) {
  ++iterations_;
  progress.iteration = static_cast<int>(history_.size()) + 1;
  progress.cells = mesh::Box{{}, model.partition().cells()}.cells();
  progress.seconds = seconds();
  history_.push_back(progress);
  if (control_.on_progress) control_.on_progress(progress);

  // Clocks and signals differ among ranks, so they vote.
  std::array<double, 2> votes{control_.stop_requested && control_.stop_requested() ? 1.0 : 0.0,
                              progress.seconds - last_saved_ >= control_.state_interval_seconds ? 1.0 : 0.0};
  model.partition().sum(votes);
  const bool sound =
      std::isfinite(progress.stage == Stage::energy ? progress.energy_residual : progress.f_collar);
  if (votes[1] > 0 && sound) save(model);
  return votes[0] > 0;
}

void Journal::finish(const solver::Model& model, Result result) {
  const Status status = result.status;
  result.iterations = iterations_;
  if (status != Status::interrupted)
    solves_.finished.push_back(
        {task_of(on_grid_, request_), limits_of(on_grid_.numerics), std::move(result)});
  if (status != Status::diverged && !on_grid_.numerics.transient) save(model);
}

std::unique_ptr<solver::Model> Journal::recalled_model() const {
  if (!stored_ || !control_.state_file || solves_.task_of_fields != task_of(on_grid_, request_))
    return nullptr;
  std::unique_ptr<solver::Model> model = make_model(on_grid_, request_, ranks_);
  load(*model, *control_.state_file, *stored_);
  // The state lacks the ghost cells and the temperatures of the walls, which a few iterations bring back.
  constexpr int few_iterations = 5;
  Case brief = on_grid_;
  brief.numerics.max_iterations = few_iterations;
  const RunControl unwatched;
  Journal unkept(brief, ranks_, unwatched);
  approach_steady(brief, *model, unkept);
  return model;
}

void Journal::save(const solver::Model& model) {
  // A stored state that is still to be used is further along than this one.
  if (!control_.state_file || stored_) return;
  solver::CheckpointHeader header{identity_,
                                  {model.grid()[0].faces(), model.grid()[1].faces(), model.grid()[2].faces()},
                                  iterations_,
                                  {}};
  solves_.task_of_fields = task_of(on_grid_, request_);
  header.solves = record_bytes(solves_);
  const bool timed = std::ranges::count(history_, Stage::time, &Progress::stage) > 0;
  for (const Progress& step : history_) header.history.push_back(as_row(step, timed));
  const TimeState added = time_state ? time_state() : TimeState();
  header.time_state = added.numbers;
  std::vector<std::string> names = solver::Model::field_names();
  names.insert(names.end(), added.field_names.begin(), added.field_names.end());
  std::optional<Diagnostic> failure;
  try {
    solver::write_checkpoint(
        ranks_, *control_.state_file, header, model.partition().owned(), names, [&](const std::string& name) {
          return std::ranges::count(added.field_names, name) > 0 ? added.block(name) : model.block(name);
        });
  } catch (const Error& error) {
    if (!control_.on_save) throw;
    failure = error.diagnostic;
  }
  if (control_.on_save) control_.on_save(failure);
  last_saved_ = seconds();
}

std::vector<double> Journal::resumed_block(const std::string& name, const mesh::Box& box) const {
  return solver::read_checkpoint_block(ranks_, control_.state_file.value_or(""), name, box);
}

double Journal::seconds() const {
  return earlier_seconds_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

}  // namespace finflow
