#include "mesh/field/field.hpp"

#include <sys/mman.h>

#include <atomic>
#include <new>

namespace finflow::mesh {

Storage::Storage(std::size_t bytes) {
  // Arrays start at different offsets in a page, or a kernel's many streams would share few cache sets.
  constexpr std::size_t offset_step = std::size_t{5} * 64;
  constexpr std::size_t page = 4096;
  static std::atomic<std::size_t> made{0};
  const std::size_t offset = made++ * offset_step % page;

  const std::size_t length = bytes + offset;
  void* pages = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  madvise(pages, length, MADV_HUGEPAGE);
  pages_ = {pages, Unmap{length}};
  start_ = static_cast<char*>(pages) + offset;
}

void Storage::Unmap::operator()(void* pages) const { munmap(pages, bytes); }

}  // namespace finflow::mesh
