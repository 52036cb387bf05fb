#include <cstddef>
#include <cstdint>

#include "validation/fuzz/check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  finflow::fuzz::check_input({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
