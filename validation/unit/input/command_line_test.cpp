#include "app/cli/command_line.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "report/text/text.hpp"
#include "validation/support/refusal.hpp"

namespace finflow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Command> sample_commands() {
  return {{.name = "solve",
           .summary = "Solves",
           .options = {positional("CASE", "").required(), output_option("out"),
                       repeated("--set", "KEY=VALUE", ""), json_option(), option("--count", "N", "How many")},
           .work = {},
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
  EXPECT_THAT(test::thrown_by([] {
                return parsed({"solve", "a", "--json=a.json"});
              }),
              test::HasCodeAt("switch_with_value", "--json"));
}

TEST(CommandLine, NamesTheSlip) {
  const auto refused = [](const std::vector<std::string>& words) {
    return test::thrown_by([&] { return parsed(words).integer("--count", 1, 9); });
  };
  EXPECT_EQ(sentence(refused({"solv"})), "unknown command solv; did you mean solve?");
  EXPECT_THAT(refused({"solve"}), test::HasCode("bad_command_line"));
  EXPECT_EQ(sentence(refused({"solve", "a", "--jsn"})), "unknown option --jsn; did you mean --json?");
  EXPECT_THAT(refused({"solve", "a", "-json"}), test::HasCode("unknown_option"));
  EXPECT_EQ(refused({"solve", "a", "--set", "d=18", "mm"}),
            Diagnostic("unexpected_argument"_code, {{"given", "mm"}}));
  EXPECT_THAT(refused({"solve", "a", "--count", "0"}), test::HasCodeAt("must_be_whole_number", "--count"));
}

TEST(CommandLine, HelpListsTheOptions) {
  std::ostringstream help;
  EXPECT_FALSE(parse_command_line(sample_commands(), {"solve", "--help"}, help));
  EXPECT_THAT(help.str(), HasSubstr("How many"));
}

}  // namespace
}  // namespace finflow
