#include "runtime/live/manual.h"

#include <CLI/App.hpp>
#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include "base/version.h"
#include "runtime/live/program.h"

namespace cellbed {
namespace {

std::string roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}, {"\n", " "}});
}

std::string arguments_of(const CLI::App& command) {
  std::string text;
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_positional())
      text += fmt::format(option->get_required() ? fmt::runtime(" {}") : fmt::runtime(" [{}]"),
                          absl::AsciiStrToUpper(option->get_name()));
  }
  return text;
}

std::string options_of(const CLI::App& command) {
  std::string text;
  for (const CLI::Option* option : command.get_options()) {
    const bool is_argument = option->get_positional();
    std::string help = option->get_description() + ".";
    if (!option->get_default_str().empty())
      help += fmt::format(" The default is {}.", option->get_default_str());
    if (!option->get_envname().empty())
      help += fmt::format(" Also read from {}.", option->get_envname());
    text += fmt::format(
        ".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n",
        roff(is_argument ? absl::AsciiStrToUpper(option->get_name()) : option->get_name()),
        roff(is_argument || option->get_items_expected_max() == 0 ? "" : option->get_type_name()),
        roff(help));
  }
  return text;
}

/// The words of a type such as "{best,greedy}".
std::string choices_of(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  const std::size_t open = type.find('{');
  if (open == std::string::npos) return "";
  return absl::StrReplaceAll(type.substr(open + 1, type.find('}') - open - 1), {{",", " "}});
}

/// Branches of a `case` on "COMMAND:PREVIOUS WORD:THIS WORD".
std::string completions_of(const CLI::App& command, const std::string& pattern) {
  std::string text;
  std::vector<std::string> flags;
  for (const CLI::Option* option : command.get_options()) {
    if (!option->get_positional()) flags.push_back(option->get_name());
    if (const std::string choices = choices_of(*option); !choices.empty())
      text += fmt::format("    {}:{}:*) words='{}' ;;\n", pattern,
                          option->get_positional() ? pattern : option->get_name(), choices);
  }
  return fmt::format("    {}:*:-*) words='{}' ;;\n{}", pattern, fmt::join(flags, " "), text);
}

}  // namespace

std::string man_page(const CLI::App& program) {
  const std::vector<const CLI::App*> commands = program.get_subcommands({});
  std::string text = fmt::format(
      ".TH {0} 1 \"\" \"cellbed {1}\"\n.SH NAME\n{2} \\- {3}\n.SH SYNOPSIS\n.B "
      "{2}\n{4}[OPTIONS]{5}\n.SH OPTIONS\n{6}",
      absl::AsciiStrToUpper(program.get_name()), version(), program.get_name(),
      roff(program.get_description()), commands.empty() ? "" : "COMMAND ", arguments_of(program),
      options_of(program));
  if (!commands.empty()) text += ".SH COMMANDS\n";
  for (const CLI::App* command : commands) {
    text += fmt::format(".SS {}{}\n{}.\n{}", command->get_name(), arguments_of(*command),
                        roff(command->get_description()), options_of(*command));
  }
  if (!program.get_footer().empty())
    text += fmt::format(".SH NOTES\n{}\n", roff(program.get_footer()));
  return text +
         ".SH SEE ALSO\nThe manual in /usr/share/doc/cellbed, and the scenarios in "
         "/usr/share/cellbed.\n";
}

std::string bash_completion(const CLI::App& program) {
  std::string branches;
  std::vector<std::string> names;
  for (const CLI::App* command : program.get_subcommands({}))
    branches += completions_of(*command, names.emplace_back(command->get_name()));
  branches += completions_of(program, "*");
  if (!names.empty())
    branches += fmt::format("    *:\"$1\":*) words='{}' ;;\n", fmt::join(names, " "));
  return fmt::format(R"(_{0}() {{
  local words=
  case "${{COMP_WORDS[1]}}:$3:$2" in
{1}  esac
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}}
complete -o default -F _{0} {2}
)",
                     absl::StrReplaceAll(program.get_name(), {{"-", "_"}}), branches,
                     program.get_name());
}

}  // namespace cellbed
