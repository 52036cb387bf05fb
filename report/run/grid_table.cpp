#include "report/run/grid_table.hpp"

#include "report/fit/expression_text.hpp"

namespace finflow {

void add_grid_table(Page& page, const Record& result) {
  const auto of_grid = [&](const std::string& key, std::size_t grid) {
    const auto* list = std::get_if<std::vector<Datum>>(&datum_in(result, key).value);
    return list != nullptr && grid < list->size() ? (*list)[grid] : Datum();
  };
  const auto figure = [&](const std::string& key) { return datum_in(result, key).number(); };
  // An accuracy assumes the order. A mean in time is that of the finest grid.
  const bool by_accuracy = !std::isnan(figure("accuracy_met"));
  const bool is_finest = datum_in(result, "time_model") == Datum("transient");
  std::vector<Row> rows;
  for (const char* grid : {"coarse", "medium", "fine"})
    rows.push_back({grid, Text("{:.0f}", of_grid("cells_by_grid", rows.size()).number())});
  for (const char* name : {is_finest     ? "reported"
                           : by_accuracy ? "extrapolated at second order"
                                         : "extrapolated",
                           "uncertainty", "observed order"})
    rows.push_back({name, ""});
  std::vector<Column> columns{{"grid"}, {"cells"}};
  for (const std::string key : {"nu", "f_collar"}) {
    columns.push_back({inline_latex(Expression(key)), Shown::number, "#"});
    for (const std::size_t grid : {0, 1, 2}) rows[grid].emplace_back(of_grid(key + "_by_grid", grid));
    const double best = figure(key + "_extrapolated");
    rows[3].emplace_back(best);
    rows[4].emplace_back("{:.1f}", Measure{figure(key + "_uncertainty") / best, Shown::percent});
    rows[5].emplace_back("{:.2f}", figure(key + "_observed_order"));
  }
  if (by_accuracy) rows.pop_back();
  page.table(columns, rows);
}

void add_grid_symbols(Page& page, const mesh::SurfaceDimensions& surface) {
  const bool has_collars = surface.tube_shape == mesh::TubeShape::round;
  const std::string length =
      render_name(has_collars ? "collar_diameter" : "hydraulic_diameter", Notation::latex);
  page.paragraph(
      {R"(Here \({} = h {} / k\) and \({}\). The length \({}\) is the {?collar|hydraulic} diameter, )"
       R"(\(L\) is the depth of the core, and {} is the velocity in its narrowest section.)",
       render_name("nu", Notation::latex), length, latex_definition("f_collar", length).value(), length,
       has_collars, R"(\(u_{\max}\))"});
}

}  // namespace finflow
