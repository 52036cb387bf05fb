// The drawing primitives behind the charts and the field pictures. Coordinates are pixels, y downwards.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "postproc/output/contours.hpp"

namespace finflow::svg {

// From data to pixels along one axis.
struct Scale {
  double low = 0;
  double high = 1;
  double low_pixel = 0;
  double high_pixel = 1;
  bool logarithmic = false;

  // Not finite for a value that the axis cannot show.
  [[nodiscard]] double operator()(double value) const;

  // Round values within the range, about `wanted` of them.
  [[nodiscard]] std::vector<double> ticks(int wanted) const;
};

// The title is drawn. Without one, `description` names the drawing for a screen reader. A width in
// millimetres scales it to that.
std::string document(double width, double height, const std::string& title, const std::string& body,
                     const std::string& description = "", double millimetres = 0);

// `anchor` is start, middle or end. The text is escaped, the attributes are not.
std::string text(double x, double y, std::string_view anchor, const std::string& words,
                 std::string_view attributes = "");

// The lines, broken where a point cannot be shown, as one <path>.
std::string path(const std::vector<Polyline>& lines, const Scale& x, const Scale& y,
                 std::string_view attributes);

// Bands of colour between the ends of `colours`, from dark blue to yellow.
std::string filled_contours(const GridValues& grid, const Scale& x, const Scale& y, const Scale& colours);

// The key to filled_contours(), lying along the pixels of `colours` with its top at `top`.
std::string colour_bar(const Scale& colours, double top, const std::string& label);

// A linear scale over the finite values.
Scale spanning(const std::vector<double>& values, double low_pixel, double high_pixel);

std::string tick_label(double value);

// Safe as the text of an HTML or SVG element, and within a quoted attribute.
std::string escape_html(std::string_view text);

}  // namespace finflow::svg
