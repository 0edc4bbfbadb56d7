#include "replay/command_line.hpp"

#include <CLI/CLI.hpp>
#include <filesystem>

#include "replay/settings_file.hpp"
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
          layer.entries.push_back({&spec, "", name});
        },
        std::string(spec.help));
    return;
  }
  const auto take = [&spec, &layer, name](const CLI::results_t& values) {
    for (const std::string& value : values) {
      const std::vector<std::string_view> pieces =
          spec.kind == OptionKind::list ? split(value, ',') : std::vector<std::string_view>{value};
      for (const std::string_view piece : pieces) layer.entries.push_back({&spec, std::string(piece), name});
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

std::optional<CommandLine> parse_command_line(const Usage& usage, std::vector<std::string> arguments) {
  CommandLine line;
  OptionLayer typed;
  CLI::App app(std::string(usage.description), usage.name);
  app.get_formatter()->column_width(28);
  if (!usage.operands.empty()) app.add_option(std::string(usage.operands), line.operands)->type_name("");
  for (const OptionSpec& spec : all_options()) {
    if ((spec.commands & usage.command) != 0) add_option(app, spec, typed);
  }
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

  const SettingsFile file =
      line.settings_path.empty()
          ? SettingsFile{}
          : read_settings_file(Input::open(line.settings_path),
                               std::filesystem::path(line.settings_path).parent_path(), usage.command);
  const auto job_with = [defaults = usage.defaults, common = file.common, typed](const std::string& input,
                                                                                 const OptionLayer& own) {
    Job job = defaults;
    job.input = input;
    for (const OptionLayer* layer : {&common, &own, &typed}) layer->apply_to(job);
    return job;
  };
  for (const SettingsFile::TraceEntry& entry : file.traces)
    line.listed_jobs.push_back(job_with(entry.path, entry.options));
  line.job_for = [job_with, traces = file.traces](const std::string& input) {
    const auto entry =
        std::ranges::find_if(traces, [&](const auto& listed) { return same_file(listed.path, input); });
    return job_with(input, entry != traces.end() ? entry->options : OptionLayer{});
  };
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
