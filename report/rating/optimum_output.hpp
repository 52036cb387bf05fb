#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "rating/optimise/simulated_search.hpp"
#include "report/page/page.hpp"
#include "report/rating/rating_page.hpp"

namespace finflow {

// A search by correlations has no trials, and sets only `space` and `found`.

// Without an optimum, the status and the reason alone.
Json optimum_json(const DesignProblem& problem, const SimulatedSearch& search);

// The rows of front.csv, maps.csv and simulations.csv, by the names of the files.
std::map<std::string, std::vector<Record>> optimum_tables(const DesignProblem& problem,
                                                          const SimulatedSearch& search);

// Those, optimum.json, and the page as report.html with its figures, into a folder that the caller holds.
void write_optimum(const std::filesystem::path& folder, const DesignProblem& problem,
                   const SimulatedSearch& search, const Page& page);

// simulations.csv alone, for a search that has no optimum.
void write_trials(const std::filesystem::path& folder, const DesignProblem& problem,
                  const SimulatedSearch& search, const Display& display);

// An optimum as tables and charts for a reader, or the reason why there is none.
Page optimum_page(const PageOpening& opening, const DesignProblem& problem, const SimulatedSearch& search);

// What a search by simulation adds to these.
std::vector<Record> trial_records(const DesignProblem& problem, const SimulatedSearch& search);
void store_simulated_search(Json& json, const DesignProblem& problem, const SimulatedSearch& search);
void add_simulated_search(Page& page, const SimulatedSearch& search);

}  // namespace finflow
