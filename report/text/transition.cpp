// TRANSITION: this file goes once no message is a string.
#include "base/diagnostic/error.hpp"
#include "report/text/text.hpp"
namespace finflow {
std::string transition_message(const Diagnostic& diagnostic) { return located_sentence(diagnostic); }
Diagnostic::Diagnostic(const std::string& text) : Diagnostic(quoted_text(text)) {}
Diagnostic::operator std::string() const { return sentence(*this); }
std::vector<std::string> old_strings(const Diagnostics& all) { return all; }
InputError::InputError(Place where, const std::string& problem, const std::string& fix)
    : InputError(std::move(where), "transition"_code, {{"problem", problem}, {"fix", fix}}) {}
std::string InputError::old_problem() const { return Text("{:problem}", diagnostic).printed({}); }
std::string InputError::old_fix() const { return Text("{:fix}", diagnostic).printed({}); }
}  // namespace finflow
