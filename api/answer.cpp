#include "api/answer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/io/words.hpp"
#include "input/result/stored_run.hpp"
#include "rating/coil/rating.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

TableColumn::Kind kind_of_cells(const std::vector<Datum>& cells) {
  const auto is_flag = [](const Datum& cell) { return std::holds_alternative<bool>(cell.value); };
  const auto has_words = [](const Datum& cell) {
    return std::visit(
        [](const auto& value) {
          return requires { value.size(); };
        },
        cell.value);
  };
  if (std::ranges::any_of(cells, has_words)) return TableColumn::Kind::text;
  return std::ranges::all_of(cells, is_flag) ? TableColumn::Kind::flag : TableColumn::Kind::number;
}

Message message_of(const Diagnostic& diagnostic, const Display& display) {
  const auto& [code, details, place] = diagnostic;
  Message message{code.name, sentence(diagnostic, display), place.file, place.line, place.key};
  for (const auto& [name, datum] : details) {
    if (!std::isnan(datum.number())) message.values[name] = datum.number();
  }
  return message;
}

std::vector<Message> messages_of(const Diagnostics& diagnostics, const Display& display) {
  std::vector<Message> messages;
  for (const Diagnostic& diagnostic : diagnostics) messages.push_back(message_of(diagnostic, display));
  return messages;
}

}  // namespace

void Voice::operator()(Severity severity, const Diagnostic& diagnostic) const {
  constexpr std::array labels{"", "note: ", "warning: ", "error: "};
  Message message = message_of(diagnostic, display);
  if (severity == Severity::error) message.text = error_text(diagnostic, display);
  listener.note(labels.at(static_cast<std::size_t>(severity)) + message.text);
  if (severity >= Severity::warning) listener.warning(message);
}

Answer answer_of(const Page& page, const Json& json, ExitStatus status) {
  return {.status = status, .json = json_text(json), .summary = terminal_text(page)};
}

std::vector<TableColumn> table_of(const std::vector<Record>& rows) {
  std::vector<TableColumn> table;
  for (const auto& [name, cells] : columns_of(rows)) {
    TableColumn& column = table.emplace_back(TableColumn{name, kind_of_cells(cells)});
    for (const Datum& cell : cells) {
      if (column.kind == TableColumn::Kind::text) {
        column.texts.push_back(cell_words(name, cell, {}, "{}"));
      } else {
        column.numbers.push_back(cell.number());
      }
    }
  }
  return table;
}

RunFigures figures_of(const SolvedCase& run, const Display& display, Answer answer) {
  const Result& result = run.result;
  RunFigures typed{.answer = std::move(answer),
                   .status = status_name(result.status),
                   .warnings = messages_of(result.warnings, display),
                   .advice = messages_of(result.advice, display),
                   .re = run.resolved.reynolds};
  if (!has_answer(result.status)) return typed;
  const Performance& figures = result.performance;
  const auto [heat, friction] = relative_errors(result);
  const auto estimate = [](double value, double share) { return Estimate{value, std::abs(share * value)}; };
  typed.nu = estimate(figures.nu, heat);
  typed.j = estimate(figures.j, heat);
  typed.h_w_m2k = estimate(figures.h, heat);
  typed.f_collar = estimate(figures.f_collar, friction);
  typed.f_fanning = estimate(figures.f_fanning, friction);
  typed.dp_core_pa = estimate(figures.dp_core, friction);
  typed.dp_total_pa = estimate(figures.dp_total, friction);
  typed.effectiveness = figures.effectiveness;
  typed.outlet_temperature_k = figures.outlet_temperature;
  typed.fin_efficiency_field = figures.fin_efficiency_field;
  typed.row_nu = figures.row_nu;
  typed.row_heat_share = figures.row_heat_share;
  return typed;
}

RatingFigures figures_of(const Appraisal& appraisal, const Display& display, Answer answer) {
  const Rating& rating = appraisal.rating;
  RatingFigures typed{.answer = std::move(answer),
                      .converged = rating.converged,
                      .in_range = rating.in_range,
                      .warnings = messages_of(rating.warnings, display),
                      .correlation = rating.heat_correlation,
                      .friction_correlation = rating.friction_correlation};
  if (!rating.converged) return typed;
  typed.heat_rate_w = {rating.heat_rate, appraisal.heat_rate_error.value_or(no_figure)};
  typed.air_pressure_drop_pa = {rating.air_pressure_drop,
                                appraisal.air_pressure_drop_error.value_or(no_figure)};
  const auto range_of = [](const Band& band) {
    return band.ends ? ExpectedRange{band.ends->front(), band.ends->back()} : ExpectedRange{};
  };
  typed.heat_rate_band_w = range_of(appraisal.heat_rate_band);
  typed.air_pressure_drop_band_pa = range_of(appraisal.air_pressure_drop_band);
  typed.sensible_heat_w = rating.sensible_heat;
  typed.condensate_kg_s = rating.condensate;
  typed.air_outlet_temperature_k = rating.air_outlet.temperature;
  typed.air_outlet_humidity_ratio = rating.air_outlet.humidity_ratio;
  typed.fan_power_w = rating.fan_power;
  typed.ua_w_k = rating.ua;
  typed.effectiveness = rating.effectiveness;
  typed.re = rating.streams.point.re;
  typed.j = rating.j;
  typed.f_fanning = rating.f_fanning;
  typed.h_w_m2k = rating.h;
  if (rating.streams.water) {
    typed.water_outlet_temperature_k = rating.water_outlet_temperature;
    typed.water_pressure_drop_pa = rating.water_pressure_drop();
  }
  return typed;
}

void throw_to_caller(const Error& error, const std::string& units) {
  const Display display(lower_case(units) == "us" ? "us" : "si");  // the error may be about `units`
  const std::string text = error_text(error.diagnostic, display);
  const Message message = message_of(error.diagnostic, display);
  if (dynamic_cast<const InputError*>(&error) != nullptr) std::throw_with_nested(BadInput(text, message));
  std::throw_with_nested(FailedWork(text, message, dynamic_cast<const SharedFailure*>(&error) != nullptr));
}

}  // namespace finflow
