#include "api/curve/conclude_curve.hpp"

#include "api/tables.hpp"

namespace finflow {

Answer curve_answer(const Curve& curve, const Display& display) {
  Answer answer = answer_of(curve_page(curve, display), curve_json(curve),
                            curve.is_whole() ? ExitStatus::done : ExitStatus::not_converged);
  answer.tables["curve"] = table_of(curve_rows(curve));
  return answer;
}

void conclude_curve(const Curve& curve, const Answer& answer, const std::string& folder, const Voice& voice) {
  voice.listener.answer(answer);
  if (folder.empty()) return;
  write_curve(folder, curve, voice.display);
  voice.note({"curve_written"_code, {{"folder", folder}}});
}

}  // namespace finflow
