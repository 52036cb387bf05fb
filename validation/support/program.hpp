#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "validation/support/files.hpp"

namespace finflow::test {

struct Outcome {
  int status = 0;  // 128 + the signal, if one ended it
  std::string out;
  std::string err;
};

struct Launch {
  int ranks = 0;                           // above zero: under mpirun
  std::vector<std::string> environment{};  // "NAME=value"
  std::vector<std::string> wrapper{};      // a command that starts the program, as in {"nohup"}
};

// The finflow program, running in a scratch folder of its own. Ended, if need be, with the scope.
class Process {
 public:
  explicit Process(const std::vector<std::string>& arguments, const Launch& launch = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  // Blocks until the condition holds; false if the program ends first.
  [[nodiscard]] bool runs_until(const std::function<bool()>& condition) const;
  void send(int signal) const;
  Outcome wait();

 private:
  TempFolder scratch_;
  pid_t id_ = 0;
};

Outcome run_finflow(const std::vector<std::string>& arguments, const Launch& launch = {});

}  // namespace finflow::test
