#include "report/fit/expression_text.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/io/words.hpp"
#include "base/units/display.hpp"

namespace finflow {
namespace {

struct RenderedPiece {
  std::string text;
  int precedence = grammar::atom;

  // In brackets if it binds more weakly than `needed`.
  [[nodiscard]] std::string at_least(int needed, Notation notation) const {
    if (precedence >= needed) return text;
    return notation == Notation::latex ? "\\left(" + text + "\\right)" : "(" + text + ")";
  }
};

RenderedPiece render_power(const RenderedPiece& base, const RenderedPiece& exponent, Notation notation) {
  if (notation == Notation::c) return {fmt::format("pow({}, {})", base.text, exponent.text)};
  const std::string bracketed = base.at_least(grammar::atom, notation);
  if (notation == Notation::latex)
    return {fmt::format("{}^{{{}}}", bracketed, exponent.text), grammar::power};
  return {
      bracketed + (notation == Notation::python ? "**" : "^") + exponent.at_least(grammar::atom, notation),
      grammar::power};
}

RenderedPiece render_binary(const grammar::Operator& binary, const RenderedPiece& left,
                            const RenderedPiece& right, Notation notation) {
  if (binary.precedence == grammar::power) return render_power(left, right, notation);
  if (notation == Notation::latex && binary.symbol == "/") {
    return {fmt::format("\\frac{{{}}}{{{}}}", left.text, right.text), grammar::power};
  }
  std::string symbol(binary.symbol);
  const bool is_logical = binary.precedence <= grammar::conjunction;
  if (notation == Notation::c && is_logical) symbol = symbol == "or" ? "||" : "&&";
  if (notation == Notation::latex && is_logical) symbol = symbol == "or" ? "\\lor" : "\\land";
  if (notation == Notation::latex && symbol == "*") symbol = "\\cdot";
  if (notation != Notation::text || binary.precedence != grammar::product) symbol = " " + symbol + " ";
  const int left_needs = binary.precedence == grammar::comparison ? grammar::sum : binary.precedence;
  const std::string text =
      left.at_least(left_needs, notation) + symbol + right.at_least(binary.precedence + 1, notation);
  // In C a truth value is an int, and would divide as one.
  if (notation == Notation::c && binary.precedence <= grammar::comparison) return {"(double)(" + text + ")"};
  return {text, binary.precedence};
}

RenderedPiece render_call(const grammar::Function& function, const RenderedPiece& first,
                          const RenderedPiece& second, Notation notation) {
  std::string name(function.name);
  if (notation == Notation::python) name = function.python;
  if (notation == Notation::c) name = function.c;
  if (function.arguments == 0) return {notation == Notation::latex ? "\\pi" : name};
  const std::string arguments = function.arguments == 2 ? first.text + ", " + second.text : first.text;
  if (notation != Notation::latex) return {fmt::format("{}({})", name, arguments)};
  if (name == "sqrt") return {fmt::format("\\sqrt{{{}}}", arguments)};
  return {fmt::format("\\mathrm{{{}}}\\left({}\\right)", name, arguments)};
}

RenderedPiece render_nodes(const Expression& expression, Notation notation) {
  const std::vector<Expression::Node>& nodes = expression.nodes();
  std::vector<RenderedPiece> pieces(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Expression::Node& node = nodes[i];
    const RenderedPiece& left = pieces[node.left];
    const RenderedPiece& right = pieces[node.right];
    switch (node.kind) {
      case Expression::Kind::number:
        pieces[i] = {render_number(node.number, notation)};
        break;
      case Expression::Kind::name:
        pieces[i] = {render_name(expression.names()[node.entry], notation)};
        break;
      case Expression::Kind::negation:
        pieces[i] = {"-" + left.at_least(grammar::power, notation), grammar::sign};
        break;
      case Expression::Kind::binary:
        pieces[i] = render_binary(grammar::operators[node.entry], left, right, notation);
        break;
      case Expression::Kind::call:
        pieces[i] = render_call(grammar::functions[node.entry], left, right, notation);
        break;
    }
  }
  return pieces.back();
}

std::optional<std::string> symbol_of_key(const std::string& name) {
  static const std::map<std::string, std::string> symbols{{"re", "\\mathrm{Re}"},
                                                          {"reynolds", "\\mathrm{Re}"},
                                                          {"nu", "\\mathrm{Nu}"},
                                                          {"pr", "\\mathrm{Pr}"},
                                                          {"prandtl", "\\mathrm{Pr}"},
                                                          {"rows", "N"},
                                                          {"f_collar", "f_{\\mathrm{c}}"},
                                                          {"f_fanning", "f"},
                                                          {"h", "h"},
                                                          {"u", "U"},
                                                          {"dp_core", "\\Delta p_{\\mathrm{core}}"},
                                                          {"dp_total", "\\Delta p"},
                                                          {"effectiveness", "\\varepsilon"},
                                                          {"fin_efficiency_field", "\\eta_f"},
                                                          {"face_velocity", "u_{\\mathrm{fr}}"},
                                                          {"synergy_angle", "\\beta"},
                                                          {"tube_diameter", "D_o"},
                                                          {"collar_diameter", "D_c"},
                                                          {"hydraulic_diameter", "D_h"},
                                                          {"fin_pitch", "F_p"},
                                                          {"fin_thickness", "t"},
                                                          {"transverse_pitch", "P_t"},
                                                          {"longitudinal_pitch", "P_l"},
                                                          {"fin_conductivity", "k_f"},
                                                          {"fin_diameter", "D_f"},
                                                          {"fin_height", "F_h"},
                                                          {"tube_depth", "T_d"},
                                                          {"tube_thickness", "T_h"},
                                                          {"strip_length", "l"},
                                                          {"wave_height", "P_d"},
                                                          {"wave_length", "\\lambda"},
                                                          {"louver_pitch", "L_p"},
                                                          {"louver_length", "L_l"},
                                                          {"louver_height", "L_h"},
                                                          {"louver_angle", "\\theta"},
                                                          {"louver_banks", "N_b"},
                                                          {"louvers_per_bank", "N_l"},
                                                          {"slit_height", "S_h"},
                                                          {"slit_pitch", "S_s"},
                                                          {"slit_length", "S_l"},
                                                          {"slits_per_row", "S_n"},
                                                          {"winglet_angle", "\\alpha"},
                                                          {"winglet_height", "h_w"},
                                                          {"winglet_length", "l_w"},
                                                          {"winglet_position", "x_w"},
                                                          {"winglet_spacing", "s_w"},
                                                          {"segment_width", "w_s"},
                                                          {"segment_height", "h_s"}};
  // Single letters keep their case, and a name may end in its unit.
  const std::string key = name.size() > 1 ? lower_case(name) : name;
  for (const std::string& bare : {key, shown_key(key).name}) {
    if (const auto symbol = symbols.find(bare); symbol != symbols.end()) return symbol->second;
  }
  for (const std::string_view unit : {"_mm", "_in", "_deg"}) {
    const auto symbol =
        key.ends_with(unit) ? symbols.find(key.substr(0, key.size() - unit.size())) : symbols.end();
    if (symbol != symbols.end()) return symbol->second;
  }
  return std::nullopt;
}

std::string latex_symbol(const std::string& name) {
  if (const auto symbol = symbol_of_key(name)) return *symbol;
  if (name.size() > 1 && name[0] != '_' && name.find_first_not_of("0123456789", 1) == std::string::npos)
    return name.substr(0, 1) + "_{" + name.substr(1) + "}";
  if (name.size() == 1 && name != "_") return name;
  std::string escaped;
  for (const char c : name) escaped += c == '_' ? "\\_" : std::string(1, c);
  return "\\mathrm{" + escaped + "}";
}

bool is_reserved_in_code(const std::string& name) {
  static const std::set<std::string> reserved{
      "False",    "None",   "True",   "as",       "assert",   "async",  "auto",     "await",   "break",
      "case",     "char",   "class",  "const",    "continue", "cos",    "def",      "default", "del",
      "do",       "double", "elif",   "else",     "enum",     "except", "exp",      "extern",  "fabs",
      "finally",  "float",  "fmax",   "fmin",     "for",      "from",   "global",   "goto",    "if",
      "import",   "in",     "inline", "int",      "is",       "lambda", "log",      "log10",   "long",
      "math",     "max",    "min",    "nonlocal", "not",      "pass",   "pow",      "raise",   "register",
      "restrict", "return", "short",  "signed",   "sin",      "sizeof", "sqrt",     "static",  "struct",
      "switch",   "tan",    "tanh",   "try",      "typedef",  "union",  "unsigned", "void",    "volatile",
      "while",    "with",   "yield",  "and",      "or"};
  return reserved.contains(name);
}

}  // namespace

std::string render_name(const std::string& name, Notation notation) {
  if (notation == Notation::text) return name;
  if (notation == Notation::latex) return latex_symbol(name);
  std::string identifier;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    identifier += byte > 127 ? fmt::format("u{:x}", byte) : std::string(1, c);
  }
  return is_reserved_in_code(identifier) ? identifier + "_" : identifier;
}

