#include "report/fit/formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>

#include "base/io/words.hpp"
#include "base/table/csv_table.hpp"
#include "mesh/surface/parameters.hpp"
#include "report/text/text.hpp"

namespace finflow {
namespace {

bool is_code(Notation notation) { return notation == Notation::python || notation == Notation::c; }

std::string formula_number(double value, Notation notation) {
  if (!is_code(notation)) {
    const std::string rounded = fmt::format("{:.5g}", value);
    std::from_chars(rounded.data(), rounded.data() + rounded.size(), value);
  }
  return render_number(value, notation);
}

std::string raised(const Expression& group, double exponent, Notation notation) {
  const std::string number = formula_number(exponent, notation);
  if (notation == Notation::c) return fmt::format("pow({}, {})", render(group, notation), number);
  const std::string base = render_as_base(group, notation);
  if (notation == Notation::latex) return fmt::format("{}^{{{}}}", base, number);
  return base + (notation == Notation::python ? "**" : "^") + number;
}

// The coefficient times the powers, below or above the break.
std::string power_product(const FittedLaw& fitted, bool above, Notation notation) {
  const PowerLaw& law = fitted.regression.law;
  std::string text = formula_number(above ? law.coefficient_above() : law.coefficient, notation);
  for (std::size_t g = 0; g < fitted.groups.size(); ++g) {
    const bool changes = above && law.branch && law.branch->group == g;
    text += notation == Notation::latex ? " \\, " : " * ";
    text += raised(fitted.groups[g], changes ? law.branch->exponent_above : law.exponents[g], notation);
  }
  return text;
}

// A name for ln(group / reference), or for the sum of terms, that no variable has.
std::string local_name(const FittedLaw& fitted, std::string name) {
  const std::vector<std::string> taken = fitted.variables();
  while (std::ranges::find(taken, name) != taken.end()) name += '_';
  return name;
}

std::string log_name(const FittedLaw& fitted, std::size_t group, Notation notation) {
  return notation == Notation::latex ? fmt::format("x_{{{}}}", group + 1)
                                     : local_name(fitted, fmt::format("x{}", group + 1));
}

std::string sum_of_terms(const FittedLaw& fitted, Notation notation) {
  const char* const line_break = notation == Notation::latex ? " \\\\\n  &\\quad " : "\n        ";
  const std::size_t terms_per_line = is_code(notation) ? 2 : 4;
  std::string text;
  std::size_t count = 0;
  for (const LogTerm& term : fitted.regression.law.terms) {
    if (count > 0) text += count % terms_per_line == 0 ? line_break : " ";
    if (count++ > 0 || term.coefficient < 0) text += term.coefficient < 0 ? "- " : "+ ";
    text += formula_number(std::abs(term.coefficient), notation);
    for (const std::size_t g : term.groups)
      text += (is_code(notation) ? " * " : " ") + log_name(fitted, g, notation);
  }
  return text;
}

// The statements that define the logarithms and then the sum of the terms.
std::string term_definitions(const FittedLaw& fitted, Notation notation) {
  const PowerLaw& law = fitted.regression.law;
  if (law.terms.empty()) return "";
  const std::array<const char*, 4> log_patterns{
      "\n    {} = ln({} / {})", " \\\\\n  {} &= \\ln\\left({} / {}\\right)", "    {} = math.log({} / {})\n",
      "  const double {} = log({} / {});\n"};
  const std::array<const char*, 4> sum_patterns{"\n    {} = {}", " \\\\\n  {} &= {}", "    {} = ({})\n",
                                                "  const double {} = {};\n"};
  const auto style = static_cast<std::size_t>(notation);
  std::string text;
  for (std::size_t g = 0; g < fitted.groups.size(); ++g) {
    if (std::ranges::none_of(law.terms,
                             [&](const LogTerm& term) { return std::ranges::count(term.groups, g) > 0; })) {
      continue;
    }
    text +=
        fmt::format(fmt::runtime(log_patterns.at(style)), log_name(fitted, g, notation),
                    render_as_base(fitted.groups[g], notation), formula_number(law.references[g], notation));
  }
  return text + fmt::format(fmt::runtime(sum_patterns.at(style)), local_name(fitted, "S"),
                            sum_of_terms(fitted, notation));
}

std::string right_hand_side(const FittedLaw& fitted, bool above, Notation notation) {
  const std::array<const char*, 4> patterns{" * exp({})", " \\, e^{{{}}}", " * math.exp({})", " * exp({})"};
  const std::string product = power_product(fitted, above, notation);
  if (fitted.regression.law.terms.empty()) return product;
  return product +
         fmt::format(fmt::runtime(patterns.at(static_cast<std::size_t>(notation))), local_name(fitted, "S"));
}

std::string equation(const FittedLaw& fitted, Notation notation) {
  const bool is_latex = notation == Notation::latex;
  const std::string left = render(Expression(fitted.response), notation) + (is_latex ? " &= " : " = ");
  std::string text = left + right_hand_side(fitted, false, notation);
  if (const std::optional<BranchPoint>& branch = fitted.regression.law.branch) {
    const std::string group = render(fitted.groups[branch->group], notation);
    const std::string at = formula_number(branch->at, notation);
    const std::string upper = left + right_hand_side(fitted, true, notation);
    text += is_latex ? fmt::format(" && ({0} \\le {1}) \\\\\n  {2} && ({0} > {1})", group, at, upper)
                     : fmt::format("   for {0} <= {1}\n{2}   for {0} > {1}", group, at, upper);
  }
  text += term_definitions(fitted, notation);
  return is_latex ? "\\begin{aligned}\n  " + text + "\n\\end{aligned}" : text;
}

std::string code_function(const FittedLaw& fitted, Notation notation) {
  const bool is_c = notation == Notation::c;
  std::vector<std::string> parameters;
  for (const std::string& name : fitted.variables()) {
    parameters.push_back((is_c ? "double " : "") + render_name(name, notation));
  }
  std::string name = render_name(column_key(fitted.response), notation);
  if (name.empty() || name.front() <= '9') name.insert(0, "fit_");
  std::string text = is_c ? fmt::format("double {}({}) {{\n", name, fmt::join(parameters, ", "))
                          : fmt::format("def {}({}):\n", name, fmt::join(parameters, ", "));
  text += term_definitions(fitted, notation);
  if (const std::optional<BranchPoint>& branch = fitted.regression.law.branch) {
    text += fmt::format(
        fmt::runtime(is_c ? "  if ({} > {}) return {};\n" : "    if {} > {}:\n        return {}\n"),
        render_as_base(fitted.groups[branch->group], notation), formula_number(branch->at, notation),
        right_hand_side(fitted, true, notation));
  }
  return text + fmt::format(fmt::runtime(is_c ? "  return {};\n}}" : "    return {}"),
                            right_hand_side(fitted, false, notation));
}

}  // namespace

std::string formula(const FittedLaw& law, Notation notation) {
  return is_code(notation) ? code_function(law, notation) : equation(law, notation);
}

std::string annotated_formula(const FittedLaw& law, Notation notation) {
  const char* mark = std::array{"", "% ", "# ", "// "}.at(static_cast<std::size_t>(notation));
  std::string text;
  if (const auto length = law.re_length_note()) text += fmt::format("{}{}.\n", mark, sentence(*length));
  text += fmt::format("{}SI units. Valid for:\n", mark);
  for (const auto& [quantity, min, max] : law.ranges)
    text += fmt::format("{}  {:.5g} <= {} <= {:.5g}\n", mark, min, render(quantity, Notation::text), max);
  const std::string body = formula(law, notation);
  return text + (notation == Notation::latex ? "\\[\n" + body + "\n\\]" : body);
}

std::optional<std::string> column_definition(const std::string& name) {
  static const std::map<std::string, std::string> definitions{
      {"re",
       "rho u_max Dc / mu, with u_max in the narrowest gap and Dc the collar diameter (hydraulic, unless the "
       "tubes are round)"},
      {"nu",
       "h Dc / k, with the fin efficiency taken out of h by Schmidt's formula (or the surface's customary "
       "one)"},
      {"j", "Nu / (Re Pr^(1/3))"},
      {"f_collar", "dp_core / (rho u_max^2 / 2) * Dc / L, without entrance and exit losses"},
      {"f_fanning", "dp_core / (rho u_max^2 / 2) * Ac / A, without entrance and exit losses"},
      {"prandtl", "mu cp / k"},
      {"rows", "N, the number of tube rows along the flow"}};
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.column() == lower_case(name)) return parameter.meaning;
  }
  const auto found = definitions.find(lower_case(name));
  return found == definitions.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace finflow
