#pragma once

namespace finflow::mesh {

// While this lives, the calling thread halves its OpenMP team whenever other programs compete for the cores,
// and tries the whole team again from time to time. Threads wait for each other by spinning, so one that
// loses its core holds up the rest for a whole time slice.
class CoreSharing {
 public:
  CoreSharing();
  CoreSharing(const CoreSharing&) = delete;
  CoreSharing& operator=(const CoreSharing&) = delete;
  ~CoreSharing();

  // To be called often, outside parallel regions. Does nothing on a thread that has no CoreSharing.
  static void review();

 private:
  int whole_team_;
  double since_ = 0;         // wall clock [s]
  double worked_since_ = 0;  // this thread's processor time [s]
  double next_trial_ = 0;
  int starved_spells_ = 0;  // in a row
};

}  // namespace finflow::mesh
