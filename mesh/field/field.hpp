#pragma once

#include <array>
#include <memory>

#include "mesh/field/layout.hpp"

namespace finflow::mesh {

// Zeroed, cache-line-aligned memory, first touched by the threads that will use it.
class Storage {
 public:
  Storage() = default;
  explicit Storage(std::size_t bytes);
  [[nodiscard]] void* data() const { return start_; }

 private:
  struct Unmap {
    std::size_t bytes;
    void operator()(void* pages) const;
  };
  std::unique_ptr<void, Unmap> pages_{nullptr, Unmap{0}};
  void* start_ = nullptr;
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

  // Another name for the same values, which must outlive it. For reading only.
  [[nodiscard]] Field alias() const {
    Field other;
    other.origin_ = origin_;
    other.plane_ = plane_;
    return other;
  }

  [[nodiscard]] bool empty() const { return origin_ == nullptr; }
  T& operator[](Index cell) { return origin_[cell]; }
  const T& operator[](Index cell) const { return origin_[cell]; }
  T* plane(int i) { return origin_ + i * plane_; }
  [[nodiscard]] const T* plane(int i) const { return origin_ + i * plane_; }

 private:
  // Room for stencils that reach two rows past the outermost planes.
  static Index margin(const Layout& layout) { return Index{2} * layout.row; }

  Storage storage_;
  T* origin_ = nullptr;
  Index plane_ = 0;
};

// One field for each axis: face values, or the components of a staggered vector.
template <class T>
using FaceField = std::array<Field<T>, 3>;

template <class T>
FaceField<T> make_face_field(const Layout& layout) {
  return {Field<T>(layout), Field<T>(layout), Field<T>(layout)};
}

}  // namespace finflow::mesh
