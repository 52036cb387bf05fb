#include "report/run/pictures.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mesh/cad/cad_fin.hpp"
#include "mesh/cad/fin_plan.hpp"
#include "mesh/cad/section.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow {
namespace {

constexpr double drawing_width = 1000;  // [px]
constexpr const char* cut_style = R"(fill="none" stroke="#d1495b" stroke-dasharray="6 4")";
constexpr double drawing_left = 56;
constexpr double drawing_right = drawing_width - 24;

mesh::Interval height_span(const std::vector<Polyline>& outlines) {
  mesh::Interval span{INFINITY, -INFINITY};
  for (const Polyline& outline : outlines) {
    for (const auto& point : outline) span = {std::min(span.begin, point[1]), std::max(span.end, point[1])};
  }
  return outlines.empty() ? mesh::Interval{} : span;
}

std::vector<double> centres_of(const mesh::GridLines& lines) {
  std::vector<double> centres(lines.cells());
  for (int n = 0; n < lines.cells(); ++n) centres[n] = lines.centre(n);
  return centres;
}

std::string frame_attributes(const svg::Scale& x, const svg::Scale& y) {
  return fmt::format(R"(x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", x.low_pixel, y.high_pixel,
                     x.high_pixel - x.low_pixel, y.low_pixel - y.high_pixel);
}

// The views, one below the other and each to scale.
class FinDrawing {
 public:
  FinDrawing(const mesh::SurfaceDimensions& surface, const mesh::Triangles& fin)
      : surface_(surface),
        fin_(fin),
        depth_(mesh::core_extent(surface)),
        width_{0, surface.transverse_pitch / (mesh::spans_pitch(surface) ? 1 : 2)},
        plan_(fin, mesh::even_lines(depth_, 700), mesh::even_lines(width_, 200)) {}

  std::string document() {
    if (surface_.cad && !surface_.cad->is_as_typed) add_whole_file(*surface_.cad);
    const std::vector<int> rows = section_rows();
    const double x = plan_.place(section_column(rows[0]), rows[0])[mesh::X];
    std::vector<Polyline> cuts{{{x, 0}, {x, width_.end}}};
    for (const int row : rows)
      cuts.push_back(
          {{depth_.begin, plan_.place(0, row)[mesh::Y]}, {depth_.end, plan_.place(0, row)[mesh::Y]}});
    add_plan(cuts);
    for (const int row : rows) {
      const double y = plan_.place(0, row)[mesh::Y];
      add_section(mesh::Y, y,
                  fmt::format("Along the flow at y = {}: x to the right, z upwards",
                              Display().text(y, Shown::small_length)));
    }
    add_section(mesh::X, x,
                fmt::format("Across the flow at x = {}: y to the right, z upwards",
                            Display().text(x, Shown::small_length)));
    return svg::document(
        drawing_width, top_,
        fmt::format("The fin as it is simulated: {} triangles, {} thick. Lengths are in mm.", fin_.size(),
                    Display().text(surface_.fin_thickness, Shown::small_length)),
        body_);
  }

 private:
  [[nodiscard]] double top_height(int i, int j) const {
    return plan_.chords(i, j).empty() ? NAN : plan_.chords(i, j).back().end;
  }

  // Staggered rows have their features in turn in either half of the strip, so each half gets a section.
  [[nodiscard]] std::vector<int> section_rows() const {
    const int best = mesh::most_formed_row(plan_, surface_);
    const std::vector<double> travel = mesh::formed_travel(plan_, surface_, mesh::X);
    const int half = static_cast<int>(travel.size()) / (mesh::spans_pitch(surface_) ? 4 : 2);
    const int first = (best / half ^ 1) * half;
    const int other =
        first + mesh::most_formed_line(std::span(travel).subspan(first, half), surface_.fin_thickness);
    const bool is_needed =
        mesh::has_offset_rows(surface_) && travel[other] > travel[best] / 4 + surface_.fin_thickness;
    return is_needed ? std::vector{best, other} : std::vector{best};
  }

