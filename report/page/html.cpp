#include <fmt/format.h>

#include <algorithm>

#include "base/version.hpp"
#include "report/drawing/svg.hpp"
#include "report/page/cells.hpp"

namespace finflow {
namespace {

constexpr std::string_view page_style =
#include "style.inc"
    ;

std::string element(std::string_view tag, const std::string& text, std::string_view style = "") {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style),
                     svg::escape_html(text));
}

struct HtmlRenderer {
  const Display& display;
  std::string out{};

  [[nodiscard]] std::string set(const Text& text) const { return text.printed(display, Typeface::print); }

  void operator()(const Page::Words& words) {
    using enum Page::Role;
    const Page::Role role = words.role;
    if (role == fold) out += "<details>";
    const char* tag = role == heading      ? "h2"
                      : role == subheading ? "h3"
                      : role == code       ? "pre"
                      : role == fold       ? "summary"
                                           : "p";
    out += role == end_of_fold ? "</details>\n" : element(tag, set(words.text), role == note ? "note" : "");
  }

  void operator()(const Page::Failure& failure) {
    out += fmt::format("<p class=\"failure\">{} {}</p>\n", element("strong", set(failure.title)),
                       svg::escape_html(set(failure.text)));
  }

  void operator()(const Page::Notices& notices) {
    const bool plural = notices.items.size() > 1 && notices.label != "Advice";
    out += "<div class=\"warnings\">" + element("strong", notices.label + (plural ? "s" : "")) + "<ul>\n";
    for (const Diagnostic& item : notices.items) out += element("li", set(item));
    out += "</ul></div>\n";
  }

  void operator()(const Page::Table& table) {
    constexpr std::size_t longest_unbroken = 28;
    const Cells cells = cells_of(table, display, Typeface::print);
    std::vector<std::string_view> styles;
    for (std::size_t c = 0; c < cells.numeric.size(); ++c) {
      const auto is_long = [&](const auto& row) {
        return c < row.size() && row[c].size() > longest_unbroken;
      };
      styles.emplace_back(std::ranges::any_of(cells.rows, is_long) ? "prose"
                          : cells.numeric[c]                       ? "number"
                                                                   : "word");
    }
    const auto add_row = [&](std::string_view tag, const std::vector<std::string>& row) {
      out += "<tr>";
      for (std::size_t c = 0; c < row.size(); ++c) out += element(tag, row[c], styles[c]);
      out += "</tr>\n";
    };
    out += "<div class=\"scroll\"><table><thead>\n";
    if (!cells.header.empty()) add_row("th", cells.header);
    out += "</thead>\n";
    for (const auto& row : cells.rows) add_row("td", row);
    out += "</table></div>\n";
  }

  void operator()(const Page::Formula& formula) { out += element("pre", formula.plain); }

  void operator()(const std::vector<KeyFigure>& figures) {
    out += "<div class=\"keys\">\n";
    for (const auto& [name, value, error, note] : figures) {
      out += fmt::format("<div>{}<p>{} {}</p>", element("p", name),
                         element("strong", set({value.as == Shown::percent ? "{:.1f!}" : "{:#!}", value})),
                         element("span", printed_unit(display, value.as)));
      if (std::isfinite(error)) {
        out += element("p", set({"± {:2!} ({:.1f})", Measure{error, value.as},
                                 Measure{error / std::abs(value.si), Shown::percent}}));
      }
      if (!set(note).empty()) out += element("p", set(note), "note");
      out += "</div>\n";
    }
    out += "</div>\n";
  }

  void operator()(const std::vector<Facts>& groups) {
    constexpr std::size_t longest_unbroken = 22;
    out += "<div class=\"facts\">\n";
    for (const Facts& group : groups) {
      if (group.rows.empty()) continue;
      out += "<section>" + (group.title.empty() ? "" : element("h3", group.title)) + "<table>\n";
      for (const auto& [name, value, note] : group.rows) {
        out += fmt::format("<tr><td>{}{}</td>{}</tr>\n", svg::escape_html(name),
                           set(note).empty() ? "" : element("span", set(note), "note"),
                           element("td", set(value), set(value).size() > longest_unbroken ? "long" : "word"));
      }
      out += "</table></section>\n";
    }
    out += "</div>\n";
  }

  void operator()(const std::vector<Picture>& drawn) {
    out += "<div class=\"figures\">\n";
    for (const auto& [caption, drawing, key, wide, name, in_print] : drawn) {
      out += caption.empty() ? drawing
                             : fmt::format("<figure{}>{}{}{}</figure>\n", wide ? " class=\"wide\"" : "",
                                           element("figcaption", caption), drawing, key);
    }
    out += "</div>\n";
  }
};

}  // namespace

std::string html_text(const Page& page) {
  HtmlRenderer body{page.display};
  const std::string subtitle = body.set(page.subtitle);
  render_blocks(page, ShownIn::report, body);
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "{}\n<style>\n{}</style>\n</head>\n<body>\n<header>{}{}{}</header>\n{}"
      "<footer>Calculated by finflow {}</footer>\n</body>\n</html>\n",
      element("title", page.kind + ": " + page.title), page_style, element("p", page.kind, "kind"),
      element("h1", page.title), subtitle.empty() ? "" : element("p", subtitle), body.out, program_version());
}

}  // namespace finflow
