#include "input/case/stl_file.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

// VTK's headers define two static objects, which would load its libraries at every start. These macros make
// them unused pointers instead.
#define vtkDebugLeaksManagerInstance *vtk_leaks [[maybe_unused]]
#define vtkObjectFactoryRegistryCleanupInstance *vtk_cleanup [[maybe_unused]]
#include <vtkCallbackCommand.h>
#include <vtkExecutive.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>

#include <fstream>
#include <memory>

#include "base/diagnostic/error.hpp"
#include "base/io/words.hpp"

namespace finflow {
namespace {

[[noreturn]] void refuse_stl(const std::string& problem, const std::string& fix) {
  throw InputError({.key = "surface.fin_file"}, problem, fix);
}

void refuse_too_many_triangles(std::uintmax_t count) {
  if (count <= max_stl_triangles) return;
  refuse_stl(fmt::format("the file has {} triangles, and the limit is {}", count, max_stl_triangles),
             "export only the simulated strip, or with a coarser tolerance");
}

// VTK trusts the count in a binary file's header, and reads a file that was cut short without a word.
void check_stl_header(const std::filesystem::path& file) {
  constexpr std::size_t header_bytes = 84;
  constexpr std::size_t triangle_bytes = 50;
  constexpr std::size_t most_text_bytes = 400 * max_stl_triangles;
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse_stl(file.string() + " cannot be read", "check its permissions");
  std::string start(256, ' ');
  stream.read(start.data(), std::ssize(start));
  const std::uintmax_t size = std::filesystem::file_size(file);
  if (start.find('\0') == std::string::npos || size < header_bytes) {
    if (!lower_case(trimmed(start)).starts_with("solid"))
      refuse_stl(file.string() + " is not an STL file", "export the fin as STL, ASCII or binary");
    if (size > most_text_bytes) refuse_stl("the limit for an ASCII file is 2 GB", "export it as binary STL");
    return;
  }
  std::uintmax_t count = 0;
  for (std::size_t byte = header_bytes; byte-- > header_bytes - 4;)
    count = count << 8U | static_cast<unsigned char>(start[byte]);
  const std::uintmax_t held = (size - header_bytes) / triangle_bytes;
  if (count > held) {
    refuse_stl(
        fmt::format("{} is cut short, or is not an STL file: its header counts {} triangles, and it holds {}",
                    file.string(), count, held),
        "copy or export it again");
  }
  if (held == 0) refuse_stl("the file holds no triangles", "export the fin as a solid");
  refuse_too_many_triangles(held);
}

// VTK's libraries would add a quarter to the time of a small run, so they are loaded only now. A function
// that is not virtual is called by its name in the Itanium ABI, with its object as the first argument.
template <class Result, class... Arguments>
Result call_vtk(const char* name, Arguments... arguments) {
  static void* const library = dlopen(FINFLOW_STL_LIBRARY, RTLD_LAZY);
  void* function = library != nullptr ? dlsym(library, name) : nullptr;
  if (function == nullptr)
    throw std::runtime_error("VTK's STL reader cannot be loaded from " FINFLOW_STL_LIBRARY);
  return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

struct VtkRelease {
  __attribute__((no_sanitize("vptr"))) void operator()(vtkObjectBase* object) const { object->Delete(); }
};

// Calls `callback`, if there is one, with `data` on an event of `object`.
__attribute__((no_sanitize("vptr"))) void observe(vtkObject* object, unsigned long event,
                                                  void (*callback)(vtkObject*, unsigned long, void*,
                                                                   void*) = nullptr,
                                                  void* data = nullptr) {
  const std::unique_ptr<vtkCallbackCommand, VtkRelease> command(
      static_cast<vtkCallbackCommand*>(operator new(sizeof(vtkCallbackCommand))));
  call_vtk<void>("_ZN18vtkCallbackCommandC1Ev", command.get());
  command->SetCallback(callback);
  command->SetClientData(data);
  call_vtk<unsigned long>("_ZN9vtkObject11AddObserverEmP10vtkCommandf", object, event,
                          static_cast<vtkCommand*>(command.get()), 0.0F);
}

// Keeps the first message, less the reader's name and address.
void keep_vtk_error(vtkObject* /*reader*/, unsigned long /*event*/, void* kept, void* message) {
  const std::string text = static_cast<const char*>(message);
  const std::size_t name_end = text.find("): ");
  std::string& first = *static_cast<std::string*>(kept);
  if (first.empty()) first = trimmed(text.substr(name_end == std::string::npos ? 0 : name_end + 3, 200));
  std::erase_if(first, [](char letter) { return letter < ' ' || letter > '~'; });
}

}  // namespace

// The sanitizer's check of the reader's type would need its library at link time.
__attribute__((no_sanitize("vptr"))) std::vector<mesh::FilePoint> read_stl_corners(
    const std::filesystem::path& file) {
  check_stl_header(file);
  const std::unique_ptr<vtkSTLReader, VtkRelease> reader(call_vtk<vtkSTLReader*>("_ZN12vtkSTLReader3NewEv"));
  std::string error;
  // VTK prints no message that has an observer, and sends none while its display is off.
  observe(reader.get(), vtkCommand::ErrorEvent, keep_vtk_error, &error);
  observe(reader.get(), vtkCommand::WarningEvent);
  observe(call_vtk<vtkExecutive*>("_ZN12vtkAlgorithm12GetExecutiveEv", reader.get()), vtkCommand::ErrorEvent);
  call_vtk<void>("_ZN9vtkObject23SetGlobalWarningDisplayEi", 1);
  reader->SetFileName(file.c_str());
  reader->SetMerging(0);  // its search for equal points is slow in a thin sheet
  reader->Update();
  if (!error.empty())
    refuse_stl(fmt::format("{} is not valid STL: {}", file.string(), error), "export it again");
  vtkPolyData& read = *call_vtk<vtkPolyData*>("_ZN20vtkPolyDataAlgorithm9GetOutputEv", reader.get());
  refuse_too_many_triangles(read.GetNumberOfPolys());
  std::vector<mesh::FilePoint> corners(3 * read.GetNumberOfPolys());
  for (vtkIdType n = 0; n < std::ssize(corners); ++n) {
    const double* point = read.GetPoint(n);
    corners[n] = {static_cast<float>(point[0]), static_cast<float>(point[1]), static_cast<float>(point[2])};
  }
  return corners;
}

}  // namespace finflow
