// A task farm for the tests. Each rank runs the given command as its child, in a folder of its own.
#include <mpi.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <string>

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::filesystem::create_directory(std::to_string(rank));
  std::filesystem::current_path(std::to_string(rank));
  pid_t child = 0;
  int status = 1;
  if (posix_spawnp(&child, argv[1], nullptr, nullptr, argv + 1, environ) == 0) waitpid(child, &status, 0);
  MPI_Finalize();
  return status == 0 ? 0 : 1;
}
