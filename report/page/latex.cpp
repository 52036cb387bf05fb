#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "report/page/cells.hpp"

namespace finflow {
namespace {

std::string escape_latex(std::string_view text) {
  static const std::vector<std::pair<std::string_view, std::string_view>> commands{
      {"\\", "\\textbackslash{}"}, {"^", "\\^{}"},  {"~", "\\~{}"}, {"<", "$<$"},  {">", "$>$"},
      {"+/-", "$\\pm$"},           {"±", "$\\pm$"}, {"²", "$^2$"},  {"³", "$^3$"}, {"₂", "$_2$"},
      {"°", "$^\\circ$"},          {"–", "--"},     {"[", "{[}"}};
  std::string escaped;
  while (!text.empty()) {
    if (const std::size_t end = text.starts_with("\\(") ? text.find("\\)") : 0;
        end > 0 && end < text.size()) {
      escaped += text.substr(0, end + 2);
      text.remove_prefix(end + 2);
      continue;
    }
    const bool follows_word = !escaped.empty() && escaped.back() != ' ' && escaped.back() != '(';
    if (text.size() > 1 && text[0] == '-' && text[1] >= '0' && text[1] <= '9' && !follows_word) {
      escaped += "$-$";
      text.remove_prefix(1);
    }
    const auto found =
        std::ranges::find_if(commands, [&](const auto& one) { return text.starts_with(one.first); });
    if (std::string_view("&%$#_{}").find(text[0]) != std::string_view::npos) escaped += '\\';
    escaped += found != commands.end() ? found->second : text.substr(0, 1);
    text.remove_prefix(found != commands.end() ? found->first.size() : 1);
  }
  return escaped;
}

constexpr const char* fitting_macro = R"(% With graphicx, a table that is too wide shrinks to the line.
\providecommand{\finflowfit}{\ifdefined\resizebox
  \def\finflownext{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}}%
  \else\let\finflownext\mbox\fi\finflownext}
)";

constexpr std::size_t characters_in_line = 50;  // of one column of a journal

std::size_t characters_across(const Cells& cells) {
  std::size_t total = 0;
  for (std::size_t column = 0; column < cells.numeric.size(); ++column) {
    std::size_t widest = column < cells.header.size() ? cells.header[column].size() : 0;
    for (const auto& row : cells.rows)
      widest = std::max(widest, column < row.size() ? row[column].size() : 0);
    total += widest + 2;
  }
  return total;
}

struct LatexRenderer {
  const Display& display;
  std::string out{};
  bool has_macro = false;

  [[nodiscard]] std::string set(const Text& text) const {
    return escape_latex(text.printed(display, Typeface::print));
  }

  void operator()(const Page::Words& words) {
    using enum Page::Role;
    if (words.role == end_of_fold) return;
    const char* command = words.role == heading                            ? "\\section*"
                          : words.role == subheading || words.role == fold ? "\\subsection*"
                          : words.role == code                             ? "\\texttt"
                                                                           : nullptr;
    out +=
        (command != nullptr ? fmt::format("{}{{{}}}", command, set(words.text)) : set(words.text)) + "\n\n";
  }

  void operator()(const Page::Failure& failure) {
    out += fmt::format("\\textbf{{{}}} {}\n\n", set(failure.title), set(failure.text));
  }

  void operator()(const Page::Notices& notices) {
    for (const Diagnostic& item : notices.items) (*this)(Page::Failure{notices.label + ":", item});
  }

  void operator()(const Page::Table& table) {
    Cells cells = cells_of(table, display, Typeface::print);
    if (cells.rows.empty()) return;
    const auto add_row = [&](std::vector<std::string>& row) {
      for (std::string& cell : row) cell = escape_latex(cell);
      out += fmt::format("{} \\\\\n", fmt::join(row, " & "));
    };
    const bool is_wide = characters_across(cells) > characters_in_line;
    if (is_wide && !std::exchange(has_macro, true)) out += fitting_macro;
    out += is_wide ? "\\noindent\\finflowfit{%\n\\begin{tabular}{" : "\\begin{tabular}{";
    for (const bool numeric : cells.numeric) out += numeric ? 'r' : 'l';
    out += "}\n\\hline\n";
    if (!cells.header.empty()) {
      add_row(cells.header);
      out += "\\hline\n";
    }
    for (auto& row : cells.rows) add_row(row);
    out += is_wide ? "\\hline\n\\end{tabular}}\n\n" : "\\hline\n\\end{tabular}\n\n";
  }

  void operator()(const Page::Formula& formula) { out += formula.latex + "\n\n"; }

  void operator()(const std::vector<KeyFigure>& figures) { (*this)(std::vector{facts_of(figures)}); }

  void operator()(const std::vector<Facts>& groups) {
    for (const Facts& group : groups) {
      Page::Table table;
      if (!group.title.empty()) table.columns = {{group.title}};
      for (const auto& [name, value, note] : group.rows) table.rows.push_back({name, value, note});
      (*this)(table);
    }
  }

  void operator()(const std::vector<Picture>& /*drawn*/) {}
};

}  // namespace

std::string latex_text(const Page& page) {
  LatexRenderer renderer{page.display};
  render_blocks(page, ShownIn::report, renderer);
  return renderer.out;
}

}  // namespace finflow
