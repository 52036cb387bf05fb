#include "mesh/field/field.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <map>
#include <mutex>
#include <new>

namespace finflow::mesh {
namespace {

constexpr std::size_t page_bytes = 4096;
constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

char* round_up(char* address, std::size_t multiple) {
  return address + (multiple - reinterpret_cast<std::uintptr_t>(address) % multiple) % multiple;
}

// Fresh pages, handed out end to end so that small arrays share huge pages. Faulting in ordinary pages
// would take a fifth of a short run.
struct Arena {
  explicit Arena(std::size_t usable)
      : bytes(usable + huge_page_bytes),
        pages(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    if (pages == MAP_FAILED) throw std::bad_alloc();
    madvise(pages, bytes, MADV_HUGEPAGE);
    next = round_up(static_cast<char*>(pages), huge_page_bytes);
    end = next + usable;
  }
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() { munmap(pages, bytes); }

  // Pages that were used before, zeroed; null if there are not so many in a row.
  char* reuse(std::size_t length) {
    const auto found = std::ranges::find_if(spare, [&](const auto& range) { return range.second >= length; });
    if (found == spare.end()) return nullptr;
    const auto [first, whole] = *found;
    spare.erase(found);
    if (whole > length) spare[first + length] = whole - length;
    std::memset(first, 0, length);
    return first;
  }

  void keep(char* first, std::size_t length) {
    auto range = spare.emplace(first, length).first;
    if (range != spare.begin() && std::prev(range)->first + std::prev(range)->second == first) --range;
    for (auto after = std::next(range); after != spare.end() && range->first + range->second == after->first;
         after = spare.erase(after))
      range->second += after->second;
  }

  std::size_t bytes;
  void* pages;
  char* next = nullptr;
  char* end = nullptr;
  std::map<char*, std::size_t> spare;  // lengths by their first byte
};

}  // namespace

Storage::Storage(std::size_t bytes) {
  constexpr std::size_t arena_bytes = std::size_t{64} << 20;
  // Arrays start at different offsets in a page, or a kernel's many streams would share few cache sets.
  constexpr std::size_t offset_step = std::size_t{5} * 64;
  static std::mutex mutex;
  static std::vector<std::weak_ptr<Arena>> arenas;  // the newest last
  static std::size_t made = 0;
  const std::lock_guard lock(mutex);

  const std::size_t offset = made++ * offset_step % page_bytes;
  const std::size_t length = (offset + bytes + page_bytes - 1) / page_bytes * page_bytes;
  std::erase_if(arenas, [](const auto& known) { return known.expired(); });
  std::shared_ptr<Arena> arena;
  char* first = nullptr;
  for (auto known = arenas.begin(); known != arenas.end() && first == nullptr; ++known) {
    arena = known->lock();
    first = arena ? arena->reuse(length) : nullptr;
  }
  if (first == nullptr) {
    if (!arena || length > static_cast<std::size_t>(arena->end - arena->next))
      arenas.push_back(arena = std::make_shared<Arena>(std::max(length, arena_bytes)));
    first = arena->next;
    arena->next += length;
  }
  // An array gives its pages back at once, unless it is so small that splitting a huge page would cost more.
  memory_.reset(first + offset, [arena, first, length](void*) {
    if (length >= 3 * huge_page_bytes / 2) {
      madvise(first, length, MADV_DONTNEED);
    } else {
      const std::lock_guard keeping(mutex);
      try {
        arena->keep(first, length);
      } catch (const std::bad_alloc&) {  // which would end the program here, in a destructor
        madvise(first, length, MADV_DONTNEED);
      }
    }
  });
}

}  // namespace finflow::mesh
