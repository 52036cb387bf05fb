#include "app/cli/command_line.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "validation/support/refusal.hpp"

namespace finflow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Command> sample_commands() {
  return {{.name = "solve",
           .summary = "Solves",
           .options = {required(positional("CASE", "")), output_option("out"), set_option(), json_option(),
                       option("--count", "N", "How many")},
           .run = {},
           .takes_petsc_options = true}};
}

Arguments parsed(const std::vector<std::string>& words) {
  std::ostringstream help;
  return parse_command_line(sample_commands(), words, help).value().arguments;
}

TEST(CommandLine, SortsOurOptionsFromThoseOfPetsc) {
  const Arguments arguments = parsed({"solve", "--set", "c=[1, 2]", "-log_view", "a.toml", "-ksp_rtol",
                                      "1e-3", "-o", "my_dir", "--set=b=2 mm", "--json", "--count", "4"});
  EXPECT_EQ(arguments.value("CASE"), "a.toml");
  EXPECT_EQ(arguments.value("--output"), "my_dir");
  EXPECT_THAT(arguments.values("--set"), ElementsAre("c=[1, 2]", "b=2 mm"));
  EXPECT_THAT(arguments.petsc_options, ElementsAre("-log_view", "-ksp_rtol", "1e-3"));
  EXPECT_TRUE(arguments.has("--json"));
  EXPECT_EQ(arguments.integer("--count", 1, 9), 4);
}

TEST(CommandLine, ASettingDoesNotSwallowTheFile) {
  const Arguments arguments = parsed({"solve", "--set", "a=1", "a.toml"});
  EXPECT_EQ(arguments.value("CASE"), "a.toml");
  EXPECT_FALSE(arguments.has("--json"));
}

TEST(CommandLine, AFolderJoinedToItsOptionIsNotPetscs) {
  for (const std::string folder : {"my_run", "ut_2", "n_design", "mp_run"}) {
    const Arguments arguments = parsed({"solve", "-o" + folder, "a.toml", "-options_left"});
    EXPECT_EQ(arguments.value("--output"), folder);
    EXPECT_THAT(arguments.petsc_options, ElementsAre("-options_left"));
  }
}

TEST(CommandLine, ASwitchObeysItsValue) {
  for (const char* off : {"--json=false", "--json=0", "--json=No", "--json=off"}) {
    EXPECT_FALSE(parsed({"solve", "a", "--json", off}).has("--json")) << off;
  }
  EXPECT_TRUE(parsed({"solve", "a", "--json=true"}).has("--json"));
  EXPECT_THAT(test::refusal([] {
                return parsed({"solve", "a", "--json=a.json"});
              }),
              HasSubstr("is a switch"));
}

TEST(CommandLine, NamesTheSlip) {
  const auto refused = [](const std::vector<std::string>& words) {
    return test::refusal([&] { return parsed(words).integer("--count", 1, 9); });
  };
  EXPECT_THAT(refused({"solv"}), HasSubstr("did you mean solve?"));
  EXPECT_THAT(refused({"solve"}), HasSubstr("CASE is required"));
  EXPECT_THAT(refused({"solve", "a", "--jsn"}), HasSubstr("did you mean --json?"));
  EXPECT_THAT(refused({"solve", "a", "-json"}), HasSubstr("unknown option -"));
  EXPECT_THAT(refused({"solve", "a", "--set", "d=18", "mm"}), HasSubstr("unexpected argument mm"));
  EXPECT_THAT(refused({"solve", "a", "--count", "0"}), HasSubstr("--count: must be a whole number"));
}

TEST(CommandLine, HelpListsTheOptions) {
  std::ostringstream help;
  EXPECT_FALSE(parse_command_line(sample_commands(), {"solve", "--help"}, help));
  EXPECT_THAT(help.str(), HasSubstr("How many"));
}

}  // namespace
}  // namespace finflow
