#include "app/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <map>

#include "base/diagnostic/error.hpp"
#include "base/io/words.hpp"
#include "base/version.hpp"

namespace finflow {
namespace {

bool starts_like_option(const std::string& word) {
  return word.starts_with("--") ||
         (word.size() > 1 && word[0] == '-' && std::isalpha(static_cast<unsigned char>(word[1])) != 0);
}

// PETSc's options have one dash, and an underscore in a name of letters and digits. "-oDIR" may look the
// same, so the few of them that begin with an o are listed.
bool is_petsc_option(const std::string& word) {
  const auto begins = [&](const char* start) { return word.starts_with(start); };
  if (begins("-o") &&
      std::ranges::none_of(std::vector{"-options_", "-objects_dump", "-on_error_", "-omp_num_threads"},
                           begins)) {
    return false;
  }
  const auto in_name = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
  return starts_like_option(word) && std::all_of(word.begin() + 1, word.end(), in_name) &&
         (word.find('_') != std::string::npos || word == "-info");
}

// Moves each PETSc option out of `words`, with the value that follows it unless that is the input file.
std::vector<std::string> take_petsc_options(std::vector<std::string>& words) {
  std::vector<std::string> ours;
  std::vector<std::string> petsc;
  bool value_may_follow = false;
  for (const std::string& word : words) {
    const bool is_value = value_may_follow && !starts_like_option(word) && !word.ends_with(".toml");
    value_may_follow = is_petsc_option(word) && std::ranges::find(ours, "--") == ours.end();
    (value_may_follow || is_value ? petsc : ours).push_back(word);
  }
  words = ours;
  return petsc;
}

std::string examples_text(const std::string& command) {
  std::string text = "Examples:";
  for (const UsageExample& example : usage_examples(command)) {
    text += "\n    # " + example.purpose + "\n    " + example.line;
  }
  return text;
}

// Later versions of CLI11 would fill its lines anew, and lose their indents.
template <typename Parser>
void set_footer(Parser& parser, const std::string& text) {
  parser.footer(text);
  if constexpr (requires { parser.get_formatter()->enable_footer_formatting(false); })
    parser.get_formatter()->enable_footer_formatting(false);
}

void declare_options(CLI::App& parser, const Command& command) {
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      parser.add_flag(option.names)->description(option.help);
      continue;
    }
    const auto policy = option.kind == Option::Kind::repeated ? CLI::MultiOptionPolicy::TakeAll
                                                              : CLI::MultiOptionPolicy::Throw;
    CLI::Option* added = parser.add_option(option.names, CLI::callback_t{}, option.help)
                             ->type_name(option.placeholder)
                             ->multi_option_policy(policy)
                             ->required(option.is_required);
    if (option.kind == Option::Kind::repeated && !option.names.starts_with('-'))
      added->expected(1, -1)->allow_extra_args();
  }
  set_footer(parser,
             (command.takes_petsc_options ? "PETSc options, such as -log_view, pass through.\n\n" : "") +
                 examples_text(command.name));
}

void refuse_leftovers(const CLI::App& parser, const Command& command) {
  std::vector<std::string> names{"--help"};
  for (const Option& option : command.options) {
    if (option.names.starts_with('-')) {
      names.push_back(option.name());
    }
  }
  for (const std::string& word : parser.remaining()) {
    if (word == "--") {
      continue;
    }
    if (word == "--restart" && command.can_resume) throw InputError({word}, "resumes_without_restart"_code);
    throw starts_like_option(word)
        ? InputError("unknown_option"_code, {{"given", word}, {"hint", suggestion(word, names)}})
        : InputError("unexpected_argument"_code, {{"given", word}});
  }
}

// A flag may be given a value, as in --json=false. The last one counts.
bool is_switched_on(const CLI::Option& flag, const std::string& name) {
  const std::string value = flag.count() == 0 ? "false" : CLI::detail::to_lower(flag.results().back());
  const auto is_value = [&](const char* word) { return value == word; };
  if (std::ranges::any_of(std::vector{"true", "yes", "on", "1"}, is_value)) return true;
  if (std::ranges::any_of(std::vector{"false", "no", "off", "0"}, is_value)) return false;
  throw InputError({.key = name}, "switch_with_value"_code, {{"given", flag.results().back()}});
}

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) {
      return command;
    }
    names.push_back(command.name);
  }
  throw InputError("unknown_command"_code, {{"given", name}, {"hint", suggestion(name, names)}});
}

std::string overview(const std::vector<Command>& commands) {
  CLI::App parser("Conjugate CFD and rating of finned-tube heat exchangers", "finflow");
  parser.add_flag("--version")->description("Print the version and exit");
  for (const Command& command : commands) {
    parser.add_subcommand(command.name, command.summary);
  }
  set_footer(parser, examples_text(""));
  return parser.help();
}

}  // namespace

