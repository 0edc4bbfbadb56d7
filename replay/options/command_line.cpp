#include "replay/options/command_line.hpp"

#include <CLI/CLI.hpp>
#include <filesystem>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

void add_option(CLI::App& app, const OptionSpec& spec, OptionLayer& layer) {
  const std::string name = fmt::format("--{}", spec.name);
  if (spec.kind == OptionKind::flag) {
    app.add_flag_callback(
        name,
        [&spec, &layer, name] {
          layer.push_back({spec, "", name});
        },
        std::string(spec.help));
    return;
  }
  const auto take = [&spec, &layer, name](const CLI::results_t& values) {
    for (const std::string& value : values) {
      const std::vector<std::string_view> pieces =
          spec.kind == OptionKind::list ? split(value, ',') : std::vector<std::string_view>{value};
      for (const std::string_view piece : pieces) layer.push_back({spec, std::string(piece), name});
    }
    return true;
  };
  app.add_option(name, CLI::callback_t(take), std::string(spec.help))
      ->type_name(std::string(spec.value_name))
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return a == b || std::filesystem::equivalent(a, b, ignored);
}

}  // namespace

OptionLayer TypedLine::listed_for(const std::string& input) const {
  const auto entry =
      std::ranges::find_if(file.traces, [&](const auto& listed) { return same_file(listed.path, input); });
  return entry != file.traces.end() ? entry->options : OptionLayer{};
}

std::optional<TypedLine> parse_words(const Usage& usage, const std::vector<OptionSpec>& specs,
                                     std::vector<std::string> arguments) {
  TypedLine line;
  CLI::App app(std::string(usage.description), usage.name);
  app.get_formatter()->column_width(28);
  if (!usage.operands.empty()) app.add_option(std::string(usage.operands), line.operands)->type_name("");
  for (const OptionSpec& spec : specs) add_option(app, spec, line.typed);
  app.add_option("--config", line.settings_path, "Take options, and a list of traces, from a settings file")
      ->type_name("FILE");
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    fmt::print("{}", app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    refuse("{} (see '{} --help')", printable(error.what()), usage.name);
  }

  if (!line.settings_path.empty()) {
    line.file = read_settings_file(Input::open(line.settings_path),
                                   std::filesystem::path(line.settings_path).parent_path(), specs);
  }
  return line;
}

int guarded_main(const std::function<int()>& body) {
  try {
    return body();
  } catch (const std::exception& error) {
    std::fflush(stdout);
    std::fprintf(stderr, "lcdsim: error: %s\n", printable(error.what()).c_str());
    return exit_bad_input;
  }
}

}  // namespace lcdsim
