#pragma once

#include <string>

namespace finflow {

// For a legend: the text with each id of a published correlation for dry fins as a paper would cite it.
std::string with_citations(const std::string& text);

}  // namespace finflow
