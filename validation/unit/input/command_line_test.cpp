#include "app/cli/command_line.hpp"

#include <sstream>

#include "report/text/text.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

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

Diagnostic usage_error(const std::vector<std::string>& words) {
  return thrown_by([&] { return parsed(words).integer("--count", 1, 9); });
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
  EXPECT_THAT(usage_error({"solve", "a", "--json=a.json"}), HasCodeAt("switch_with_value", "--json"));
}

TEST(CommandLine, NamesTheSlip) {
  EXPECT_EQ(sentence(usage_error({"solv"})), "unknown command solv; did you mean solve?");
  EXPECT_THAT(usage_error({"solve"}), HasCode("bad_command_line"));
  EXPECT_EQ(sentence(usage_error({"solve", "a", "--jsn"})), "unknown option --jsn; did you mean --json?");
  EXPECT_THAT(usage_error({"solve", "a", "-json"}), HasCode("unknown_option"));
  EXPECT_EQ(usage_error({"solve", "a", "--set", "d=18", "mm"}),
            Diagnostic("unexpected_argument"_code, {{"given", "mm"}}));
  EXPECT_THAT(usage_error({"solve", "a", "--count", "0"}), HasCodeAt("must_be_whole_number", "--count"));
}

TEST(CommandLine, HelpListsTheOptions) {
  std::ostringstream help;
  EXPECT_FALSE(parse_command_line(sample_commands(), {"solve", "--help"}, help));
  EXPECT_THAT(help.str(), HasSubstr("How many"));
}

}  // namespace
}  // namespace finflow
