#include "input/study/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/io/words.hpp"

namespace finflow {
namespace {

// Up to 0.3.0 a transient run displaced variable properties, and 0.2.0 took another face velocity.
ResolvedCase as_formerly_read(ResolvedCase resolved) {
  Numerics& numerics = resolved.coil.numerics;
  if (!numerics.transient || !numerics.variable_properties)
    return {at_mean_density(resolved.coil), resolved.reynolds / resolved.coil.expansion};
  numerics.variable_properties = false;
  return resolved;
}

std::vector<std::string> study_switches() {
  return {"title", "base", "grid_study", "seed_from_neighbours", "skip_impossible"};
}

std::vector<std::string> case_table_names() { return {"surface", "flow", "fluid", "numerics"}; }

bool switched_on(const Table& table, const char* key) { return table.has(key) && table.at(key).boolean(); }

// A value, or each item of an array; nothing for a missing key.
std::vector<Value> one_or_many(const Table& table, const char* key) {
  if (!table.has(key)) return {};
  return table.at(key).is_array() ? table.at(key).items() : std::vector{table.at(key)};
}

std::string key_of_setting(const std::string& setting) {
  return lower_case(trimmed(setting.substr(0, setting.find('='))));
}

// The file that `base` names, if any, under the study's own case tables.
Document base_case(const Document& study, const std::filesystem::path& file) {
  const Table root = study.root();
  Document base = Document::parse("", file.string());
  if (const auto named = root.find("base")) {
    const std::filesystem::path path = file.parent_path() / named->text();
    if (!std::filesystem::is_regular_file(path)) {
      named->fail("base_case_not_found"_code, {{"file", path.string()}});
    }
    base = Document::load(path);
  } else if (!root.has("surface")) {
    root.fail("base", "study_lacks_base"_code);
  }
  for (const std::string& section : case_table_names()) {
    if (!root.has(section)) continue;
    if (!base.root().has(section)) {
      base.set(section, root.at(section));
      continue;
    }
    for (const std::string& key : root.table(section).keys())
      base.set(section + "." + key, root.table(section).at(key));
  }
  return base;
}

// 64-bit FNV-1a. Numbers count to ten digits, so "0.018 m" and "18 mm" are one case.
std::string case_digest(ResolvedCase resolved, bool grid_study) {
  resolved.coil.expansion = 1;  // ids hold the velocity that the solver sees
  // Part of every stored id, so it stays as it is whatever the release.
  constexpr const char* first_release = "0.1.0";
  std::string text = fmt::format("{} {}", first_release, grid_study);
  // With an accuracy, the default keeps the id that it had while it was "steady".
  Numerics& numerics = resolved.coil.numerics;
  if (numerics.accuracy && !numerics.transient && !std::exchange(numerics.chooses_time, false))
    text += "steady";
  const nlohmann::ordered_json flat = case_json(resolved).flatten();
  for (const auto& [key, value] : flat.items()) {
    text += key + (value.is_number_float() ? fmt::format("{:.10g}", value.get<double>()) : value.dump());
  }
  std::uint64_t digest = 0xcbf29ce484222325;
  for (const char c : text) digest = (digest ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  // The leading letter keeps spreadsheets from reading it as a number.
  return fmt::format("c{:016x}", digest);
}

std::vector<Expression> expressions_under(const Table& table, const char* key) {
  std::vector<Expression> expressions;
  for (const Value& item : one_or_many(table, key)) {
    std::ranges::move(parse_expression_list({item.text(), item.place()}), std::back_inserter(expressions));
  }
  return expressions;
}

FitPlan read_fit_plan(const Table& table) {
  table.allow_only({"name", "response", "power", "form", "fix", "break", "where", "include_unsteady"});
  FitPlan plan{.responses = expressions_under(table, "response"),
               .groups = expressions_under(table, "power"),
               .place = table.place()};
  if (plan.responses.empty()) table.fail("response", "fit_lacks_response"_code);
  if (const auto name = table.find("name")) plan.name = checked_file_stem({name->text(), name->place()});
  if (const auto group = table.find("break")) {
    plan.break_group = {group->text(), group->place()};
    plan.form = FitForm::two_branch;
  }
  if (const auto form = table.find("form")) {
    plan.form = static_cast<FitForm>(form->index_in(fit_form_names()));
  }
  const Table fixed = table.table("fix");
  for (const std::string& group : fixed.keys()) {
    plan.fixed_exponents.emplace_back(PlacedText{group, fixed.at(group).place()}, fixed.at(group).number());
  }
  if (const auto where = table.find("where")) plan.rows.where.emplace(where->text(), where->place());
  plan.rows.include_unsteady = switched_on(table, "include_unsteady");
  if (!plan.groups.empty()) regression_model(plan, plan.groups);  // refuses a slip before the cases run
  return plan;
}

std::vector<FitPlan> read_fit_plans(const Table& root) {
  if (!root.has("fit")) {
    return {{.responses = parse_expression_list({"nu, f_collar", {}}), .form = FitForm::automatic}};
  }
  std::vector<FitPlan> plans;
  std::vector<std::pair<std::string, std::string>> taken;
  for (const Value& entry : one_or_many(root, "fit")) {
    const FitPlan& plan = plans.emplace_back(read_fit_plan(entry.table()));
    for (const Expression& response : plan.responses) {
      taken.emplace_back(plan.name, lower_case(response.text()));
      if (std::ranges::count(taken, taken.back()) > 1) {
        entry.fail("response_fitted_twice"_code, {{"response", response.text()}, {"name", plan.name}});
      }
    }
  }
  return plans;
}

// All series are counted before any case is resolved, which takes far longer.
std::vector<DesignPoints> expand_series(const std::vector<Value>& series, const Document& base) {
  std::vector<DesignPoints> designs;
  std::size_t points = 0;
  for (const Value& entry : series) {
    const Table table = entry.table();
    table.allow_only({"name", "design", "vary", "set", "points", "skip", "where", "plot"});
    points += designs.emplace_back(expand_design(table, base)).points.size();
    if (points > max_sweep_cases) {
      table.fail("vary", "study_too_large"_code, {{"most", max_sweep_cases}});
    }
  }
  return designs;
}

// Whether a case's inputs, under the names of their columns, meet a condition.
bool meets(const ResolvedCase& resolved, const Value& condition) {
  Record inputs{{"re", resolved.reynolds}};
  for (const CaseSection& section : case_sections(resolved))
    inputs.insert(inputs.end(), section.record.begin(), section.record.end());
  const Expression expression(condition.text(), condition.place());
  std::vector<double> values;
  for (const std::string& name : expression.names()) {
    values.push_back(datum_in(inputs, lower_case(name)).number());
    if (std::isnan(values.back())) condition.fail("where_names_no_input"_code, {{"name", name}});
  }
  const double verdict = expression.evaluate(values);
  if (verdict != 0 && verdict != 1) condition.fail("where_is_no_condition"_code);
  return verdict == 1;
}

// Turns the points of each series into cases.
class CaseCollector {
 public:
  CaseCollector(Study& study, Document base, CasePlanner planner)
      : study_(study), base_(std::move(base)), planner_(std::move(planner)) {}

  void add_series(const Table& table, DesignPoints expanded, const std::vector<std::string>& overridden) {
    StudySeries series{.name = table.has("name") ? table.at("name").text()
                                                 : fmt::format("Series {}", study_.series.size() + 1),
                       .design = expanded.design,
                       .fixed = expanded.fixed,
                       .members = {},
                       .plotted = {}};
    for (const Value& column : one_or_many(table, "plot"))
      series.plotted.push_back({column.text(), column.place()});
    if (!table.has("plot")) series.plotted = {{"nu", {}}, {"f_collar", {}}};
    points_ += expanded.points.size();
    for (Settings& varied : expanded.points) {
      Settings all = series.fixed;
      all.insert(all.end(), varied.begin(), varied.end());
      for (const Setting& setting : all) {
        if (std::ranges::count(overridden, setting.key) > 0) {
          setting.source.fail("series_key_overridden"_code);
        }
      }
      if (table.has("where") && leaves_out(all, table.at("where"))) continue;
      if (const auto index = add_case(all, series.name))
        series.members.push_back({*index, std::move(varied)});
    }
    if (table.has("where") && series.members.empty() && study_.skipped.empty())
      table.fail("where", "where_leaves_no_case"_code);
    study_.series.push_back(std::move(series));
  }

  void refuse_impossible(const Place& place, bool may_skip) const {
    if (study_.skipped.empty() || (may_skip && !study_.cases.empty())) return;
    // A fault of the base case recurs in every one.
    if (study_.cases.empty() && std::ranges::count(refusals_, refusals_.front()) == std::ssize(refusals_))
      throw InputError(refusals_.front());
    constexpr std::size_t most_shown = 20;
    Diagnostics shown = study_.skipped;
    if (shown.size() > most_shown) shown.erase(shown.begin() + most_shown, shown.end());
    throw InputError(place, "impossible_cases"_code,
                     {{"count", refusals_.size()},
                      {"points", points_},
                      {"cases", Datum(shown)},
                      {"has_more", refusals_.size() > most_shown}});
  }

 private:
  [[nodiscard]] Document document_with(const Settings& settings) const {
    Document document = base_;
    for (const Setting& setting : settings) setting.apply_to(document);
    return document;
  }

  // A case that cannot be read is left for add_case to report.
  [[nodiscard]] bool leaves_out(const Settings& settings, const Value& condition) const {
    ResolvedCase resolved;
    try {
      resolved = read_case(document_with(settings));
    } catch (const InputError&) {
      return false;
    }
    return !meets(resolved, condition);
  }

  std::optional<std::size_t> add_case(const Settings& settings, const std::string& series) {
    try {
      const Document document = document_with(settings);
      StudyCase one = unplanned_case(read_case(document), settings_label(settings), study_.grid_study);
      const std::string id = one.id;
      if (!index_of_.contains(id)) {
        one.plan = planner_(document, one.resolved.coil, study_.grid_study);
        index_of_[id] = study_.cases.size();
        study_.cases.push_back(std::move(one));
      }
      std::vector<std::string>& names = study_.cases[index_of_[id]].series;
      if (names.empty() || names.back() != series) names.push_back(series);
      return index_of_[id];
    } catch (const InputError& refusal) {
      study_.skipped.push_back(
          {"error_in_case"_code, {{"label", settings_label(settings)}, {"cause", refusal.diagnostic}}});
      refusals_.push_back(refusal.diagnostic);
      return std::nullopt;
    }
  }

  Study& study_;
  Document base_;
  CasePlanner planner_;
  std::size_t points_ = 0;
  std::map<std::string, std::size_t> index_of_;
  Diagnostics refusals_;  // the causes of the skipped cases
};

}  // namespace

StudyCase unplanned_case(const ResolvedCase& resolved, const std::string& label, bool grid_study) {
  ResolvedCase by_default = resolved;
  by_default.coil.numerics.chooses_time |=
      resolved.coil.numerics.accuracy && !resolved.coil.numerics.transient;
  return {.resolved = resolved,
          .id = case_digest(resolved, grid_study),
          .label = label,
          .former_id = case_digest(as_formerly_read(resolved), grid_study),
          .released_id = case_digest(by_default, grid_study)};
}

std::string settings_label(const Settings& settings) {
  std::vector<std::string> parts;
  for (const Setting& setting : settings) parts.push_back(setting.short_key() + " = " + setting.text);
  return fmt::format("{}", fmt::join(parts, ", "));
}

Plan plan_on_one_rank(const Document& document, const Case& coil, bool grid_study) {
  return blaming_input(document.root(), [&] { return plan_simulation(coil, grid_study, 1); });
}

Study load_study(const InputFile& input, const CasePlanner& planner) {
  const std::filesystem::path file = name_of(input);
  std::vector<std::string> own_keys = study_switches();
  std::vector<std::string> own_settings;
  std::vector<std::string> case_settings;
  for (const std::string& setting : input.overrides) {
    (std::ranges::count(own_keys, key_of_setting(setting)) > 0 ? own_settings : case_settings)
        .push_back(setting);
  }
  Document document = load_document(input);
  document.require_version(study_format_version);
  document.apply(own_settings, own_keys);
  const Table root = document.root();
  std::ranges::copy(case_table_names(), std::back_inserter(own_keys));
  own_keys.insert(own_keys.end(), {"series", "fit", "format_version"});
  root.allow_only(own_keys);

  Document base = base_case(document, file);
  base.apply(case_settings, case_keys());
  std::vector<std::string> overridden;
  for (const std::string& setting : case_settings)
    overridden.push_back(base.full_key(key_of_setting(setting), case_keys(), {}));

  Study study;
  study.title = root.has("title") ? root.at("title").text() : file.stem().string();
  study.grid_study = switched_on(root, "grid_study");
  study.seed_from_neighbours = switched_on(root, "seed_from_neighbours");
  study.fits = read_fit_plans(root);
  study.fits_by_default = !root.has("fit");

  const std::vector<Value> series = one_or_many(root, "series");
  if (series.empty()) root.fail("series", "study_lacks_series"_code);
  CaseCollector collector(study, base, planner);
  std::vector<DesignPoints> designs = expand_series(series, base);
  for (std::size_t s = 0; s < series.size(); ++s)
    collector.add_series(series[s].table(), std::move(designs[s]), overridden);
  collector.refuse_impossible({file.string()}, switched_on(root, "skip_impossible"));
  return study;
}

}  // namespace finflow
