#include <fmt/format.h>

#include <algorithm>

#include "report/page/cells.hpp"

namespace finflow {
namespace {

struct TerminalRenderer {
  const Display& display;
  std::string out{};

  void line(std::string text) {
    text.erase(text.find_last_not_of(" \n") + 1);
    out += text + '\n';
  }

  void operator()(const Page::Words& words) {
    if (words.role == Page::Role::end_of_fold) return;
    if (words.role == Page::Role::heading && !out.empty()) out += '\n';
    line(words.text.printed(display));
  }

  void operator()(const Page::Failure& failure) {
    line((failure.title + " " + failure.text).printed(display));
  }

  void operator()(const Page::Notices& notices) {
    for (const Diagnostic& item : notices.items) line(notices.label + ": " + sentence(item, display));
  }

  void operator()(const Page::Table& table) {
    Cells cells = cells_of(table, display, Typeface::plain);
    if (!cells.header.empty()) cells.rows.insert(cells.rows.begin(), cells.header);
    std::vector<std::size_t> widths(cells.numeric.size());
    for (const auto& row : cells.rows) {
      for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
    }
    for (const auto& row : cells.rows) {
      std::string text;
      for (std::size_t c = 0; c < row.size(); ++c)
        text += fmt::format(fmt::runtime(cells.numeric[c] ? "  {:>{}}" : "  {:<{}}"), row[c], widths[c]);
      line(text);
    }
  }

  void operator()(const Page::Formula& formula) { line(formula.plain); }

  void operator()(const std::vector<KeyFigure>& figures) { (*this)(std::vector{facts_of(figures)}); }

  void operator()(const std::vector<Facts>& groups) {
    std::size_t width = 14;
    for (const Facts& group : groups) {
      for (const Fact& fact : group.rows) width = std::max(width, fact.name.size());
    }
    for (const Facts& group : groups) {
      if (!group.title.empty() && !group.rows.empty()) line(group.title);
      for (const auto& [name, value, note] : group.rows)
        line(fmt::format("  {:<{}}  {:<17} {}", name, width, value.printed(display), note.printed(display)));
    }
  }

  void operator()(const std::vector<Picture>& /*drawn*/) {}
};

}  // namespace

std::string terminal_text(const Page& page) {
  TerminalRenderer renderer{page.display};
  render_blocks(page, ShownIn::summary, renderer);
  return renderer.out;
}

}  // namespace finflow
