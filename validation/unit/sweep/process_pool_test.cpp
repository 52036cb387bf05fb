#include "parallel/process_pool.hpp"

#include <gmock/gmock.h>

#include <csignal>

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
  EXPECT_THAT(causes, testing::ElementsAre("Killed"));
}

}  // namespace
}  // namespace finflow
