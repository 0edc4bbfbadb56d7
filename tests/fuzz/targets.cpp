#include "tests/fuzz/targets.hpp"

#include "firmware/avr/firmware_image.hpp"
#include "firmware/scenario/scenario.hpp"
#include "replay/options/job.hpp"
#include "replay/options/settings_file.hpp"
#include "replay/playback.hpp"
#include "replay/reports/dots_file.hpp"
#include "replay/sample_script.hpp"
#include "traces/formats/csv.hpp"
#include "traces/formats/sigrok.hpp"
#include "traces/formats/vcd.hpp"
#include "traces/script/script.hpp"

namespace lcdsim::fuzz {
namespace {

Input input_of(const std::string& bytes) { return Input::from_memory("fuzz", bytes); }

template <std::unique_ptr<Trace> (*Open)(Input)>
void play(const std::string& bytes) {
  // A few bytes can rightly ask for hours of work.
  constexpr int most_batches = 2;
  auto trace = Open(input_of(bytes));
  const SetupOptions setup{.module = trace->info().hints.module.empty()
                                         ? std::string(bytes.size() % 2 == 0 ? "nhd-0440" : "nhd-c12864")
                                         : ""};
  Playback playback(std::move(trace), setup);
  Module module = playback.start_module();
  FindingLog log(module.spec().vocabulary);
  for (int batch = 0; batch < most_batches; ++batch) {
    for (const PinChange& change : playback.read()) {
      if (change.time < module.now() ||
          (change.time == module.now() && !playback.trace().info().hints.live) ||
          change.time > Time{time_range})
        throw std::logic_error("a reader broke the order of time");
      module.apply(change, log);
    }
  }
}

void read_settings(const std::string& bytes) {
  const SettingsFile file = read_settings_file(input_of(bytes), "", Job::table().specs());
  Job job;
  Job::table().apply(file.common, job);
  for (const SettingsFile::TraceEntry& trace : file.traces) Job::table().apply(trace.options, job);
  if (!job.module.ends_with(".json")) choose_module(job);
}

void read_module(const std::string& bytes) {
  const auto spec = make_module_spec(bytes, true);
  const PinChange first{{}, spec->pinout.rest_levels({})};
  const Module module(*spec, spec->defaults, {.start = Start::running}, {&first, 1});
  Observer nobody;
  conclude(module, Ending::complete, nobody);
  module.text();
  sample_script(*spec);
  render_settled(module, 1);
}

constexpr auto targets = std::to_array<Target>({
    {"vcd", play<open_vcd>},
    {"csv", play<open_csv>},
    {"sigrok", play<open_sigrok>},
    {"script", play<open_script>},
    {"settings", read_settings},
    {"module", read_module},
    {"scenario", [](const std::string& bytes) { parse_scenario(bytes, "fuzz"); }},
    {"picture", [](const std::string& bytes) { decode_dots(bytes); }},
    {"firmware", [](const std::string& bytes) { load_firmware(input_of(bytes)); }},
});

}  // namespace

std::span<const Target> all_targets() { return targets; }

}  // namespace lcdsim::fuzz
