#pragma once

#include <filesystem>
#include <string_view>

namespace finflow::postproc {

// Replaces `file` whole or leaves it as it was. Throws std::system_error naming the file.
void write_file_atomically(const std::filesystem::path& file, std::string_view contents);

}  // namespace finflow::postproc
