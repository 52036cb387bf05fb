// Nu and f of one case at several fin pitches: fin_pitches CASE.toml "2 mm" "3 mm"
#include <exception>
#include <finflow.hpp>
#include <iostream>

int main(int argc, char** argv) {
  if (argc < 3) {
    std::cerr << "usage: fin_pitches CASE.toml PITCH...\n";
    return 2;
  }
  try {
    for (int word = 2; word < argc; ++word) {
      const std::string pitch = argv[word];
      const finflow::RunResult result = finflow::run_case(argv[1], {"fin_pitch=" + pitch});
      std::cout << pitch << ": " << result.status << ", Nu " << result.nu << ", f " << result.f_collar
                << '\n';
    }
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