  // Through the middle of the feature that stands out most in a section along the flow.
  [[nodiscard]] int section_column(int row) const {
    std::vector<double> heights(plan_.lines(mesh::X).cells(), NAN);
    std::vector<double> known;
    for (int i = 0; i < std::ssize(heights); ++i) {
      if (mesh::tube_distance(surface_, plan_.place(i, row)) > surface_.fin_thickness)
        heights[i] = top_height(i, row);
      if (!std::isnan(heights[i])) known.push_back(heights[i]);
    }
    std::ranges::sort(known);
    for (double& height : heights)
      height = std::isnan(height) ? -surface_.fin_thickness : std::abs(height - known[known.size() / 2]);
    return mesh::most_formed_line(heights, surface_.fin_thickness);
  }

  void add_whole_file(const mesh::CadFin& cad) {
    const auto& [along, across] = cad.outline;
    const int columns =
        static_cast<int>(std::clamp(250 * std::sqrt(across.length() / along.length()), 50.0, 900.0));
    const auto round_edges = [](const mesh::Interval& span, int cells) {
      const double margin = span.length() / cells;
      return mesh::even_lines({span.begin - margin, span.end + margin}, cells + 2);
    };
    const mesh::FinPlan whole(mesh::one_whole_fin(cad, surface_), round_edges(along, 62'500 / columns),
                              round_edges(across, columns));
    GridValues metal{centres_of(whole.lines(mesh::Y)), centres_of(whole.lines(mesh::X)), {}};
    for (int i = 0; i < std::ssize(metal.y); ++i) {
      for (int j = 0; j < std::ssize(metal.x); ++j)
        metal.values.push_back(whole.chords(i, j).empty() ? -1 : 1);
    }
    const auto [y, x] = begin_view(
        "The whole file: the air flows upwards. The tubes found are marked, and the part taken is dashed",
        across, along);
    body_ += svg::path(contour_regions(metal, 0), y, x, R"(fill="#9db4cc" fill-rule="evenodd")");
    for (const mesh::PlanePoint& centre : cad.tubes)
      body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}m-4 0h8m-4 -4v8" stroke="#1d2329"/>)",
                           y(centre[mesh::Y]), x(centre[mesh::X]));
    if (surface_.find("fin_diameter")) return;
    std::vector<Polyline> sides;
    for (const double side : {cad.strip.begin, cad.strip.end}) {
      const double shown = std::clamp(side, across.begin, across.end);
      sides.push_back({{shown, along.begin}, {shown, along.end}});
    }
    body_ += svg::path(sides, y, x, cut_style);
  }

