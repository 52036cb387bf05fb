// What the renderers of a page have in common.
#pragma once

#include "report/page/page.hpp"

namespace finflow {

struct Cells {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
  std::vector<bool> numeric;  // for each column; these are set to the right
};

Cells cells_of(const Page::Table& table, const Display& display, Typeface face);

// For a renderer that has no place of honour for them.
Facts facts_of(const std::vector<KeyFigure>& figures);

// Gives `renderer` each block that is not only for the other form.
template <typename Renderer>
void render_blocks(const Page& page, ShownIn form, Renderer& renderer) {
  for (const Page::Block& block : page.blocks()) {
    if (block.shown_in == form || block.shown_in == ShownIn::both) std::visit(renderer, block.content);
  }
}

}  // namespace finflow
