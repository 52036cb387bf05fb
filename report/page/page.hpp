// The one model of everything that is written for a reader. Numbers stay in SI until it is rendered.
#pragma once

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include "report/text/text.hpp"

namespace finflow {

// One of the few figures that open a page.
struct KeyFigure {
  std::string name;
  Measure value;
  double error = NAN;  // absolute
  Text note{};
};

struct Fact {
  Fact(std::string its_name, Text its_value, Text its_note = {})
      : name(std::move(its_name)), value(std::move(its_value)), note(std::move(its_note)) {}

  std::string name;
  Text value;
  Text note;
};

// A short list of names and values.
struct Facts {
  std::string title{};
  std::vector<Fact> rows{};
};

// A cell that is a lone number takes its column's quantity and format, and the unit stands in the header.
struct Column {
  std::string name;
  Shown as = Shown::number;
  std::string format{};  // as in a placeholder
};

using Row = std::vector<Text>;

// A drawing with its caption and its colour key as parts of the page, so that they stay legible on a phone.
struct Picture {
  std::string caption;  // empty for a chart, which has its own title
  std::string drawing;  // SVG
  std::string key{};    // SVG
  bool wide = false;    // takes the whole width of the page, and not half
  std::string name{};
  std::string in_print{};  // SVG, for a file of that name
};

// A command has one page. The terminal shows the short form, and HTML and LaTeX the long one.
enum class ShownIn { both, summary, report };

class Page {
 public:
  enum class Role { heading, subheading, paragraph, note, code, fold, end_of_fold };
  struct Words {
    Role role;
    Text text;
  };
  struct Failure {
    Text title;
    Text text;
  };
  struct Notices {
    std::string label;  // "Warning"
    Diagnostics items;
  };
  struct Table {
    std::vector<Column> columns;
    std::vector<Row> rows;
  };
  struct Formula {
    std::string plain;
    std::string latex;  // display mathematics, with its environment
  };
  using Content = std::variant<Words, Failure, Notices, Table, Formula, std::vector<KeyFigure>,
                               std::vector<Facts>, std::vector<Picture>>;
  struct Block {
    ShownIn shown_in;
    Content content;
  };

  // `kind` stands above the title of a report, as in "Data sheet". The terminal shows none of the three.
  explicit Page(Display units, std::string its_kind = "", std::string its_title = "", Text its_subtitle = {});

  // Holds for what is added from here on.
  Page& in(ShownIn forms);

  void heading(const Text& text) { add(Words{Role::heading, text}); }
  void subheading(const Text& text) { add(Words{Role::subheading, text}); }
  void paragraph(const Text& text) { add(Words{Role::paragraph, text}); }
  void note(const Text& text) { add(Words{Role::note, text}); }  // in small print
  void code(const Text& text) { add(Words{Role::code, text}); }
  void formula(const std::string& plain, const std::string& latex) { add(Formula{plain, latex}); }
  void failure(const Text& its_title, const Text& text = {}) { add(Failure{its_title, text}); }
  void notices(const std::string& label, const Diagnostics& items);
  void warnings(const Diagnostics& items) { notices("Warning", items); }
  void key_figures(const std::vector<KeyFigure>& figures) { add(figures); }
  void table(const std::vector<Column>& columns, const std::vector<Row>& rows) { add(Table{columns, rows}); }

  // These three stand side by side in HTML, as far as they fit. Only HTML shows drawings.
  void facts(const std::vector<Facts>& groups) { add(groups); }
  void pictures(const std::vector<Picture>& drawn) { add(drawn); }
  void charts(const std::vector<std::string>& svgs);

  // In HTML, what is added between these two shows only once the reader opens it, and in print.
  void begin_folded(const Text& summary) { add(Words{Role::fold, summary}); }
  void end_folded() { add(Words{Role::end_of_fold, {}}); }

  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }

  Display display;
  std::string kind;
  std::string title;
  Text subtitle;

 private:
  void add(Content content);

  ShownIn shown_in_ = ShownIn::both;
  std::vector<Block> blocks_;
};

std::string terminal_text(const Page& page);

// One self-contained file, with no scripts and no links out.
std::string html_text(const Page& page);

// A fragment to \input, which needs amsmath. Mathematics between \( and \) in a text is left as it is.
std::string latex_text(const Page& page);

// "Fin pitch" for "fin_pitch".
std::string spoken_name(std::string key);

// A row for each entry that has a value. Its name is a JSON key, whose suffix gives the quantity of a plain
// number.
Facts facts_of(const std::string& title, const Record& record);

}  // namespace finflow
