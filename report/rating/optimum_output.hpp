#pragma once

#include <filesystem>
#include <vector>

#include "rating/optimise/exploration.hpp"
#include "report/page/page.hpp"
#include "report/rating/rating_page.hpp"

namespace finflow {

// Without an optimum, the status and the reason alone.
Json optimum_json(const DesignSpace& space, const Exploration& found);

// The rows of front.csv and maps.csv.
std::vector<Record> front_records(const DesignSpace& space, const Exploration& found);
std::vector<Record> map_records(const DesignSpace& space, const Exploration& found);

// Those two, optimum.json, and the page as report.html, into a folder that the caller holds.
void write_optimum(const std::filesystem::path& folder, const DesignSpace& space, const Exploration& found,
                   const Page& page);

// An optimum as tables and charts for a reader, or the reason why there is none.
Page optimum_page(const PageOpening& opening, const DesignSpace& space, const Exploration& found);

}  // namespace finflow
