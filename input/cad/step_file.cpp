#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <map>

#include "base/io/plugin_loader.hpp"
#include "base/io/words.hpp"
#include "input/cad/cad_file.hpp"
#include "input/cad/plugin.hpp"

namespace finflow {
namespace {

constexpr std::uintmax_t most_step_megabytes = 200;
constexpr int most_step_seconds = 300;  // of processor time

using StepReader = decltype(&finflow_step_plugin);

// What goes down the pipe ahead of the words and the corners.
struct StepSizes {
  StepMesh::Outcome outcome{};
  std::size_t letters = 0;
  std::size_t corners = 0;
};

// With read or write; false if the pipe closes first.
template <typename Transfer>
bool pass_bytes(const Transfer& transfer, int pipe_end, void* data, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t more = transfer(pipe_end, static_cast<char*>(data) + done, size - done);
    if (more > 0) done += more;
    if (more == 0 || (more < 0 && errno != EINTR)) return false;
  }
  return true;
}

template <typename Transfer>
bool pass_mesh(const Transfer& transfer, int pipe_end, StepMesh& mesh) {
  StepSizes sizes{mesh.outcome, mesh.words.size(), mesh.corners.size()};
  if (!pass_bytes(transfer, pipe_end, &sizes, sizeof sizes)) return false;
  mesh.outcome = sizes.outcome;
  mesh.words.resize(sizes.letters);
  mesh.corners.resize(sizes.corners);
  return pass_bytes(transfer, pipe_end, mesh.words.data(), sizes.letters) &&
         pass_bytes(transfer, pipe_end, mesh.corners.data(), sizes.corners * sizeof(mesh::FilePoint));
}

[[noreturn]] void read_in_child(StepReader reader, const std::filesystem::path& file, int pipe_end) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int signal : {SIGINT, SIGTERM, SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGXCPU})
    std::signal(signal, SIG_DFL);
  const rlimit processor_time{most_step_seconds, most_step_seconds + 1};
  const rlimit no_core{};
  setrlimit(RLIMIT_CPU, &processor_time);
  setrlimit(RLIMIT_CORE, &no_core);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  StepMesh mesh;
  reader(file.c_str(), max_cad_triangles, &mesh);
  _exit(pass_mesh(write, pipe_end, mesh) ? 0 : 1);
}

// Open CASCADE may crash or loop on a damaged file, and prints as it goes. So it gets a process of its own.
StepMesh read_apart(StepReader reader, const std::filesystem::path& file) {
  std::array<int, 2> ends{-1, -1};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  const int failure = errno;
  if (child == 0) read_in_child(reader, file, ends[1]);
  close(ends[1]);
  StepMesh mesh;
  const bool is_whole = child > 0 && pass_mesh(read, ends[0], mesh);
  close(ends[0]);
  if (child < 0) throw Error("step_reader_not_started"_code, {{"reason", std::strerror(failure)}});
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (is_whole) return mesh;
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
    throw InputError(mesh::fin_file_key(), "step_too_slow"_code, {{"seconds", most_step_seconds}});
  throw InputError(mesh::fin_file_key(), "step_reader_failed"_code, {{"file", file.string()}});
}

std::string text_at(const std::filesystem::path& file, std::uintmax_t start, std::size_t length) {
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(start));
  std::string text(length, ' ');
  stream.read(text.data(), std::ssize(text));
  return text;
}

}  // namespace

bool is_step_file(const std::filesystem::path& file) {
  const std::string start = text_at(file, 0, 80);
  return start.find("ISO-10303-21;") != std::string::npos;
}

StepCorners read_step_corners(const std::filesystem::path& file) {
  const Place key = mesh::fin_file_key();
  if (!FINFLOW_READS_STEP) throw InputError(key, "step_not_built"_code, {{"file", file.string()}});
  constexpr std::uintmax_t tail = 4096;
  const std::uintmax_t size = std::filesystem::file_size(file);
  if (size > most_step_megabytes * 1'000'000)
    throw InputError(key, "step_too_large"_code, {{"megabytes", most_step_megabytes}});
  if (text_at(file, size - std::min(size, tail), tail).find("END-ISO-10303-21") == std::string::npos)
    throw InputError(key, "step_cut_short"_code, {{"file", file.string()}, {"bytes", size}});

  static const auto reader = reinterpret_cast<StepReader>(
      plugin_entry("finflow_step.so", "finflow_step_plugin", "step_plugin_not_loaded"_code));
  StepMesh mesh = read_apart(reader, file);
  using enum StepMesh::Outcome;
  if (mesh.outcome == invalid)
    throw InputError(key, "step_invalid"_code, {{"file", file.string()}, {"reason", trimmed(mesh.words)}});
  if (mesh.outcome == empty) throw InputError(key, "step_without_shapes"_code, {{"file", file.string()}});
  if (mesh.outcome == too_many_triangles)
    throw InputError(key, "step_too_many_triangles"_code, {{"limit", max_cad_triangles}});
  if (mesh.outcome == bad_face) {
    const mesh::FilePoint& at = mesh.corners.at(0);
    throw InputError(key, "step_face_damaged"_code, {{"at", std::vector<double>{at[0], at[1], at[2]}}});
  }
  std::map<std::string, std::string> units{
      {"millimetre", "mm"}, {"centimetre", "cm"}, {"metre", "m"}, {"micrometre", "um"}, {"inch", "in"}};
  return {std::move(mesh.corners), units[lower_case(mesh.words)]};
}

}  // namespace finflow
