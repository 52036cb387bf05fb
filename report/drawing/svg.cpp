#include "report/drawing/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <limits>
#include "base/units/display.hpp"

namespace finflow::svg {
namespace {

constexpr int colour_bands = 20;

// Lightness rises evenly, so the bands also read in grey and to colour-blind eyes.
std::string band_colour(int band) {
  constexpr std::array<std::array<double, 3>, 5> stops{
      {{38, 30, 100}, {40, 92, 160}, {34, 152, 150}, {120, 200, 100}, {250, 232, 80}}};
  const double position = 4.0 * band / (colour_bands - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(position), std::size_t{3});
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const double share = position - static_cast<double>(below);
    colour += fmt::format("{:02x}",
                          std::lround(std::lerp(stops[below][channel], stops[below + 1][channel], share)));
  }
  return colour;
}

std::vector<double> linear_ticks(double low, double high, int wanted) {
  const double rough = (high - low) / wanted;
  if (!std::isnormal(rough) || rough < 1e-12 * std::abs(high)) return {};
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double ratio = rough / decade;
  double step = 10 * decade;
  for (const double multiple : {5, 2, 1}) step = ratio <= 1.4 * multiple ? multiple * decade : step;
  std::vector<double> ticks;
  for (auto n = std::llround(std::ceil(low / step - 1e-9)); static_cast<double>(n) <= high / step + 1e-9;
       ++n) {
    ticks.push_back(static_cast<double>(n) * step);
  }
  return ticks;
}

// Moves are relative and in tenths of a pixel, which halves the size of a field picture.
void append_path_data(std::string& data, const Polyline& pixels) {
  std::array<long, 2> pen{};
  char command = 'M';
  for (const auto& point : simplified(pixels, 0.2)) {
    const std::array<long, 2> tenths{std::lround(10 * point[0]), std::lround(10 * point[1])};
    fmt::format_to(std::back_inserter(data), "{}{} {}", command, static_cast<double>(tenths[0] - pen[0]) / 10,
                   static_cast<double>(tenths[1] - pen[1]) / 10);
    pen = tenths;
    command = 'l';
  }
}

}  // namespace

double Scale::operator()(double value) const {
  const double share =
      logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  return low_pixel + share * (high_pixel - low_pixel);
}

std::vector<double> Scale::ticks(int wanted) const {
  if (!logarithmic || high < 3 * low) return linear_ticks(low, high, wanted);
  const double decades = std::log10(high / low);
  if (!std::isfinite(decades)) return {};
  std::vector<double> multiples{1};
  if (decades < 2.7) multiples = {1, 2, 5};
  if (decades < 1.3) multiples = {1, 1.5, 2, 3, 4, 6};
  const int stride = std::max(1, static_cast<int>(std::lround(decades / wanted)));
  std::vector<double> found;
  for (auto power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high);
       power += stride) {
    for (const double multiple : multiples) {
      const double tick = multiple * std::pow(10, power);
      if (tick >= low && tick <= high) found.push_back(tick);
    }
  }
  return found;
}

std::string document(double width, double height, const std::string& title, const std::string& body,
                     const std::string& description, double millimetres) {
  const auto size = [&](double pixels) {
    return millimetres > 0 ? fmt::format("{:.1f}mm", pixels * millimetres / width)
                           : fmt::format("{:.0f}", pixels);
  };
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{2}" width="{5}" height="{6}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="system-ui, sans-serif" font-size="12" fill="#1d2329">)"
      R"(<rect width="100%" height="100%" fill="#fff"/>{3}{4}</svg>)"
      "\n",
      width, height, escape_html(title.empty() ? description : title),
      text(4, 16, "start", title, R"(font-size="14" font-weight="600")"), body, size(width), size(height));
}

std::string text(double x, double y, std::string_view anchor, const std::string& words,
                 std::string_view attributes) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" {}>{}</text>)", x, y, anchor, attributes,
                     escape_html(words));
}

std::string path(const std::vector<Polyline>& lines, const Scale& x, const Scale& y,
                 std::string_view attributes) {
  std::string data;
  for (const Polyline& line : lines) {
    Polyline pixels;
    for (const auto& point : line) {
      const std::array<double, 2> pixel{x(point[0]), y(point[1])};
      if (std::abs(pixel[0]) < 1e6 && std::abs(pixel[1]) < 1e6) {
        pixels.push_back(pixel);
      } else {
        append_path_data(data, pixels);
        pixels.clear();
      }
    }
    append_path_data(data, pixels);
  }
  return data.empty() ? "" : fmt::format("<path {} d=\"{}\"/>\n", attributes, data);
}

std::string filled_contours(const GridValues& grid, const Scale& x, const Scale& y, const Scale& colours) {
  std::string body;
  for (int band = 0; band < colour_bands; ++band) {
    const double level = band == 0 ? std::numeric_limits<double>::lowest()
                                   : std::lerp(colours.low, colours.high, 1.0 * band / colour_bands);
    body += path(contour_regions(grid, level), x, y,
                 fmt::format(R"(fill="{}" fill-rule="evenodd")", band_colour(band)));
  }
  return body;
}

std::string colour_bar(const Scale& colours, double top, const std::string& label) {
  constexpr double thickness = 10;
  const double band_width = (colours.high_pixel - colours.low_pixel) / colour_bands;
  std::string body = text(colours.low_pixel - 12, top + thickness, "end", label);
  for (int band = 0; band < colour_bands; ++band) {
    body += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" fill="{}"/>)",
                        colours.low_pixel + band * band_width, top, band_width + 0.5, thickness,
                        band_colour(band));
  }
  for (const double tick : colours.ticks(5)) {
    body += fmt::format(R"(<path d="M{:.1f} {:.1f}v3" stroke="#1d2329"/>)", colours(tick), top + thickness);
    body += text(colours(tick), top + thickness + 15, "middle", tick_label(tick));
  }
  return body;
}

Scale spanning(const std::vector<double>& values, double low_pixel, double high_pixel) {
  std::vector<double> finite = values;
  std::erase_if(finite, [](double value) { return !std::isfinite(value); });
  if (finite.empty()) return {0, 1, low_pixel, high_pixel};
  const auto [low, high] = std::ranges::minmax(finite);
  const double least_span = low == 0 && high == 0 ? 1 : 1e-4 * std::max(std::abs(low), std::abs(high));
  const double widening = std::max(0.0, least_span - (high - low)) / 2;
  return {low - widening, high + widening, low_pixel, high_pixel};
}

std::string tick_label(double value) { return Display().figure(value, Shown::number, 6); }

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

}  // namespace finflow::svg
