#pragma once

#include <array>
#include <memory>
#include <utility>

#include "mesh/field/layout.hpp"

namespace finflow::mesh {

// Zeroed, cache-line-aligned memory, first touched by the threads that will use it.
class Storage {
 public:
  Storage() = default;
  explicit Storage(std::size_t bytes);
  [[nodiscard]] void* data() const { return memory_.get(); }

 private:
  std::shared_ptr<void> memory_;
};

// Working room for one thread, which grows as needed and starts on a cache line.
class Scratch {
 public:
  float* floats(std::size_t count) {
    lines_.resize(std::max(lines_.size(), count / Layout::plane_alignment + 1));
    return lines_.front().values.data();
  }

 private:
  struct alignas(Layout::plane_alignment * sizeof(float)) Line {
    std::array<float, Layout::plane_alignment> values;
  };
  std::vector<Line> lines_;
};

// One value for each cell of a layout, ghosts included; zero at first.
template <class T>
class Field {
 public:
  Field() = default;
  explicit Field(const Layout& layout)
      : storage_((layout.stored_values() + 2 * margin(layout)) * sizeof(T)),
        origin_(static_cast<T*>(storage_.data()) + margin(layout) +
                Index{Layout::ghost_planes} * layout.plane),
        plane_(layout.plane) {}

  Field(Field&& other) noexcept { *this = std::move(other); }
  Field& operator=(Field&& other) noexcept {
    storage_ = std::move(other.storage_);
    origin_ = std::exchange(other.origin_, nullptr);
    plane_ = other.plane_;
    first_ = other.first_;
    return *this;
  }
  ~Field() = default;
  Field& operator=(const Field&) = delete;

  // Another name for the same values. For reading only.
  [[nodiscard]] Field alias() const { return *this; }

  [[nodiscard]] bool empty() const { return origin_ == nullptr; }
  T& operator[](Index cell) { return origin_[cell]; }
  const T& operator[](Index cell) const { return origin_[cell]; }
  T* plane(int i) { return origin_ + (i - first_) * plane_; }
  [[nodiscard]] const T* plane(int i) const { return origin_ + (i - first_) * plane_; }

  // Gives the first plane another number in plane(), so that a field of one plane can stand for each in turn.
  void renumber(int first) { first_ = first; }

 private:
  Field(const Field&) = default;

  // Room for stencils that reach two rows past the outermost planes.
  static Index margin(const Layout& layout) { return Index{2} * layout.row; }

  Storage storage_;
  T* origin_ = nullptr;
  Index plane_ = 0;
  int first_ = 0;
};

// One field for each axis: face values, or the components of a staggered vector.
template <class T>
using FaceField = std::array<Field<T>, 3>;

template <class T>
FaceField<T> make_face_field(const Layout& layout) {
  return {Field<T>(layout), Field<T>(layout), Field<T>(layout)};
}

}  // namespace finflow::mesh
