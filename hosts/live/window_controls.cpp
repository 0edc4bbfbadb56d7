#include "hosts/live/window_controls.hpp"

#include <fmt/format.h>

#include "hosts/live/processes.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// A click would otherwise be too short for firmware that debounces, where the machine is slower than life.
constexpr Duration shortest_press = 50ms;

std::string hexadecimal(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) text += fmt::format("{:02X}", static_cast<unsigned char>(byte));
  return text;
}

}  // namespace

WindowControls::WindowControls(const LiveOptions& options, bool owns_process, const Parts& parts,
                               ScenarioRunner& runner)
    : program_(std::filesystem::path(options.input).filename()),
      policy_(options.policy),
      parts_(parts),
      runner_(runner),
      shown_(parts.specs().size()) {
  if (!options.watch || !owns_process) return;
  // The program may yet change its working folder.
  std::vector<std::string> command{"-C", std::filesystem::current_path()};
  std::ranges::copy(process_arguments(), std::back_inserter(command));
  for (const std::string& word : command) rerun_.push_back("word " + hexadecimal(word));
  std::vector<std::string> files = options.files_read;
  files.insert(files.end(),
               {options.input, options.scenario, names_module_file(options.module) ? options.module : "",
                std::filesystem::path(options.project_folder) / project_settings_name});
  for (const std::string& file : files) {
    if (!file.empty()) rerun_.push_back("file " + hexadecimal(real_path(file).string()));
  }
}

void WindowControls::print(char byte) {
  constexpr std::size_t most_held = 1 << 15;
  if (printed_.size() < most_held) printed_ += byte;
}

void WindowControls::introduce(WindowLink& window) const {
  if (!program_.empty()) window.tell("program " + printable(program_));
  for (const Rule rule : policy_.waived) window.tell(fmt::format("waive {}", to_string(rule)));
  window.tell(fmt::format("fail-on {}", to_string(policy_.fail_on)));
  if (!runner_.is_scripted()) {
    window.tell("can work");
    if (runner_.config().can_reset) window.tell("can reset");
    if (runner_.config().has_serial_input) window.tell("can send");
  }
  for (const std::string& message : rerun_) window.tell(message);
  for (const PartSpec& part : parts_.specs()) {
    window.tell(fmt::format("part {} {} {} {}", part.kind->name, part.name, part.lines.size() - part.rows,
                            fmt::join(part.keys, " ")));
    for (const ValueSpec& value : part.kind->values)
      window.tell(
          fmt::format("value {} {} {} {}", value.name, value.least, parts_.most_of(value), value.step));
  }
}

void WindowControls::inform(WindowLink& window) {
  if (!std::exchange(is_introduced_, true)) introduce(window);
  for (std::size_t part = 0; part < shown_.size(); ++part) {
    const Device& device = parts_.device(part);
    const std::string message =
        fmt::format("state {} {} {} {}", part, device.is_on(now_).value_or(false) ? 1 : device.closed,
                    parts_.detents(part), fmt::join(device.values, " "));
    if (std::exchange(shown_[part], message) != message) window.tell(message);
  }
  if (!failure_.empty()) window.tell("failure " + hexadecimal(std::exchange(failure_, {})));
  if (!notice_.empty()) window.tell("notice " + printable(std::exchange(notice_, {})));
  if (!printed_.empty()) window.tell("serial " + hexadecimal(std::exchange(printed_, {})));
}

void WindowControls::take(WindowLink& window, const ScenarioStep& step, Time time) {
  if (const auto held = held_since_.find(step.subject);
      step.verb == Verb::release && held != held_since_.end())
    time = std::max(time, held->second + shortest_press);
  const auto [start, end] = runner_.add(step, time);
  if (step.verb == Verb::hold) held_since_[step.subject] = start;
  const auto record = [&](Time until, const std::string& statement) {
    window.tell(fmt::format("step {} {}", until.time_since_epoch().count(), statement));
    recorded_until_ = until;
  };
  if (start > recorded_until_) record(start, fmt::format("wait {}ms", (start - recorded_until_) / 1ms));
  record(end, step.verb == Verb::send ? "send " + scenario_text(step.subject) : step.statement);
}

void WindowControls::exchange(WindowLink& window, Time time) {
  now_ = time;
  inform(window);
  for (const std::string& statement : window.take_statements()) {
    try {
      take(window, parse_step(statement), time);
    } catch (const InputError& error) {
      notify(error.what());
    }
  }
}

}  // namespace lcdsim
