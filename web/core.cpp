// What the page's worker can ask of lcdsim. types.d.ts describes the same from the other side.

#include <emscripten/bind.h>

#include <chrono>
#include <filesystem>
#include <set>

#include "engine/options/command_line.hpp"
#include "panels/catalogue.hpp"
#include "reports/formats.hpp"
#include "reports/replay.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using emscripten::val;

val object_of(std::initializer_list<std::pair<const char*, val>> members) {
  val object = val::object();
  for (const auto& [name, value] : members) object.set(name, value);
  return object;
}

val text_of(std::string_view text) { return val(std::string(text)); }

val list_modules() {
  std::vector<val> modules;
  for (const ModuleSpec& spec : all_modules()) {
    std::vector<val> settings;
    for (const std::string_view name : spec.setting_names) {
      const SettingSpec& setting = setting_spec(name);
      settings.push_back(object_of({{"name", text_of(name)},
                                    {"usual", text_of(setting.show(spec.defaults))},
                                    {"meaning", text_of(setting.meaning)}}));
    }
    modules.push_back(object_of({{"id", text_of(spec.id)},
                                 {"summary", text_of(spec.summary)},
                                 {"family", text_of(to_string(spec.family()))},
                                 {"settings", val::array(settings)}}));
  }
  return val::array(modules);
}

/// A script's first line says what it shows.
std::string summary_of(const std::string& path) {
  Input input = Input::open(path);
  const std::string_view head = input.head(256);
  return head.starts_with("# ") ? std::string(head.substr(2, head.find('\n') - 2))
                                : "A logic analyser's capture.";
}

val list_examples() {
  std::set<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("/examples")) {
    if (entry.is_regular_file()) paths.insert(entry.path());
  }
  std::vector<val> examples;
  for (const std::string& path : paths)
    examples.push_back(object_of({{"path", text_of(path)}, {"summary", text_of(summary_of(path))}}));
  return val::array(examples);
}

Job job_of(const std::string& name, std::vector<std::string> words) {
  const auto line = parse_command_line<Job>({"lcdsim replay"}, std::move(words));
  if (!line) refuse("the manual lists the options of 'lcdsim replay'");
  for (const OptionEntry& entry : line->typed) {
    if (entry.spec.is_path() || entry.spec.writes() || entry.spec.name == "list")
      refuse("{} needs the lcdsim command; the page reads one file and makes one report", entry.place);
  }
  Job job = line->options_for(name);
  job.html = "-";
  return job;
}

val replay_file(const std::string& path, const val& words, const val& show_progress) {
  using Clock = std::chrono::steady_clock;
  Clock::time_point next_progress;
  const auto progress = [&](std::optional<double> share, Time /*reached*/) {
    if (!share || Clock::now() < next_progress) return;
    next_progress = Clock::now() + std::chrono::milliseconds(50);
    show_progress(*share);
  };
  val outcome;
  const auto body = [&] {
    // Reports and messages then name the file as the user knows it.
    const std::filesystem::path file(path);
    std::filesystem::current_path(file.parent_path());
    const Job job = job_of(file.filename(), emscripten::vecFromJSArray<std::string>(words));
    const Report report = replay(job, Input::open(job.input), {}, {.progress = progress});
    outcome = object_of({{"report", text_of(to_html(report))}});
    return exit_passed;
  };
  guarded_main(body, [&](std::string_view error) {
    outcome = object_of({{"error", text_of(printable(error))}});
  });
  return outcome;
}

}  // namespace
}  // namespace lcdsim

EMSCRIPTEN_BINDINGS(lcdsim) {
  emscripten::function("modules", &lcdsim::list_modules);
  emscripten::function("examples", &lcdsim::list_examples);
  emscripten::function("replay", &lcdsim::replay_file);
}
