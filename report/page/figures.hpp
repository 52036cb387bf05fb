// Charts that a report shows, and that are also written as files for a paper.
#pragma once

#include <filesystem>

#include "base/io/atomic_file.hpp"
#include "report/drawing/chart.hpp"
#include "report/page/page.hpp"

namespace finflow {

// Their files are named by `topic` and their titles.
void add_figures(Page& page, const std::vector<Chart>& charts, const std::string& topic = "");

// One SVG file for each picture of the page that has a form for print.
void stage_figures(StagedFiles& staged, const std::filesystem::path& folder, const Page& page);

}  // namespace finflow
