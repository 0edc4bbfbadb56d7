#pragma once

#include "panels/module_spec.hpp"
#include "panels/pwm_meter.hpp"
#include "sim/bus.hpp"

namespace lcdsim {

/// What a module needs to know about the source of its pin changes.
struct Hookup {
  Start start = Start::power_on;
  Host host = Host::recorded;
  SamplePeriod sample_period{};
  /// Pins that only rest at an assumed level.
  PinSet unwired;
};

/// One display module, from its pins to its dots. A copy continues exactly as the original would.
class Module {
 public:
  /// `opening` starts with the first instant, which is applied here. The rest is only looked at, and only
  /// for Start::running: pass it to `apply` afterwards.
  Module(const ModuleSpec& spec, const Settings& settings, const Hookup& hookup,
         std::span<const PinChange> opening);

  /// Time must not run backwards.
  void apply(const PinChange& change, Observer& observer) {
    const PinSet changed = bus_.pins().differences(change.pins);
    now_ = change.time;
    if (changed.any(side_pins_)) follow_side_pins(change, changed, observer);
    bus_.apply(change, board_.chips, observer);
  }
  void apply(std::span<const PinChange> changes, Observer& observer);
  void advance(Time time) { now_ = std::max(now_, time); }
  void configure(const Settings& settings);

  /// What the chips drive on DB, with no side effects.
  Pins output() const;
  /// Judges the timing of a live host's look at the bus. False if it was not meant for the display.
  bool judge_sample(Intent intent, Observer& observer) {
    return bus_.judge_sample(now_, intent, board_.chips, observer);
  }
  bool would_read(Pins pins) const { return bus_.would_read(pins); }
  /// Raises the findings that hold for the state the module is in, as at the end of a trace.
  void conclude(Ending ending, Observer& observer) const;

  Dots dots() const { return dots_at(now_); }
  /// With the pins held, and only blinking going on.
  Dots dots_at(Time time) const;
  /// Empty on a module with no character generator.
  std::vector<std::u32string> text() const { return board().text(); }
  /// How brightly the red, green and blue parts of the lamp are switched on by the pins.
  std::array<double, 3> lamp_duty() const;
  std::vector<Inspection> inspect() const;
  std::vector<TimingRow> timing() const { return bus_.timing(); }

  const ModuleSpec& spec() const { return *spec_; }
  const Settings& settings() const { return settings_; }
  const Board& board() const { return *board_.board; }
  const BusState& bus() const { return bus_.state(); }
  Start start() const { return start_; }
  Time now() const { return now_; }
  Pins pins() const { return bus_.pins(); }

 private:
  /// Gives the board value semantics.
  struct BoardValue {
    explicit BoardValue(std::unique_ptr<Board> owned) : board(std::move(owned)), chips(board->chips()) {}
    BoardValue(const BoardValue& other) : BoardValue(other.board->clone()) {}
    BoardValue(BoardValue&&) noexcept = default;
    BoardValue& operator=(BoardValue other) noexcept {
      board = std::move(other.board);
      chips = other.chips;
      return *this;
    }
    ~BoardValue() = default;

    std::unique_ptr<Board> board;
    Chips chips;
  };

  void follow_side_pins(const PinChange& change, PinSet changed, Observer& observer);
  BusLayout configure_board(Pins pins);

  const ModuleSpec* spec_;
  Settings settings_;
  Start start_;
  BoardValue board_;
  Bus bus_;
  Time now_;
  /// Mode and lamp pins and a recorded host's reads, which are not part of any cycle.
  PinSet side_pins_;
  std::array<PwmMeter, 4> lamp_meters_;
};

}  // namespace lcdsim
