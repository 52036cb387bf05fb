#include "base/io/plugin_loader.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "base/diagnostic/error.hpp"

namespace finflow {
namespace {

// The folder of the program, library or Python module that holds this code.
std::filesystem::path own_folder() {
  static const char landmark = 0;
  Dl_info holder{};
  dladdr(&landmark, &holder);
  // For a program the loader gives only the word that started it.
  const std::filesystem::path file = holder.dli_fname != nullptr ? holder.dli_fname : "";
  const bool is_library = file.filename().string().find(".so") != std::string::npos;
  std::error_code unknown;
  return std::filesystem::canonical(is_library ? file : "/proc/self/exe", unknown).parent_path();
}

// Found at once, as the loader's name for a library may be relative to a working folder that changes.
const std::filesystem::path folder_at_start = own_folder();

// It lies beside what is built, and in a folder of its own once that is installed.
std::filesystem::path plugin_file(const char* module) {
  std::error_code unreadable;
  for (const char* folder : {".", "finflow"}) {
    std::filesystem::path file = folder_at_start / folder / module;
    if (std::filesystem::exists(file, unreadable)) return file;
  }
  return (folder_at_start / FINFLOW_PLUGINS_FROM_PROGRAM / module).lexically_normal();
}

}  // namespace

void* plugin_entry(const char* module, const char* entry, const Code& failure) {
  void* loaded = dlopen(plugin_file(module).c_str(), RTLD_LAZY);
  void* address = loaded != nullptr ? dlsym(loaded, entry) : nullptr;
  if (address == nullptr) throw Error(failure, {{"reason", dlerror()}});
  return address;
}

}  // namespace finflow
