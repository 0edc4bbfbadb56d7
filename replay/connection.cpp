#include "replay/connection.hpp"

#include <utility>

#include "diagnosis/identify/identify.hpp"
#include "diagnosis/sense/reading.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// 4 MB, which holds a whole frame on any bus, and so shows the glass. The pins alone take less.
constexpr std::size_t changes_to_find_glass = 1 << 18;
constexpr std::size_t changes_to_find_pins = 1 << 16;

/// Lines that tick without a pause, as a crystal or a PWM output does.
PinSet free_running(std::span<const PinChange> changes) {
  PinSet found;
  for (const PinSet line : lines_of(Opening(changes).moving())) {
    std::int64_t falls = 0;
    Time last_fall = never;
    Duration longest{};
    for (std::size_t i = 1; i < changes.size(); ++i) {
      if (!(changes[i - 1].pins.high() - changes[i].pins.high()).any(line)) continue;
      if (falls++ > 0) longest = std::max(longest, changes[i].time - last_fall);
      last_fall = changes[i].time;
    }
    if (falls >= std::ssize(changes) / 16 &&
        longest <= (changes.back().time - changes.front().time) / falls * 3 / 2)
      found |= line;
  }
  return found;
}

/// A recording that is read as bare channels, and turned into pins once they are known.
class WorkedOutTrace final : public Trace {
 public:
  WorkedOutTrace(std::unique_ptr<Trace> source, const Question& question) : source_(std::move(source)) {
    const Channels channels =
        at_place(source_->info().name, [&] { return channels_for(*source_->signals(), question); });
    source_->probe(channels.taps(), question.wiring.resolution);
    read_opening(question.spec ? changes_to_find_pins : changes_to_find_glass);
    identity_ = at_place(source_->info().name,
                         [&] { return identify(channels, opening_, source_->info(), question); });
    remap_ = channels.remap_for(identity_.wiring);
    update_info();
  }

  const Identity& identity() const { return identity_; }
  const TraceInfo& info() const override { return info_; }
  const SignalList* signals() const override { return source_->signals(); }
  std::optional<double> progress() const override { return source_->progress(); }
  void connect(const TraceTarget& /*target*/, const TraceOptions& /*options*/) override {
    throw std::logic_error("the trace is already connected");
  }

  std::span<const PinChange> read() override {
    constexpr std::size_t batch_size = 1 << 12;
    const std::span<const PinChange> held = std::span(opening_).subspan(handed_out_);
    const std::span<const PinChange> changes =
        held.empty() ? source_->read() : held.first(std::min(held.size(), batch_size));
    handed_out_ += held.empty() ? 0 : changes.size();
    if (changes.empty()) update_info();
    remap_.apply(changes, batch_);
    return batch_;
  }

 private:
  /// A line that would fill the opening by itself is dropped from it.
  void read_opening(std::size_t wanted) {
    opening_.reserve(wanted + wanted / 4);
    PinSet dropped;
    const auto add = [&](PinChange change) {
      change.pins.drive(dropped, false);
      if (opening_.size() > 1 && opening_.back().pins == opening_[opening_.size() - 2].pins)
        opening_.pop_back();
      opening_.push_back(change);
    };
    for (auto changes = source_->read(); !changes.empty(); changes = source_->read()) {
      for (const PinChange& change : changes) add(change);
      if (opening_.size() < wanted) continue;
      const PinSet ticking = free_running(opening_);
      if (ticking.empty()) return;
      dropped |= ticking;
      for (const PinChange& change : std::exchange(opening_, {})) add(change);
    }
  }

  void update_info() {
    const TraceInfo& source = source_->info();
    if (!info_.name.empty()) {
      info_.truncation = source.truncation;
      info_.gaps = source.gaps;
      return;
    }
    info_ = source;
    info_.unwired = identity_.wiring.unwired;
    info_.connections = identity_.wiring.connections;
    info_.remarks.insert(info_.remarks.end(), identity_.remarks.begin(), identity_.remarks.end());
    for (const std::string& setting : identity_.settings)
      info_.hints.settings.push_back({setting, "worked out"});
  }

  std::unique_ptr<Trace> source_;
  std::vector<PinChange> opening_;
  std::size_t handed_out_ = 0;
  Identity identity_;
  Remap remap_{Pins()};
  TraceInfo info_;
  std::vector<PinChange> batch_;
};

TraceTarget target_of(const ChosenModule& module) {
  const ModuleSpec& spec = *module.spec;
  return {.pinout = &spec.pinout,
          .has_nibble_bus = spec.display_pinout.has_nibble_bus,
          .chips = spec.chip_count,
          .layout = [module](Pins pins) { return module.spec->layout(pins, module.settings); },
          .execution_time =
              [module](bool data, std::uint8_t byte) {
                return module.spec->wait_after(data, byte, module.settings);
              },
          .power_on_wait = spec.power_on_wait,
          .reset_wait = spec.reset_wait,
          .character = spec.character};
}

}  // namespace

ConnectedTrace connect_trace(std::unique_ptr<Trace> trace, const SetupOptions& setup) {
  const TraceInfo& info = trace->info();
  if (trace->signals() != nullptr && info.hints.module.empty()) {
    const Question question{setup.module.empty() ? nullptr : load_module(setup.module), setup.settings,
                            setup.wiring, setup.start};
    if (!at_place(info.name, [&] { return is_settled(*trace->signals(), question); })) {
      auto worked_out = std::make_unique<WorkedOutTrace>(std::move(trace), question);
      ChosenModule module{worked_out->identity().spec, worked_out->identity().spec->defaults};
      for (const auto* settings : {&setup.settings, &worked_out->identity().settings}) {
        for (const std::string& setting : *settings) module.spec->set(module.settings, setting);
      }
      return {std::move(worked_out), module};
    }
  }
  const ChosenModule module = choose_module(setup, info.hints);
  trace->connect(target_of(module), setup.wiring);
  return {std::move(trace), module};
}

}  // namespace lcdsim
