#pragma once

#include <filesystem>
#include <vector>

#include "rating/coil/reduction.hpp"
#include "report/rating/rating_page.hpp"

namespace finflow {

// The rows of reduced.csv, each with the status "ok" or "flagged" and the reasons.
std::vector<Record> reduction_records(const Coil& coil, const std::vector<Reduction>& rows);

Json reduction_json(const Coil& coil, const std::vector<Reduction>& rows);

Page reduction_page(const PageOpening& opening, const std::vector<Reduction>& rows);

// Writes reduced.csv, and gives its path. Throws InputError if that would replace the `readings`.
std::filesystem::path write_reduction(const std::filesystem::path& folder,
                                      const std::filesystem::path& readings,
                                      const std::vector<Record>& records, const Display& display);

}  // namespace finflow
