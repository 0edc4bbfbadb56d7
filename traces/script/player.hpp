#pragma once

#include <utility>

#include "sim/wait_setting.hpp"
#include "traces/script/program.hpp"

namespace lcdsim::script {

/// Plays a script's host, a byte or a statement at a time.
class Player {
 public:
  /// The pins start at `rest`, with the bus idle.
  Player(const std::vector<Statement>& statements, const ScriptTarget& target, Pins rest, PinSink& sink)
      : statements_(statements), target_(target), master_(sink, target.layout(rest), Time{}, rest) {
    master_.timing = legal_timing(master_.layout(), headroom);
    master_.go_idle();
  }

  bool done() const { return next_ == statements_.size(); }
  const Statement& statement() const { return statements_[next_]; }
  Time now() const { return master_.now(); }

  /// Those since the last call. A script's waits are automatic until one says otherwise.
  std::vector<SettingChange> take_settings() { return std::exchange(settings_, {}); }

  /// Throws InputError, and then stays at the statement.
  void step() {
    std::visit([this](const auto& action) { perform(action); }, statement().action);
    if (item_ == 0) ++next_;
  }

 private:
  /// By default every part of a cycle takes twice its limit.
  static constexpr double headroom = 2;
  /// Before the first cycle and around a reset, so that the idle levels are seen.
  static constexpr Duration settling = 10us;

  struct Loop {
    std::size_t first;
    std::uint64_t remaining;
  };

  void perform(const Write& write) {
    if (write.bytes.empty()) return;
    await_chip();
    const std::uint8_t value = write.bytes[item_];
    write.nibbles ? master_.write_nibble(write.data, value) : master_.write(write.data, value);
    pause_after(write.data, value);
    item_ = (item_ + 1) % write.bytes.size();
  }

  void perform(const Read& read) {
    await_chip();
    master_.read(read.data, read.expected[item_], read.mask);
    if (read.data) pause_after(true, 0);
    item_ = (item_ + 1) % read.expected.size();
  }

  void perform(const Wait& wait) {
    reset_over_ = {};
    master_.wait(wait.length);
  }

  void perform(const SetPins& set) {
    if (target_.pinout->ends_cycle(master_.pins(), Pins(master_.pins()).take(set.pins, set.levels)))
      note_wait(false);
    master_.take(set.pins, set.levels);
  }

  void perform(const SelectChips& select) { master_.chips = select.chips; }

  void perform(const UseBus& use) {
    master_.use(*use.layout);
    perform(SetTiming{});
    master_.go_idle();
    perform(use.straps);
  }

  void perform(const UseNibbles& use) { master_.nibble_mode = use.on; }

  void perform(const SetTiming& set) {
    if (set.parts.empty()) master_.timing = legal_timing(master_.layout(), headroom);
    for (const auto& [part, length] : set.parts) master_.timing.*part = length;
  }

  void perform(const SetPause& set) { pause_ = set.length; }

  void perform(const Reset& reset) {
    master_.wait(settling);
    master_.pulse_reset(reset.length.value_or(settling));
    reset_over_ = now() + target_.reset_wait;
    master_.wait(pause_ ? *pause_ : std::max(settling, target_.execution_time(false, 0)));
  }

  void perform(const Repeat& repeat) {
    if (repeat.count == 0) {
      next_ = repeat.end;
    } else {
      loops_.push_back({next_, repeat.count});
    }
  }

  void perform(const End& /*end*/) {
    if (--loops_.back().remaining > 0) {
      next_ = loops_.back().first;
    } else {
      loops_.pop_back();
    }
  }

  void await_chip() {
    const Time ready{pause_ ? settling : std::max(settling, target_.power_on_wait)};
    if (now() < ready && (!pause_ || now() == Time{})) master_.wait(ready - now());
    if (!pause_ && now() < reset_over_) master_.wait(reset_over_ - now());
  }

  void note_wait(bool is_automatic) {
    if (target_.asks_wait_margin && std::exchange(wait_is_automatic_, is_automatic) != is_automatic)
      settings_.push_back({now(), wait_assignment(is_automatic)});
  }

  void pause_after(bool data, std::uint8_t byte) {
    note_wait(!pause_);
    master_.wait(pause_ ? *pause_ : target_.execution_time(data, byte));
  }

  const std::vector<Statement>& statements_;
  const ScriptTarget& target_;
  BusMaster master_;
  std::size_t next_ = 0;
  /// Within a statement of several bytes. It is back at 0 once the statement is finished.
  std::size_t item_ = 0;
  std::vector<Loop> loops_;
  std::optional<Duration> pause_;
  bool wait_is_automatic_ = true;
  std::vector<SettingChange> settings_;
  /// When the chip has surely finished a reset. A script that waits by itself knows better.
  Time reset_over_;
};

}  // namespace lcdsim::script
