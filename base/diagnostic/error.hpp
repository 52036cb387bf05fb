#pragma once

#include <stdexcept>
#include <string>

namespace finflow {

// Where a piece of input came from. Parts that do not apply stay empty or zero.
struct Place {
  std::string file{};  // or the command-line option
  int line = 0;
  std::string key{};  // dotted key or column name
};

// Something the user must change. Reads "file:line: key: problem; fix".
// Code that has never seen the file gives the key alone; blaming_input adds the rest.
class InputError : public std::invalid_argument {
 public:
  InputError(Place where, std::string what_is_wrong, std::string how_to_fix = "");

  Place place;
  std::string problem;
  std::string fix;
};

}  // namespace finflow
