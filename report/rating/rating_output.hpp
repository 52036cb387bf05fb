#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "base/io/atomic_file.hpp"
#include "base/units/display.hpp"
#include "rating/coil/rating.hpp"

namespace finflow {

// Of the JSON that rate, size, reduce and optimize write.
inline constexpr int rating_format_version = 1;

// Flat and in SI. The figures of a rating that has not converged are null.
nlohmann::ordered_json rating_json(const RatingCase& rated, const Rating& rating);

// For a reader, from rating_json().
std::string rating_summary(const nlohmann::ordered_json& rating, const Display& display = {});

// Flat objects with the same keys as a table, one row each. Lists of sentences are joined.
std::string csv_of_objects(const std::vector<nlohmann::ordered_json>& rows);

// Such a table as `file`, with its copy in US units if the display has those.
void stage_table(StagedFiles& staged, const std::filesystem::path& file,
                 const std::vector<nlohmann::ordered_json>& rows, const Display& display);

// rating.json, rating.csv with the columns that `reduce` reads, and the data sheet report.html.
void write_rating(const std::filesystem::path& folder, const std::string& title,
                  const nlohmann::ordered_json& rating, const Display& display);

}  // namespace finflow
