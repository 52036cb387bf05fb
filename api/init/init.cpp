#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <cerrno>
#include <nlohmann/json.hpp>
#include <system_error>

#include "api/request.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/words.hpp"
#include "templates.hpp"

namespace finflow {
namespace {

// The name is claimed first, so that not even a file that appears at the same moment is replaced.
void write_new_file(const std::string& file, std::string_view contents) {
  const int claim = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  if (claim < 0) {
    const int cause = errno;
    throw cause == EEXIST ? InputError({.file = file}, "init_file_exists"_code)
                          : InputError({.file = file}, "init_file_not_created"_code,
                                       {{"reason", std::generic_category().message(cause)}});
  }
  close(claim);
  try {
    write_file_atomically(file, contents);
  } catch (const std::exception&) {
    unlink(file.c_str());
    throw;
  }
}

// An example says how to run it in a checkout. It gets the advice and the [numerics] of the plain case
// instead.
std::string case_from_example(std::string_view example) {
  const std::string_view plain = init_templates[0].text;
  const std::size_t title_end = example.find("#\n#   ./run.sh");
  const std::size_t advice_end = plain.find("[surface]");
  const std::size_t advice = plain.find("`finflow run");
  return fmt::format("{}# {}{}\n{}", example.substr(0, title_end), plain.substr(advice, advice_end - advice),
                     example.substr(example.find("[surface]")), plain.substr(plain.find("[numerics]")));
}

// The case of a fin from CAD needs a fin beside it, which gets the same name.
std::filesystem::path write_with_fin(const std::string& file, std::string text) {
  std::filesystem::path fin = std::filesystem::path(file).replace_extension(".stl");
  const std::string name =
      nlohmann::json(fin.filename().string()).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  boost::replace_all(text, "\"dimpled-fin.stl\"", name);
  boost::erase_all(text, " make_fin.py wrote the file.");
  write_new_file(file, text);
  try {
    write_new_file(fin, {example_fin_stl, sizeof(example_fin_stl) - 1});
  } catch (const std::exception&) {
    unlink(file.c_str());
    throw;
  }
  return fin;
}

}  // namespace

std::vector<std::string> init_kinds() {
  std::vector<std::string> kinds;
  for (const InitTemplate& one : init_templates) kinds.emplace_back(one.kind);
  return kinds;
}

Answer init(const InitRequest& request, const Listener& listener) try {
  const std::string& kind = request.kind;
  const auto* chosen = std::ranges::find(init_templates, kind, &InitTemplate::kind);
  if (chosen == std::end(init_templates)) {
    throw InputError("unknown_init_kind"_code, {{"given", kind},
                                                {"is_file", kind.find_first_of("./") != std::string::npos},
                                                {"hint", suggestion(kind, init_kinds())}});
  }
  const std::string file = request.file.empty() ? kind + ".toml" : request.file;
  const std::string text = chosen->is_example ? case_from_example(chosen->text) : std::string(chosen->text);
  std::string fin;
  if (kind == "stl") {
    fin = write_with_fin(file, text).string();
  } else {
    write_new_file(file, text);
  }
  Page page({});
  page.paragraph({"Wrote {}{? and its fin, }{}. Edit it, then give it to `finflow {}`.", file, fin, fin,
                  chosen->command});
  return deliver(listener, answer_of(page, {{"kind", kind}, {"file", file}}));
} catch (const Error& error) {
  throw_to_caller(error);
}

}  // namespace finflow
