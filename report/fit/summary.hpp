// TRANSITION: this file goes once every table is part of a Page.
#pragma once
#include "report/page/page.hpp"
namespace finflow {
using TextRows = std::vector<std::vector<std::string>>;
inline std::string aligned(const TextRows& rows) {
  Page page{Display()};
  std::vector<Row> cells;
  for (const auto& row : rows) cells.emplace_back(row.begin(), row.end());
  page.table({}, cells);
  return terminal_text(page);
}
}  // namespace finflow
