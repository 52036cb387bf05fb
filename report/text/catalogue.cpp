#include "report/text/catalogue.hpp"

#include <toml++/toml.h>

namespace finflow {

Wording wording_of(const Code& code) {
  static const toml::table catalogue = toml::parse(std::string_view(
#include "messages.inc"
      ));
  const auto entry = catalogue[code.name];
  constexpr std::string_view none;
  return {(entry.is_array() ? entry[0] : entry).value_or(none), entry[1].value_or(none)};
}

}  // namespace finflow
