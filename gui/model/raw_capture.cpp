#include "gui/model/raw_capture.hpp"

#include <filesystem>

#include "diagnosis/signals/facts.hpp"
#include "diagnosis/signals/pulses.hpp"
#include "sim/error.hpp"
#include "sim/units.hpp"
#include "traces/prefix.hpp"

namespace lcdsim {

void RawCapture::count_edges() {
  for (std::size_t index = 1; index < changes_.size(); ++index) {
    const PinSet moved = changes_[index - 1].pins.differences(changes_[index].pins);
    for (Channel& channel : channels) channel.edges += moved.any(channel.line) ? 1 : 0;
  }
}

std::optional<RawCapture> RawCapture::read(const SetupOptions& options) try {
  std::error_code ignored;
  if (options.input == "-" || !std::filesystem::is_regular_file(options.input, ignored)) return std::nullopt;
  Prefix prefix(open_source(Input::open(options.input)));
  Source& source = prefix.source();
  if (source.signals() == nullptr) return std::nullopt;
  const Channels lines(*source.signals(), {});
  source.connect(lines.wiring(), options.wiring.resolution);

  RawCapture capture;
  capture.changes_ = prefix.view(most_changes);
  if (capture.changes_.empty() || lines.lines().empty()) return std::nullopt;
  const SourceInfo& info = source.info();
  capture.name = info.name;
  for (const PinSet line : lines_of(lines.lines())) capture.channels.push_back({lines.name_of(line), line});
  capture.count_edges();

  std::vector<std::string>& facts = capture.facts;
  facts.push_back(fmt::format("{}: {} {}{}.", info.format,
                              capture.size() < most_changes ? "it lasts" : "only its beginning is shown,",
                              brief(capture.end() - capture.begin()),
                              info.sample_period == SamplePeriod{}
                                  ? ""
                                  : ", sampled at " + to_string(sample_rate(info.sample_period))));
  PinSet still;
  for (const Channel& channel : capture.channels) still |= channel.edges == 0 ? channel.line : PinSet{};
  if (!still.empty()) facts.push_back(fmt::format("Nothing moves on {}.", lines.names_of(still)));
  for (const std::string& fact : signal_facts(lines, capture.changes_, info.sample_period, {}, {}))
    facts.push_back(fmt::format("The signals show that {}.", fact));
  return capture;
} catch (const InputError&) {
  // Opening it in the usual way has said what is wrong.
  return std::nullopt;
}

}  // namespace lcdsim
