// Files of finflow 0.3 and before hold warnings as text alone. This is the only code that reads such text.
#pragma once

#include "base/diagnostic/diagnostic.hpp"

namespace finflow {

// Gives a code to the sentences of those versions that a rating would repeat needlessly. Their words stay.
Diagnostics with_known_codes(Diagnostics stored);

}  // namespace finflow
