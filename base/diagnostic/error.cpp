#include "base/diagnostic/error.hpp"

#include <filesystem>
#include <new>
#include <utility>

namespace finflow {

Error::Error(Diagnostic what_is_wrong)
    : std::runtime_error(what_is_wrong.code.name), diagnostic(std::move(what_is_wrong)) {}

Error::Error(Code code, Record details) : Error(Diagnostic(std::move(code), std::move(details))) {}

InputError::InputError(Place where, Code code, Record details)
    : Error(Diagnostic(std::move(code), std::move(details), std::move(where))) {}

Diagnostic diagnostic_of(const std::exception& error) {
  if (const auto* ours = dynamic_cast<const Error*>(&error)) return ours->diagnostic;
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return {"out_of_memory"_code};
  const auto* refusal = dynamic_cast<const std::filesystem::filesystem_error*>(&error);
  if (refusal != nullptr && !refusal->path1().empty()) {
    const bool has_target = !refusal->path2().empty();  // as in a renaming
    return {has_target ? "cannot_write_file"_code : "cannot_use_path"_code,
            {{"file", (has_target ? refusal->path2() : refusal->path1()).string()},
             {"reason", refusal->code().message()}}};
  }
  return quoted_text(error.what());
}

}  // namespace finflow
