#pragma once

#include "panels/backpack/backpack.hpp"
#include "panels/catalogue.hpp"
#include "panels/module_spec.hpp"
#include "panels/pwm_meter.hpp"
#include "sim/bus.hpp"
#include "sim/spike_filter.hpp"

namespace lcdsim {

/// What a module needs to know about the source of its pin changes.
struct BusSetup {
  Start start = Start::power_on;
  Host host = Host::recorded;
  SamplePeriod sample_period{};
  /// Pins that only rest at an assumed level.
  PinSet unwired;
};

/// One display module, from its pins to its dots. A copy continues exactly as the original would.
class Module {
 public:
  /// `prefix` starts with the first instant, which is applied here. The rest is only looked at, and only
  /// for Start::running: pass it to `apply` afterwards.
  Module(const ModuleSpec& spec, const Settings& settings, const BusSetup& bus_setup,
         std::span<const PinChange> prefix);

  /// Time must not run backwards.
  void apply(const PinChange& change, Observer& observer) {
    now_ = change.time;
    if (!backpack_) return apply_to_display(change, observer);
    spikes_.take(change, [&](const PinChange& edge) { apply_to_backpack(*backpack_, edge, observer); });
  }
  /// At the end of a trace. An I2C chip takes an edge only once it is seen to last.
  void take_last_edges(Observer& observer);
  void apply(std::span<const PinChange> changes, Observer& observer);
  void advance(Time time) { now_ = std::max(now_, time); }
  /// Throws InputError if they would change its build or its seed.
  void configure(const Settings& settings);

  /// Parts on its backpack's spare lines pull these low.
  void hold_spare_lines_low(PortBits lines) {
    if (backpack_) backpack_->hold_low(lines);
  }

  /// Hands each chip one more command, past the bus and after a long wait.
  void send_command(std::uint8_t code);

  /// What it drives on DB or SDA, with no side effects.
  Pins output() const { return backpack_ ? backpack_->output() : display_output(now_); }
  /// Judges the timing of a live host's look at the bus. False if it was not meant for the display.
  bool judge_sample(Intent intent, Observer& observer) {
    return !backpack_ && bus_.judge_sample(now_, intent, board_.chips, observer);
  }
  bool would_read(Pins pins) const { return !backpack_ && bus_.would_read(pins); }
  /// Raises what its bus and chips have left unfinished. The diagnosis adds what is wrong with the picture.
  void conclude(Ending ending, Observer& observer) const;

  Dots dots() const { return dots_at(now_); }
  /// With the pins held, and only blinking going on.
  Dots dots_at(Time time) const;
  /// Empty on a module with no character generator.
  std::vector<std::u32string> text() const { return board().text(); }
  /// How brightly the red, green and blue parts of the lamp are switched on by the pins.
  std::array<double, 3> lamp_duty() const;
  std::vector<Inspection> inspect() const;
  std::vector<TimingRow> timing() const;
  /// The worst of its chips' waits of each kind.
  std::vector<Wait> waits() const;

  /// "8080 bus", "6800 bus behind a backpack"
  std::string bus_name() const;

  const ModuleSpec& spec() const { return *spec_; }
  const Settings& settings() const { return settings_; }
  const Board& board() const { return *board_.board; }
  const BusState& bus() const { return bus_.state(); }
  const Backpack* backpack() const { return backpack_ ? &*backpack_ : nullptr; }
  const BusSetup& bus_setup() const { return bus_setup_; }
  Start start() const { return bus_setup_.start; }
  Time now() const { return now_; }
  Pins pins() const { return backpack_ ? spikes_.input() : bus_.pins(); }
  /// The same as `pins`, unless there is a backpack.
  Pins display_pins() const { return bus_.pins(); }
  PinChange last_display_change() const { return bus_.last_change(); }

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

  void apply_to_display(const PinChange& change, Observer& observer) {
    const PinSet changed = bus_.pins().differences(change.pins);
    if (changed.any(side_pins_)) follow_side_pins(change, changed, observer);
    bus_.apply(change, board_.chips, observer);
  }
  void apply_to_backpack(Backpack& backpack, const PinChange& change, Observer& observer) {
    if (const Backpack::Need need = backpack.step(change, observer); need != Backpack::Need::nothing)
      serve_backpack(backpack, need, change.time, observer);
  }
  void serve_backpack(Backpack& backpack, Backpack::Need need, Time time, Observer& observer);
  void join_running_host(std::span<const PinChange> prefix);
  Pins display_output(Time time) const;
  void follow_side_pins(const PinChange& change, PinSet changed, Observer& observer);
  BusLayout configure_board(Pins pins);

  std::shared_ptr<const ModuleSpec> spec_;
  Settings settings_;
  BusSetup bus_setup_;
  std::optional<Backpack> backpack_;
  SpikeFilter spikes_;
  BoardValue board_;
  Bus bus_;
  Time now_;
  /// Mode and lamp pins and a recorded host's reads, which are not part of any cycle.
  PinSet side_pins_;
  std::array<PwmMeter, 4> lamp_meters_;
};

}  // namespace lcdsim
