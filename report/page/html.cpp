#include "report/page/html.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/version.hpp"

namespace finflow {
namespace {

constexpr std::string_view page_style = R"(
* { box-sizing: border-box }
html { font: 15px/1.45 "Helvetica Neue", Helvetica, Arial, sans-serif; color: #1d2329; background: #fff;
       print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { max-width: 1032px; margin: 2rem auto; padding: 0 16px; overflow-wrap: anywhere }
header { border-bottom: 3px solid #14507d; padding-bottom: .7rem; margin-bottom: 1.2rem }
header p { margin: 0; color: #505a64 }
header .kind { color: #14507d; font-size: .8rem; font-weight: 700; letter-spacing: .08em;
               text-transform: uppercase }
h1 { font-size: 1.9rem; line-height: 1.2; margin: .15rem 0 .25rem }
h2 { font-size: 1.25rem; color: #14507d; margin: 2rem 0 .6rem; border-bottom: 1px solid #d5dae0 }
h3 { font-size: 1rem; margin: 1.2rem 0 .3rem }
h2, h3, summary, h2 + p, h3 + p { break-after: avoid }
p { margin: .6rem 0 }
.note, footer { font-size: .87rem; color: #505a64 }
footer { margin-top: 2rem; padding-top: .4rem; border-top: 1px solid #d5dae0; break-before: avoid }
.keys { display: grid; grid-template-columns: repeat(auto-fit, minmax(10rem, 1fr)); gap: .7rem; margin: 1rem 0 }
.keys > div { background: #eff4f8; border-radius: 4px; padding: .65rem .8rem }
.keys p { margin: 0 }
.keys strong { font-size: 1.7rem; line-height: 1.25; color: #14507d }
.keys span { white-space: nowrap }
.warnings, .failure { background: #fff6e0; border-left: 4px solid #e69f00; padding: .5rem .9rem; margin: 1rem 0 }
.failure { background: #fdecea; border-color: #b2182b }
.warnings ul { margin: .2rem 0 0; padding-left: 1.1rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .22rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #e3e7eb }
th { vertical-align: bottom; border-color: #7a828a; font-size: .9rem }
tr > :first-child { padding-left: 0 }
tr > :last-child { padding-right: 0 }
.number { text-align: right }
td.number, td.word { white-space: nowrap }
td.prose { min-width: 15rem }
.scroll { overflow-x: auto; margin: .8rem 0; background: linear-gradient(#fff, #fff) right / 20px 100% no-repeat local,
          linear-gradient(to left, #0004, #0000) right / 14px 100% no-repeat }
.facts { columns: 19rem; column-gap: 2.2rem; margin-top: 1rem }
.facts section { break-inside: avoid; padding-bottom: 1rem }
.facts h3 { margin: 0; color: #14507d; border-bottom: 1px solid #7a828a }
.facts table { width: 100%; font-size: .93rem }
.facts td + td { text-align: right }
.facts td.long { overflow-wrap: anywhere }
pre { background: #f4f6f8; padding: .7rem; white-space: pre-wrap }
details { margin: .5rem 0 }
summary { cursor: pointer; color: #14507d }
.figures { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem 20px; margin: .8rem 0 }
.figures > *, tr, .keys { break-inside: avoid }
.figures > * { min-width: 0 }
svg { display: block; max-width: 100%; height: auto; font-family: inherit }
figure { margin: 0 }
figcaption { font-weight: 700; font-size: .93rem; margin-bottom: .3rem }
.wide { grid-column: 1 / -1 }
.ticks { font-size: 24px }
.wide .ticks { font-size: 13px }
@media screen and (max-width: 640px) {
  body { margin: 1rem auto }
  h1 { font-size: 1.5rem }
  .figures { grid-template-columns: 1fr }
  .figures > svg { font-size: 14px }
  .ticks, .wide .ticks { font-size: 30px }
}
@page { margin: 14mm }
@media print {
  html { font-size: 9pt }
  body { max-width: none; margin: 0; padding: 0 }
  .scroll { overflow: visible; background: none }
  figure svg + svg { width: 250px }
  .scroll table { font-size: .9rem }
  td.prose { min-width: 0 }
  .facts { columns: 3 17rem; column-gap: 1.6rem }
  .figures > svg { font-size: 14px }
  .ticks { font-size: 28px }
  .wide .ticks { font-size: 15px }
  details::details-content { content-visibility: visible }
  summary { list-style: none; font-weight: 700 }
}
)";

constexpr const char* no_value = "–";

// How each cell of a column is set: as a number, as a word that is never broken, or as prose.
std::string_view column_style(const std::vector<std::vector<std::string>>& rows, std::size_t column) {
  constexpr std::size_t longest_word = 28;
  std::string_view style = "number";
  for (const std::vector<std::string>& row : rows) {
    if (column >= row.size() || row[column].empty() || row[column] == no_value) continue;
    if (row[column].size() > longest_word) return "prose";
    if (row[column].find_first_of("0123456789+-") != 0) style = "word";
  }
  return style;
}

}  // namespace

std::string escape_html(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("&<>\"'").find(c) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return escaped;
}

std::string readable_number(double value, int digits) {
  if (!std::isfinite(value)) return no_value;
  const double size = std::abs(value);
  if (size >= std::pow(10, digits) - 0.5 && size < 1e6) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}g}", value == 0 ? 0.0 : value, digits);
}

std::string printed_unit(const Display& display, Shown as) {
  std::string unit = display.unit(as);
  for (const auto& [plain, printed] : {std::pair{"H2O", " H₂O"}, {"2", "²"}, {"3", "³"}, {"F", "°F"}}) {
    if (const std::size_t at = unit.find(plain); at != std::string::npos)
      unit.replace(at, std::string_view(plain).size(), printed);
  }
  return unit == "C" ? "°C" : unit;
}

std::string printed_value(const Display& display, double si, Shown as, int digits) {
  if (!std::isfinite(si)) return no_value;
  return display.figure(si, as, digits) + (as == Shown::number ? "" : " " + printed_unit(display, as));
}

std::string result_figure(const Display& display, double si, Shown as) {
  const double value = display.number(si, as);
  if (as == Shown::temperature || std::abs(value) >= 999.95) return display.figure(si, as);
  return fmt::format("{:#.4g}", value);
}

std::string printed_label(const Display& display, const std::string& name, Shown as) {
  return as == Shown::number ? name : fmt::format("{} [{}]", name, printed_unit(display, as));
}

std::string spoken_name(std::string key) {
  std::ranges::replace(key, '_', ' ');
  if (!key.empty() && key[0] >= 'a' && key[0] <= 'z') key[0] = static_cast<char>(key[0] - 'a' + 'A');
  return key;
}

KeyFigure key_figure(const Display& display, std::string name, double si, Shown as, double error,
                     std::string note) {
  return {std::move(name), result_figure(display, si, as), printed_unit(display, as),
          std::isfinite(error)
              ? fmt::format("± {} ({:.1f} %)", display.figure(error, as, 2), 100 * error / std::abs(si))
              : "",
          std::move(note)};
}

HtmlPage::HtmlPage(const std::string& kind, const std::string& title, const std::string& subtitle)
    : title_(kind + ": " + title), body_("<header>") {
  element("p", kind, "kind");
  element("h1", title);
  if (!subtitle.empty()) element("p", subtitle);
  body_ += "</header>\n";
}

void HtmlPage::element(std::string_view tag, const std::string& text, std::string_view style) {
  body_ += fmt::format("<{0}{1}>{2}</{0}>", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style),
                       escape_html(text));
}

void HtmlPage::heading(const std::string& text) { element("h2", text); }
void HtmlPage::subheading(const std::string& text) { element("h3", text); }
void HtmlPage::paragraph(const std::string& text) { element("p", text); }
void HtmlPage::note(const std::string& text) { element("p", text, "note"); }
void HtmlPage::code(const std::string& text) { element("pre", text); }

void HtmlPage::key_figures(const std::vector<KeyFigure>& figures) {
  body_ += "<div class=\"keys\">\n";
  for (const KeyFigure& figure : figures) {
    body_ += fmt::format("<div><p>{}</p><p><strong>{}</strong> <span>{}</span></p>", escape_html(figure.name),
                         escape_html(figure.value), escape_html(figure.unit));
    if (!figure.error.empty()) element("p", figure.error);
    if (!figure.note.empty()) note(figure.note);
    body_ += "</div>\n";
  }
  body_ += "</div>\n";
}

void HtmlPage::warnings(const std::vector<std::string>& sentences, const Display& display) {
  if (sentences.empty()) return;
  body_ += fmt::format("<div class=\"warnings\"><strong>Warning{}</strong><ul>\n",
                       sentences.size() > 1 ? "s" : "");
  for (const std::string& sentence : sentences) element("li", display.restated(sentence));
  body_ += "</ul></div>\n";
}

void HtmlPage::failure(const std::string& title, const std::string& text) {
  body_ +=
      fmt::format("<p class=\"failure\"><strong>{}</strong> {}</p>\n", escape_html(title), escape_html(text));
}

void HtmlPage::table(const std::vector<std::string>& header,
                     const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::string_view> styles;
  const auto add_row = [&](std::string_view tag, const std::vector<std::string>& cells) {
    while (styles.size() < cells.size()) styles.push_back(column_style(rows, styles.size()));
    body_ += "<tr>";
    for (std::size_t c = 0; c < cells.size(); ++c) element(tag, cells[c], styles[c]);
    body_ += "</tr>\n";
  };
  body_ += "<div class=\"scroll\"><table><thead>\n";
  if (!header.empty()) add_row("th", header);
  body_ += "</thead>\n";
  for (const std::vector<std::string>& row : rows) add_row("td", row);
  body_ += "</table></div>\n";
}

void HtmlPage::facts(const std::vector<Facts>& groups) {
  constexpr std::size_t longest_unbroken = 22;
  body_ += "<div class=\"facts\">\n";
  for (const Facts& group : groups) {
    if (group.rows.empty()) continue;
    body_ += "<section>";
    subheading(group.title);
    body_ += "<table>\n";
    for (const auto& [name, value] : group.rows) {
      body_ += "<tr>";
      element("td", name);
      element("td", value, value.size() > longest_unbroken ? "long" : "word");
      body_ += "</tr>\n";
    }
    body_ += "</table></section>\n";
  }
  body_ += "</div>\n";
}

void HtmlPage::pictures(const std::vector<Picture>& drawn) {
  std::vector<std::string> framed;
  for (const Picture& picture : drawn) {
    framed.push_back(fmt::format("<figure{}><figcaption>{}</figcaption>{}{}</figure>\n",
                                 picture.wide ? " class=\"wide\"" : "", escape_html(picture.caption),
                                 picture.drawing, picture.key));
  }
  figures(framed);
}

void HtmlPage::figures(const std::vector<std::string>& svgs) {
  body_ += fmt::format("<div class=\"figures\">\n{}</div>\n", fmt::join(svgs, ""));
}

void HtmlPage::begin_folded(const std::string& summary) {
  body_ += "<details>";
  element("summary", summary);
}

void HtmlPage::end_folded() { body_ += "</details>\n"; }

std::string HtmlPage::text() const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "<title>{}</title>\n<style>{}</style>\n</head>\n<body>\n{}<footer>Calculated by finflow "
      "{}</footer>\n</body>\n</html>\n",
      escape_html(title_), page_style, body_, program_version());
}

}  // namespace finflow
