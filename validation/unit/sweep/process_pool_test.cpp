#include "parallel/process_pool.hpp"

#include <csignal>

#include "validation/support/test.hpp"

namespace finflow {
namespace {

TEST(ProcessPool, ReplacesAKilledWorkerAndPassesOnTheExitStatus) {
  std::vector<std::string> causes;
  const auto work = [&](const std::string&, const Overseer&) {
    if (causes.empty()) std::raise(SIGKILL);
    return Outcome::bad_input;
  };
  const auto on_crash = [&](const std::string&, const std::string& cause) {
    causes.push_back(cause);
    return true;
  };
  EXPECT_EQ(run_in_processes(1, work, on_crash, {}), Outcome::bad_input);
  EXPECT_THAT(causes, ElementsAre("Killed"));
}

TEST(ProcessPool, AChildsErrorReachesTheParentWithItsPlaceAndValues) {
  const Diagnostic error{
      Code{"too_hot"}, {{"given", 1255.0, Shown::temperature}}, {"case.toml", 7, "flow.inlet_temperature"}};
  Diagnostics notes;
  const Outcome outcome =
      run_in_processes(1, [&](const std::string&, const Overseer&) -> Outcome { throw InputError(error); },
                       {}, {.note = [&](Severity severity, const Diagnostic& note) {
                         if (severity == Severity::error) notes.push_back(note);
                       }});
  EXPECT_EQ(outcome, Outcome::bad_input);
  EXPECT_THAT(notes, ElementsAre(error));
}

}  // namespace
}  // namespace finflow
