#include <optional>
#include <vector>

#include "api/curve/conclude_curve.hpp"
#include "api/errors.hpp"
#include "api/request.hpp"
#include "base/io/output_folder.hpp"
#include "input/coil/coil_reader.hpp"
#include "report/rating/rating_curve.hpp"

namespace finflow {

Answer rate_curve(const CoilRequest& request, const std::string& vary, const Listener& listener) try {
  const Display display(request.units);
  const InputFile input = file_of(request.input);
  Curve curve{"Rating curve", title_of(input), Variation::read(vary)};
  curve.points.resize(curve.variation.values.size(), pending_point({"command_was_stopped"_code}));
  std::vector<Appraisal> converged;
  const auto refusals = curve.variation.refusals([&](std::size_t point) {
    if (listener.stop_requested()) return;
    const Table root = load_coil_document(curve.variation.input_at(input, point)).root();
    const RatingCase rated = read_rating_case(root, request.with);
    const Appraisal appraisal = appraise(rated, blaming_input(root, [&] { return rate_coil(rated); }));
    curve.points[point] = rated_point(appraisal, rating_by_defaults(rated));
    curve.input_notes = unit_readings(root);
    if (appraisal.rating.converged) converged.push_back(appraisal);
  });
  for (std::size_t point = 0; point < refusals.size(); ++point) {
    if (const auto& refusal = refusals[point]) curve.points[point] = failed_point(*refusal);
  }
  describe_rating_curve(curve, converged, display);
  std::optional<OutputFolder> lock;
  if (!request.output.empty()) lock.emplace(request.output);
  Answer answer = curve_answer(curve, display);
  conclude_curve(curve, answer, request.output, {listener, display});
  return answer;
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