bool has_latex_symbol(const std::string& key) { return symbol_of_key(key).has_value(); }

std::optional<std::string> latex_definition(const std::string& name, const std::string& length) {
  if (name != "f_collar" && name != "f_fanning") return std::nullopt;
  return fmt::format(R"({} = 2 {} {} / (\rho u_{{\max}}^2 {}))", latex_symbol(name), latex_symbol("dp_core"),
                     name == "f_collar" ? length : "A_c", name == "f_collar" ? "L" : "A");
}

std::string render_number(double value, Notation notation) {
  const std::string shortest = fmt::format("{}", value);
  const std::size_t exponent = shortest.find('e');
  if (notation == Notation::latex && exponent != std::string::npos) {
    return fmt::format("{{{} \\times 10^{{{}}}}}", shortest.substr(0, exponent),
                       std::stoi(shortest.substr(exponent + 1)));
  }
  return notation == Notation::c && shortest.find_first_of(".e") == std::string::npos ? shortest + ".0"
                                                                                      : shortest;
}

std::string render(const Expression& expression, Notation notation) {
  return render_nodes(expression, notation).text;
}

std::string inline_latex(const Expression& expression) {
  return "\\(" + render(expression, Notation::latex) + "\\)";
}

std::string render_as_base(const Expression& expression, Notation notation) {
  return render_nodes(expression, notation).at_least(grammar::atom, notation);
}

}  // namespace finflow
