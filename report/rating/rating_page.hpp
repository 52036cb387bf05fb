// A rating for a reader: the summary and the data sheet.
#pragma once

#include <string>
#include <vector>

#include "rating/coil/rating.hpp"
#include "rating/coil/sizing.hpp"
#include "report/page/page.hpp"

namespace finflow {

// What every page about a coil file starts from.
struct PageOpening {
  std::string title;
  Display display;
  Diagnostics notes{};  // on how the file's units are read
  std::string lead{};   // the first line of the summary after those

  [[nodiscard]] Page page(const std::string& kind = "", const Text& subtitle = {}) const;
};

Page rating_page(const PageOpening& opening, const Appraisal& appraisal);

// The part of that page which the terminal shows.
void add_rating_summary(Page& page, const Appraisal& appraisal);

// The coil and what enters it. The groups are always the same, and each fact is a lone value.
std::vector<Facts> coil_facts(const Appraisal& appraisal, const Display& display);

// Where the air side's j and f come from, and how uncertain they are. The rating must have converged.
Text air_side_source(const Appraisal& appraisal);

// For size: the line that leads the rating of what it found, and the page if it found nothing.
std::string sizing_lead(SizedDimension dimension);
Page no_size_page(const PageOpening& opening, SizedDimension dimension, const Diagnostic& reason);

}  // namespace finflow
