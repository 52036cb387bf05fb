#include "report/page/figures.hpp"

#include <cctype>
#include <set>

#include "base/io/words.hpp"

namespace finflow {
namespace {

std::string figure_stem(const std::string& name) {
  constexpr std::size_t longest = 100;
  std::string stem;
  for (const char letter : lower_case(name)) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
      stem += letter;
    } else if (!stem.empty() && stem.back() != '-') {
      stem += '-';
    }
  }
  return stem.substr(0, std::min(stem.find_last_not_of('-') + 1, longest));
}

}  // namespace

void add_figures(Page& page, const std::vector<Chart>& charts, const std::string& topic) {
  std::vector<Picture> drawn;
  for (const Chart& chart : charts) {
    drawn.push_back({.caption = "",
                     .drawing = chart_svg(chart),
                     .name = topic + " " + chart.title,
                     .in_print = chart_svg(chart, Medium::print)});
  }
  page.pictures(drawn);
}

void stage_figures(StagedFiles& staged, const std::filesystem::path& folder, const Page& page) {
  std::set<std::string> taken;
  for (const Page::Block& block : page.blocks()) {
    const auto* pictures = std::get_if<std::vector<Picture>>(&block.content);
    if (pictures == nullptr) continue;
    for (const Picture& picture : *pictures) {
      if (picture.in_print.empty()) continue;
      std::string stem = figure_stem(picture.name);
      for (int count = 2; !taken.insert(stem).second; ++count)
        stem = figure_stem(picture.name) + "-" + std::to_string(count);
      std::error_code reported_by_add;
      std::filesystem::create_directory(folder, reported_by_add);
      staged.add(folder / (stem + ".svg"), picture.in_print);
    }
  }
}

}  // namespace finflow
