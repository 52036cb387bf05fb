// TRANSITION: this file goes. Use described_grid of run_page.hpp, and Shown::memory.
#pragma once
#include "report/run/result_json.hpp"
#include "report/run/run_page.hpp"
namespace finflow {
inline std::string memory_text(double bytes) {
  return Text("{:.0f}", Measure{bytes, Shown::memory}).printed({});
}
inline std::string grid_text(const mesh::Counts& grid) { return described_grid(grid).printed({}); }
}  // namespace finflow
