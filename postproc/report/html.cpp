#include "postproc/report/html.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

namespace finflow {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2329; background: #fff;
       max-width: 1000px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.6em }
h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #d5dae0 }
h3 { font-size: 1.05em; margin-top: 1.4em }
table { border-collapse: collapse; margin: .6em 0; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .2em 1.2em .2em 0; text-align: left; vertical-align: top; border-bottom: 1px solid #e8ebee }
pre { background: #f4f6f8; padding: .7em; white-space: pre-wrap }
summary { cursor: pointer; color: #0b5cad }
.scroll { overflow-x: auto }
.warning { background: #fff5dd; border-left: 4px solid #e69f00; padding: .4em .8em; margin: .4em 0 }
.figures { display: flex; flex-wrap: wrap; gap: 12px 20px; align-items: flex-start; margin: .8em 0 }
.figures svg { max-width: 100%; height: auto; break-inside: avoid }
)";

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
  if (!std::isfinite(value)) return "–";
  const double size = std::abs(value);
  if (size >= std::pow(10, digits) - 0.5 && size < 1e6) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}g}", value == 0 ? 0.0 : value, digits);
}

HtmlPage::HtmlPage(const std::string& title) : title_(title) { element("h1", title); }

void HtmlPage::element(std::string_view tag, const std::string& text) {
  body_ += fmt::format("<{0}>{1}</{0}>", tag, escape_html(text));
}

void HtmlPage::heading(const std::string& text) { element("h2", text); }
void HtmlPage::subheading(const std::string& text) { element("h3", text); }
void HtmlPage::paragraph(const std::string& text) { element("p", text); }
void HtmlPage::code(const std::string& text) { element("pre", text); }

void HtmlPage::warnings(const std::vector<std::string>& sentences) {
  for (const std::string& sentence : sentences) {
    body_ += fmt::format("<p class=\"warning\">{}</p>\n", escape_html(sentence));
  }
}

void HtmlPage::table(const std::vector<std::string>& header,
                     const std::vector<std::vector<std::string>>& rows) {
  const auto add_row = [&](std::string_view tag, const std::vector<std::string>& cells) {
    body_ += "<tr>";
    for (const std::string& cell : cells) element(tag, cell);
    body_ += "</tr>\n";
  };
  body_ += "<div class=\"scroll\"><table>\n";
  if (!header.empty()) add_row("th", header);
  for (const std::vector<std::string>& row : rows) add_row("td", row);
  body_ += "</table></div>\n";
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
      "<title>{}</title>\n<style>{}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
      escape_html(title_), page_style, body_);
}

}  // namespace finflow
