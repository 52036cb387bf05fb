#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <system_error>

#include "api/request.hpp"
#include "app/cli/command_line.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "base/io/words.hpp"
#include "parallel/session.hpp"
#include "report/text/text.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/report.hpp"

namespace finflow {
namespace {

using validation::GroupReport;

std::vector<validation::Group> requested_groups(const Arguments& arguments) {
  std::vector<std::string> names;
  for (const std::string& list : arguments.values("--only")) {
    std::istringstream words(list + ',');
    for (std::string word; std::getline(words, word, ',');) {
      names.emplace_back(trimmed(word));
    }
  }
  return validation::select_groups(names, arguments.has("--full"));
}

void write_validation(const std::filesystem::path& folder, const std::vector<GroupReport>& reports) {
  write_file_atomically(folder / "validation.md", validation::results_page(reports));
  write_file_atomically(folder / "validation.json", json_text(validation::report_json(reports)));
  write_file_atomically(folder / "validation_record.json", json_text(validation::record_json(reports)));
  for (const validation::Plot& plot : reports.back().findings.plots) {
    write_file_atomically(folder / (plot.name + ".svg"), chart_svg(plot.chart));
  }
}

ExitStatus run_groups(const ParallelSession& session, const Arguments& arguments) {
  const bool json = arguments.has("--json");
  std::vector<validation::Group> groups;
  validation::Setting setting{session.world()};
  std::optional<OutputFolder> lock;
  session.together([&] {
    groups = requested_groups(arguments);
    if (arguments.has("--data")) {
      setting.measured = validation::read_kang_fits(arguments.value("--data"));
      setting.cores = validation::read_kays_london(arguments.value("--data"));
    }
  });
  std::string work = arguments.has("--data") ? "with data:" : "";
  for (const validation::Group& group : groups) work += " " + group.name;
  session.require_same_work(work);
  session.on_root([&] {
    if (arguments.has("--output")) {
      lock.emplace(arguments.value("--output"));
    }
    if (arguments.has("--data") && std::ranges::none_of(groups, &validation::Group::uses_data)) {
      std::cerr << "warning: " << sentence({"measured_data_unused"_code}) << '\n';
    }
    setting.announce = [](const std::string& coil) { std::cerr << "  " << coil << '\n'; };
  });

  // Each group is shown and stored as it ends, so that a long run that is stopped keeps what it has.
  std::vector<GroupReport> reports;
  std::exception_ptr write_failure;  // waits until every result has been shown
  for (const validation::Group& group : groups) {
    session.on_root([&] { std::cerr << "Running " << group.name << '\n'; });
    const auto start = std::chrono::steady_clock::now();
    reports.push_back({group.name, group.title, group.run(setting)});
    reports.back().seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    validation::add_guard_bands(reports.back(), built_in_record(), arguments.has("--recording"));
    session.on_root([&] {
      std::cout << (json ? "" : validation::group_table(reports.back())) << std::flush;
      try {
        if (lock) write_validation(arguments.value("--output"), reports);
      } catch (const std::runtime_error&) {
        write_failure = std::current_exception();
      }
    });
  }
  session.on_root([&] {
    std::cout << (json ? json_text(validation::report_json(reports)) : validation::tally_line(reports))
              << std::flush;
    if (write_failure) std::rethrow_exception(write_failure);
  });
  return validation::count_verdicts(reports, validation::Verdict::fail) == 0 ? ExitStatus::done
                                                                             : ExitStatus::failed;
}

Answer validate(const Arguments& arguments, const Listener& listener) {
  const auto body = [&](const ParallelSession& session) { return Answer{run_groups(session, arguments)}; };
  return in_session(arguments.resources(), listener, body);
}

}  // namespace

Command validate_command() {
  std::vector<std::string> names;
  for (const validation::Group& group : validation::all_groups()) {
    names.push_back(group.name);
  }
  return {"validate",
          "Check the solver against exact solutions, benchmarks, other codes and measurements",
          {flag("--full", "Run the slow groups too, but not the slowest"),
           repeated("--only", "GROUP,...", "Run only these: " + sentence(alternatives(names))),
           option("--data", "DIR", "Folder of Kang's measurements, and of Kays and London's"),
           flag("--recording", "Only report the comparisons that are not on record yet"), json_option(),
           output_option("none"), threads_option()},
          validate,
          true};
}

}  // namespace finflow