std::optional<Invocation> parse_command_line(const std::vector<Command>& commands,
                                             std::vector<std::string> words, std::ostream& help) {
  if (words.empty()) {
    throw InputError("no_command"_code);
  }
  const std::string first = words.front();
  if (first == "--help" || first == "-h" || first == "help" || first == "--version") {
    help << (first == "--version" ? "finflow " + program_version() + "\n" : overview(commands));
    return std::nullopt;
  }
  Invocation call{find_command(commands, first), {}};
  words.erase(words.begin());
  if (call.command.takes_petsc_options) {
    call.arguments.petsc_options = take_petsc_options(words);
  }
  CLI::App parser(call.command.summary, "finflow " + first);
  parser.allow_extras();
  declare_options(parser, call.command);
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    help << parser.help();
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError("bad_command_line"_code, {{"cause", error.what()}, {"command", first}});
  }
  refuse_leftovers(parser, call.command);
  for (const Option& option : call.command.options) {
    const std::string name = option.name();
    const CLI::Option& typed = *parser.get_option(name);
    const bool is_off = option.kind == Option::Kind::flag && !is_switched_on(typed, name);
    call.arguments.given[name] = is_off ? std::vector<std::string>() : typed.results();
  }
  return call;
}

std::vector<UsageExample> usage_examples(const std::string& command) {
  std::map<std::string, std::vector<UsageExample>> examples{
      {"",
       {{"Write a case, and simulate it", "finflow init case && finflow run case.toml"},
        {"Write a whole coil, and rate it", "finflow init coil && finflow rate coil.toml"},
        {"See the options and examples of one command", "finflow run --help"}}},
      {"compare",
       {{"A fin against its plain twin", "finflow compare wavy.toml"},
        {"Two fins against the first, at your own speeds",
         "finflow compare plain.toml wavy.toml slit.toml --vary face_velocity=0.5:2:5"}}},
      {"completion",
       {{"In this bash; put the line in ~/.bashrc to keep it", "source <(finflow completion bash)"},
        {"In this zsh, after compinit", "source <(finflow completion zsh)"}}},
      {"correlate",
       {{"All published correlations that suit a surface", "finflow correlate case.toml"},
        {"Your own fit, at another air flow",
         "finflow correlate case.toml --with out/study/correlation.json --set reynolds=2000"},
        {"Their sources and ranges", "finflow correlate --list"}}},
      {"fit",
       {{"Nu and f of a sweep, against all that it varies", "finflow fit out/study --response nu,f_collar"},
        {"One sheet of a workbook", "finflow fit tests.xlsx --sheet Runs --response j --power re"},
        {"With a fixed exponent, on some of the rows",
         "finflow fit tests.csv --response nu --power re,prandtl --fix prandtl=0.33 --where 're > 500'"}}},
      {"init",
       {{"A case with plain fins, in case.toml", "finflow init"},
        {"A case with louvered fins, in a file that you name", "finflow init louver condenser.toml"},
        {"A whole coil, in coil.toml", "finflow init coil"}}},
      {"optimize",
       {{"The best coil within the bounds of the file's [optimize] table", "finflow optimize design.toml"},
        {"For another duty", "finflow optimize design.toml --set 'optimize.heat_rate=30 kW' -o out/larger"},
        {"By its own simulations. After a stop, the same command goes on",
         "finflow optimize design.toml --with cfd"}}},
      {"rate",
       {{"By the published correlations", "finflow rate coil.toml"},
        {"With warmer water, in US units",
         "finflow rate coil.toml --set 'water.inlet_temperature=48 F' --units us"},
        {"By a simulated curve, with a data sheet in out/coil",
         "finflow rate coil.toml --with out/case-curve -o out/coil"},
        {"A curve over the water flow", "finflow rate coil.toml --vary water.volume_flow=4gpm:16gpm:7"},
        {"By your own fit to a sweep", "finflow rate coil.toml --with out/study/correlation.json"}}},
      {"reduce",
       {{"Readings in a CSV file", "finflow reduce coil.toml readings.csv"},
        {"Readings in the second sheet of a workbook", "finflow reduce coil.toml rig.xlsx --sheet 2"}}},
      {"run",
       {{"Nu, j and f, with the report in out/case", "finflow run case.toml"},
        {"Another fin pitch, with an error bar",
         "finflow run case.toml --set 'fin_pitch=2.5 mm' --grid-study"},
        {"A curve of j and f, with porous-medium coefficients",
         "finflow run case.toml --vary face_velocity=200fpm:700fpm:6"},
        {"On four ranks", "mpirun -n 4 finflow run case.toml"}}},
      {"size",
       {{"For the duty in the file's [size] table", "finflow size coil.toml"},
        {"The tube length for another duty",
         "finflow size coil.toml --set size.vary=tube_length --set 'size.heat_rate=18 kW'"}}},
      {"sweep",
       {{"List the cases first", "finflow sweep study.toml --check"},
        {"Solve them. After a stop, the same command solves the rest",
         "finflow sweep study.toml -o out/study"},
        {"The third of eight parts, as one job of an array", "finflow sweep study.toml --shard 3/8"}}},
      {"validate",
       {{"The quick groups", "finflow validate"},
        {"The slow groups too, with the results in files", "finflow validate --full -o out/validation"}}}};
  return examples[command];
}

}  // namespace finflow
