#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/units/display.hpp"

namespace finflow {

// Safe as the text of an HTML or SVG element, and within a quoted attribute.
std::string escape_html(std::string_view text);

// A number for a reader: `digits` significant ones, no exponent below a million, a dash if not finite.
std::string readable_number(double value, int digits = 4);

// As print has it: "W/(m² K)", "°F".
std::string printed_unit(const Display& display, Shown as);

// "12.5 °C", or a dash if the value is not finite.
std::string printed_value(const Display& display, double si, Shown as, int digits = 4);

// Four significant digits with their trailing zeros, and no unit.
std::string result_figure(const Display& display, double si, Shown as);

// "heat rate [Btu/h]", for an axis or a column.
std::string printed_label(const Display& display, const std::string& name, Shown as);

// "Fin pitch" for "fin_pitch".
std::string spoken_name(std::string key);

// One of the few figures that open a page.
struct KeyFigure {
  std::string name;
  std::string value;
  std::string unit{};
  std::string error{};  // "± 0.2 (1.0 %)"
  std::string note{};
};

// `error` is absolute, and NaN if there is none.
KeyFigure key_figure(const Display& display, std::string name, double si, Shown as, double error,
                     std::string note = "");

// A short titled list of names and values.
struct Facts {
  std::string title;
  std::vector<std::pair<std::string, std::string>> rows{};
};

// A drawing with its caption and its colour key as parts of the page, so that they stay legible on a phone.
struct Picture {
  std::string caption;
  std::string drawing;  // SVG
  std::string key;      // SVG
  bool wide = false;    // takes the whole width of the page, and not half
};

// One self-contained page, with no scripts and no links out. Every argument but an SVG is plain text.
class HtmlPage {
 public:
  // `kind` stands above the title, as in "Data sheet".
  HtmlPage(const std::string& kind, const std::string& title, const std::string& subtitle = "");

  void heading(const std::string& text);
  void subheading(const std::string& text);
  void paragraph(const std::string& text);
  void note(const std::string& text);  // in small print
  void key_figures(const std::vector<KeyFigure>& figures);
  void warnings(const std::vector<std::string>& sentences, const Display& display = {});
  void failure(const std::string& title, const std::string& text);
  void code(const std::string& text);
  // A column of numbers is set to the right.
  void table(const std::vector<std::string>& header, const std::vector<std::vector<std::string>>& rows);

  // These three stand side by side, as far as they fit.
  void facts(const std::vector<Facts>& groups);
  void figures(const std::vector<std::string>& svgs);
  void pictures(const std::vector<Picture>& drawn);

  // What is added between these two shows only once the reader opens it, and in print.
  void begin_folded(const std::string& summary);
  void end_folded();

  [[nodiscard]] std::string text() const;

 private:
  void element(std::string_view tag, const std::string& text, std::string_view style = "");

  std::string title_;
  std::string body_;
};

}  // namespace finflow