  // Starts a view of these ranges, and gives its scales.
  std::array<svg::Scale, 2> begin_view(const std::string& title, const mesh::Interval& along,
                                       const mesh::Interval& up) {
    const double length = along.length();
    constexpr double tallest = 330;
    const double pixels = std::min((drawing_right - drawing_left) / length, tallest / up.length());
    body_ += svg::text(drawing_left, top_ + 14, "start", title);
    top_ += 34 + pixels * up.length();
    const svg::Scale x{along.begin, along.end, drawing_left, drawing_left + pixels * length};
    const svg::Scale y{up.begin, up.end, top_, top_ - pixels * up.length()};
    for (const double tick : x.ticks(std::clamp(static_cast<int>(pixels * length / 60), 1, 8))) {
      body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}v4" stroke="#1d2329"/>)", x(tick), top_) +
               svg::text(x(tick), top_ + 16, "middle", svg::tick_label(1e3 * tick));
    }
    for (const double tick : y.ticks(std::clamp(static_cast<int>(pixels * up.length() / 40), 1, 5))) {
      body_ += fmt::format(R"(<path d="M{} {:.1f}h-4" stroke="#1d2329"/>)", drawing_left, y(tick)) +
               svg::text(drawing_left - 7, y(tick) + 4, "end", svg::tick_label(1e3 * tick));
    }
    body_ += fmt::format(R"(<rect {} fill="none" stroke="#c9ced3"/>)", frame_attributes(x, y));
    top_ += 28;
    return {x, y};
  }

  // `place` gives the point in the plan for a point in the view.
  template <typename Place>
  void add_tubes(const svg::Scale& x, const svg::Scale& y, int layers, const Place& place) {
    GridValues inside{mesh::even_lines({x.low, x.high}, 700).faces(),
                      mesh::even_lines({y.low, y.high}, layers).faces(),
                      {}};
    for (const double up : inside.y) {
      for (const double along : inside.x)
        inside.values.push_back(-mesh::tube_distance(surface_, place(along, up)));
    }
    body_ += svg::path(contour_regions(inside, 0), x, y, R"(fill="#c9ced3" fill-rule="evenodd")");
  }

  void add_plan(const std::vector<Polyline>& cuts) {
    GridValues heights{centres_of(plan_.lines(mesh::X)), centres_of(plan_.lines(mesh::Y)), {}};
    std::vector<double> shown;
    plan_.for_each_line([&](int i, int j) {
      heights.values.push_back(1e3 * top_height(i, j));
      if (mesh::tube_distance(surface_, plan_.place(i, j)) > 0) shown.push_back(heights.values.back());
    });
    const svg::Scale colours = svg::spanning(shown, 680, drawing_right);
    body_ += svg::colour_bar(colours, top_ + 2, "z of its top");
    const auto [x, y] =
        begin_view("From above: x, the flow, to the right and y upwards. Tubes are grey, and openings white",
                   depth_, width_);
    body_ += svg::filled_contours(heights, x, y, colours);
    add_tubes(x, y, 100, [](double along, double up) { return mesh::PlanePoint{along, up}; });
    body_ += svg::path(cuts, x, y, cut_style);
  }

  void add_section(mesh::Axis axis, double position, const std::string& title) {
    const std::vector<Polyline> outlines = mesh::section_outlines(fin_, axis, position);
    const mesh::Interval span = height_span(outlines);
    const double margin = 1.3 * surface_.fin_pitch;
    const auto [x, z] =
        begin_view(title + ". The neighbouring fins are lighter", axis == mesh::Y ? depth_ : width_,
                   {span.begin - margin, span.end + margin});
    const std::string id = fmt::format("section-{:.0f}", top_);
    body_ += repeated_section(outlines, mesh::fin_period(surface_), x, z, id, "#9db4cc");
    body_ +=
        fmt::format(R"svg(<g clip-path="url(#{}-frame)"><use href="#{}" fill="#1d2329"/></g>)svg", id, id);
    add_tubes(x, z, 1, [&](double along, double /*up*/) {
      return axis == mesh::Y ? mesh::PlanePoint{along, position} : mesh::PlanePoint{position, along};
    });
  }

  const mesh::SurfaceDimensions& surface_;
  const mesh::Triangles& fin_;
  mesh::Interval depth_;
  mesh::Interval width_;
  mesh::FinPlan plan_;
  std::string body_;
  double top_ = 28;
};

}  // namespace

std::string repeated_section(const std::vector<Polyline>& outlines, double pitch, const svg::Scale& x,
                             const svg::Scale& z, const std::string& id, const std::string& colour) {
  if (outlines.empty()) return "";
  const mesh::Interval span = height_span(outlines);
  std::string images;
  for (long n = std::lround(std::ceil((z.low - span.end) / pitch)); span.begin + n * pitch < z.high; ++n)
    images += fmt::format(R"(<use href="#{}" y="{:.2f}"/>)", id, z(n * pitch) - z(0));
  return fmt::format(R"svg(<defs>{1}<clipPath id="{0}-frame"><rect {2}/></clipPath></defs>)svg"
                     R"svg(<g clip-path="url(#{0}-frame)" fill="{3}">{4}</g>)svg",
                     id, svg::path(outlines, x, z, fmt::format(R"(id="{}")", id)), frame_attributes(x, z),
                     colour, images);
}

std::string fin_picture(const mesh::SurfaceDimensions& surface, const mesh::Triangles& fin) {
  return FinDrawing(surface, fin).document();
}

}  // namespace finflow
