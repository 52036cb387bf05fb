#pragma once

#include "api/answer.hpp"
#include "report/sweep/curve.hpp"

namespace finflow {

Answer curve_answer(const Curve& curve, const Display& display);

// Gives the listener the answer, and then writes the curve into `folder`, which the caller holds, if it is
// named.
void conclude_curve(const Curve& curve, const Answer& answer, const std::string& folder, const Voice& voice);

}  // namespace finflow
