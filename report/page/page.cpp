#include "report/page/page.hpp"

#include <algorithm>
#include <utility>

#include "report/page/cells.hpp"

namespace finflow {

Page::Page(Display units, std::string its_kind, std::string its_title, Text its_subtitle)
    : display(units),
      kind(std::move(its_kind)),
      title(std::move(its_title)),
      subtitle(std::move(its_subtitle)) {}

Page& Page::in(ShownIn forms) {
  shown_in_ = forms;
  return *this;
}

void Page::add(Content content) { blocks_.push_back({shown_in_, std::move(content)}); }

void Page::notices(const std::string& label, const Diagnostics& items) {
  if (!items.empty()) add(Notices{label, items});
}

void Page::charts(const std::vector<std::string>& svgs) {
  std::vector<Picture> drawn;
  for (const std::string& svg : svgs) drawn.push_back({"", svg});
  pictures(drawn);
}

std::string spoken_name(std::string key) {
  std::ranges::replace(key, '_', ' ');
  if (!key.empty() && key[0] >= 'a' && key[0] <= 'z') key[0] = static_cast<char>(key[0] - 'a' + 'A');
  return key;
}

Facts facts_of(const std::string& title, const Record& record) {
  Facts facts{title};
  for (auto [key, datum] : record) {
    if (std::holds_alternative<std::monostate>(datum.value)) continue;
    const auto [name, as] = shown_key(key);
    if (auto* measure = std::get_if<Measure>(&datum.value); measure && measure->as == Shown::number)
      measure->as = as;
    facts.rows.push_back(
        {spoken_name(name) + (name == "reynolds" || name == "prandtl" ? " number" : ""), datum});
  }
  return facts;
}

Cells cells_of(const Page::Table& table, const Display& display, Typeface face) {
  Cells cells;
  for (const Column& column : table.columns) {
    cells.header.push_back(printed_label(display, column.name, column.as, face));
    cells.numeric.push_back(true);
  }
  for (const Row& row : table.rows) {
    std::vector<std::string>& printed = cells.rows.emplace_back();
    if (cells.numeric.size() < row.size()) cells.numeric.resize(row.size(), true);
    for (std::size_t c = 0; c < row.size(); ++c) {
      const Datum* lone = row[c].lone_value();
      const auto* measure = lone != nullptr ? std::get_if<Measure>(&lone->value) : nullptr;
      Text cell = row[c];
      if (measure != nullptr && measure->as == Shown::number && c < table.columns.size()) {
        const Column& column = table.columns[c];
        cell = Text(("{:" + column.format + "!}").c_str(), Measure{measure->si, column.as});
      }
      const std::string& text = printed.emplace_back(cell.printed(display, face));
      if (!text.empty() && text != "–" && text.find_first_of("0123456789+-") != 0) cells.numeric[c] = false;
    }
  }
  return cells;
}

Facts facts_of(const std::vector<KeyFigure>& figures) {
  Facts facts;
  for (const auto& [name, value, error, note] : figures) {
    const Text bar = std::isfinite(error) ? Text(" +/- {:2!}", Measure{error, value.as}) : Text();
    facts.rows.push_back({name, Text("{:#}", value) + bar, note});
  }
  return facts;
}

}  // namespace finflow
