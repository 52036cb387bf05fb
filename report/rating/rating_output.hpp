#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "base/diagnostic/json.hpp"
#include "rating/coil/rating.hpp"
#include "report/page/page.hpp"
#include "report/sweep/curve.hpp"

namespace finflow {

// Of the JSON that rate, size, reduce and optimize write.
inline constexpr int rating_format_version = 1;

// The row of rating.csv. The figures of a rating that has not converged are empty.
Record rating_record(const Appraisal& appraisal);

Json rating_json(const Appraisal& appraisal);

// Sets "reason" to the sentence, and "diagnostics" to its code and values.
void store_reason(Json& object, const Diagnostic& reason);

// Of a duty that no coil can meet.
Json infeasible_json(const Diagnostic& reason);

// How uncertain the air side's j and f are. The rating must have converged.
Text air_side_uncertainty(const Appraisal& appraisal);

// rating.json, rating.csv with the columns that `reduce` reads, and the page as report.html.
void write_rating(const std::filesystem::path& folder, const Appraisal& appraisal, const Page& page);

CurvePoint rated_point(const Appraisal& appraisal, const std::optional<Rating>& published);

// Chooses the columns and the plots, and says what the points that have converged share.
void describe_rating_curve(Curve& curve, const std::vector<Appraisal>& converged, const Display& display);

}  // namespace finflow
