#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace finflow {

// Safe as the text of an HTML or SVG element, and within a quoted attribute.
std::string escape_html(std::string_view text);

// A number for a reader: `digits` significant ones, no exponent below a million, a dash if not finite.
std::string readable_number(double value, int digits = 4);

// One self-contained page, with no scripts and no links out. Every argument but an SVG is plain text.
class HtmlPage {
 public:
  explicit HtmlPage(const std::string& title);

  void heading(const std::string& text);
  void subheading(const std::string& text);
  void paragraph(const std::string& text);
  void warnings(const std::vector<std::string>& sentences);
  void code(const std::string& text);
  void table(const std::vector<std::string>& header, const std::vector<std::vector<std::string>>& rows);

  // Side by side, as far as they fit.
  void figures(const std::vector<std::string>& svgs);

  // What is added between these two shows only once the reader opens it.
  void begin_folded(const std::string& summary);
  void end_folded();

  [[nodiscard]] std::string text() const;

 private:
  void element(std::string_view tag, const std::string& text);

  std::string title_;
  std::string body_;
};

}  // namespace finflow
