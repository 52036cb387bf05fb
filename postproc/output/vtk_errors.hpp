#pragma once

#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkExecutive.h>

#include <string>

#include "base/io/words.hpp"

namespace finflow {

// Keeps the first error of a reader or writer, which must not run after this is gone. VTK prints no message
// that has an observer.
class VtkErrors {
 public:
  explicit VtkErrors(vtkAlgorithm& algorithm) {
    vtkObject::GlobalWarningDisplayOn();  // or VTK would send none
    algorithm.AddObserver(vtkCommand::ErrorEvent, this, &VtkErrors::keep);
    algorithm.AddObserver(vtkCommand::WarningEvent, this, &VtkErrors::drop);
    algorithm.GetExecutive()->AddObserver(vtkCommand::ErrorEvent, this, &VtkErrors::drop);
  }
  VtkErrors(const VtkErrors&) = delete;
  VtkErrors& operator=(const VtkErrors&) = delete;

  // Less the algorithm's name and address. Empty if there was none.
  [[nodiscard]] const std::string& first() const { return first_; }

 private:
  void drop() {}
  void keep(vtkObject* /*sender*/, unsigned long /*event*/, void* message) {
    if (!first_.empty()) return;
    constexpr std::size_t longest = 200;
    constexpr std::string_view after_address = "): ";
    const std::string text = static_cast<const char*>(message);
    const std::size_t found = text.find(after_address);
    first_ = trimmed(text.substr(found == std::string::npos ? 0 : found + after_address.size(), longest));
    std::erase_if(first_, [](char letter) { return letter < ' ' || letter > '~'; });
  }

  std::string first_;
};

}  // namespace finflow
