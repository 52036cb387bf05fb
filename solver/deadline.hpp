#pragma once

#include <mpi.h>
#include <sys/stat.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "base/diagnostic/error.hpp"

namespace finflow::solver {

// For opening or closing `file` through MPI-IO. If that fails on one rank, it may never return on any.
// Another thread then throws an Error that nothing can catch, which ends the process.
template <typename Step>
void with_deadline(MPI_Comm ranks, const std::string& file, const Step& step) {
  constexpr double least_patience = 60;  // [s]
  constexpr double slowest_disk = 10e6;  // [B/s]; closing may write the whole file out
  struct stat status {};
  const double bytes = stat(file.c_str(), &status) == 0 ? static_cast<double>(status.st_size) : 0;
  const double patience = least_patience + bytes / slowest_disk;
  const auto watch = [&file, patience, deadline = MPI_Wtime() + patience](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any woken;
    while (!woken.wait_for(lock, done, std::chrono::seconds(1), [&] { return done.stop_requested(); })) {
      if (MPI_Wtime() > deadline)
        throw Error("state_file_hangs"_code, {{"file", file}, {"time", patience, Shown::time}});
    }
  };
  int size = 1;
  MPI_Comm_size(ranks, &size);
  std::jthread watchdog;
  try {
    if (size > 1) watchdog = std::jthread(watch);
  } catch (const std::exception&) {  // the other ranks wait for this one, so it goes on unwatched
  }
  step();
}

}  // namespace finflow::solver
