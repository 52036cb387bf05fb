#include "parallel/work_queue.hpp"

#include <fmt/format.h>

#include <cmath>

namespace finflow {

WorkQueue::WorkQueue(const Study& study, const CaseStore& store, std::vector<std::size_t> pending,
                     const std::string& name)
    : study_(study),
      store_(store),
      pending_(std::move(pending)),
      claims_(store.folder() / (".claims" + name)) {
  for (const std::size_t index : pending_) cells_in_all_ += study_.cases[index].cells();
}

std::filesystem::path WorkQueue::claim_file(std::size_t index) const {
  return claims_ / study_.cases[index].id;
}

void WorkQueue::open() const {
  std::filesystem::remove_all(claims_);
  std::filesystem::create_directory(claims_);
}

void WorkQueue::close() const {
  std::error_code left_for_the_next_run;
  std::filesystem::remove_all(claims_, left_for_the_next_run);
}

std::optional<std::size_t> WorkQueue::claim(const std::string& worker) {
  while (next_to_claim_ < pending_.size()) {
    const std::size_t index = pending_[next_to_claim_++];
    std::error_code error;
    std::filesystem::create_symlink(worker, claim_file(index), error);
    if (!error) return index;
    if (error != std::errc::file_exists)
      throw std::system_error(error, "cannot write in " + claims_.string());
  }
  return std::nullopt;
}

std::optional<std::size_t> WorkQueue::held_by(const std::string& worker) const {
  for (const std::size_t index : pending_) {
    std::error_code unclaimed;
    if (std::filesystem::read_symlink(claim_file(index), unclaimed) == worker &&
        !std::filesystem::exists(store_.result_file(study_.cases[index]))) {
      return index;
    }
  }
  return std::nullopt;
}

double WorkQueue::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

SweepProgress WorkQueue::progress() {
  while (next_to_watch_ < pending_.size() &&
         std::filesystem::is_symlink(claim_file(pending_[next_to_watch_]))) {
    running_.push_back(pending_[next_to_watch_++]);
  }
  const std::size_t ended = std::erase_if(running_, [&](std::size_t watched) {
    const bool is_done = std::filesystem::exists(store_.result_file(study_.cases[watched]));
    cells_done_ += is_done ? study_.cases[watched].cells() : 0;
    return is_done;
  });
  // Time goes with the cell count, and the cases still running are taken to be half done.
  double cells_solved = cells_done_;
  for (const std::size_t watched : running_) cells_solved += study_.cases[watched].cells() / 2;
  const double seconds = elapsed();
  if (ended > 0) expected_end_ = seconds * cells_in_all_ / cells_solved;
  return {.cases = static_cast<int>(pending_.size()),
          .done = static_cast<int>(next_to_watch_ - running_.size()),
          .running = static_cast<int>(running_.size()),
          .seconds = seconds,
          .seconds_left = std::isnan(expected_end_) ? NAN : std::max(0.0, expected_end_ - seconds)};
}

Listener WorkQueue::watched_by(const Listener& listener) {
  Listener watching = listener;
  watching.stop_requested = [this, &listener, next = 0.0]() mutable {
    constexpr double interval = 0.2;  // [s]
    if (elapsed() >= next) {
      listener.sweep_progress(progress());
      next = elapsed() + interval;
    }
    return listener.stop_requested();
  };
  return watching;
}

std::string WorkQueue::report(std::size_t index, const std::string& outcome) {
  const SweepProgress now = progress();
  const std::string left = now.done == now.cases || std::isnan(now.seconds_left)
                               ? ""
                               : fmt::format(", about {} left", duration_text(now.seconds_left));
  return fmt::format("[{}/{}{}] {}: {}", now.done, now.cases, left, study_.cases[index].label, outcome);
}

std::string duration_text(double seconds) {
  const long whole = std::lround(std::ceil(seconds));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace finflow
