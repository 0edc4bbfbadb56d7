#pragma once

#include "sim/bus_state.hpp"

namespace lcdsim {

/// Whether a live host meant to read the display, or just read a port that the data lines are part of.
enum class Intent : std::uint8_t { deliberate, incidental };

/// One strobe of a 6800 or 8080 bus: turns edges into cycles, and times them.
class ParallelPort {
 public:
  ParallelPort(Family family, const PortWiring& wiring);

  /// Takes up strobes that are already active. They are not timed; `voided` ones have no effect either.
  void begin(Time now, Pins pins, bool voided);
  /// Makes the cycles under way have no effect, as a reset does.
  void void_open_cycles();
  void step(const Step& step);

  /// The chips that `pins` tell to drive the bus, one bit a chip.
  unsigned reading_chips(Pins pins) const;
  bool is_reading() const { return reading_; }
  /// Another port's chip is driving the bus at the same time.
  void note_joint_read() { windows_[read_window()].joint = true; }
  /// Merges what this port's chips drive into `bus`.
  void drive(Pins& bus, Time now, Pins host, const BusState& state, const ConstChips& chips) const;
  /// Judges a live host's look at the bus.
  void judge_sample(Intent intent, const Step& step);

  Time last_cycle_end() const { return last().end; }
  /// Raises contention between strobes that never ended.
  void conclude(const Reporter& reporter) const;

 private:
  /// The time for which a strobe is active. The 6800 bus has one; the 8080 bus has /WR, then /RD.
  struct Window {
    Time start = never;
    /// For a read: how long DB was not floating.
    Duration driven{};
    bool timed = false;
    bool voided = false;
    bool overlapped = false;
    bool joint = false;
    bool sampled = false;
    bool fought = false;

    void open(Time now, bool is_timed, bool is_voided) {
      start = now;
      driven = {};
      timed = is_timed;
      voided = is_voided;
      overlapped = joint = sampled = fought = false;
    }
  };

  const Cycle& last() const { return cycles_[last_index_]; }
  unsigned active_windows(Pins pins) const;
  bool reads_with(unsigned active, Pins pins) const;
  std::size_t read_window() const { return family_ == Family::mpu8080 ? 1 : 0; }
  unsigned selected_chips(Pins pins) const;
  Cycle read_under_way(Pins pins, const Step& step) const;

  void close(std::size_t which, unsigned active_before, const Step& step);
  void close_overlapped(std::size_t which, unsigned active_before, Cycle& cycle, const Step& step);
  void latch(const Window& window, unsigned chips, Cycle& cycle, const Step& step);
  void hand_over(const Window& window, bool joint, Cycle& cycle, const Step& step);
  void write(Cycle& cycle, const Step& step) const;
  void read(const Window& window, bool joint, Cycle& cycle, const Step& step);
  void time_cycle(const Window& window, const Cycle& cycle, std::uint8_t lines, const Step& step);
  void note_changes(const Step& step);
  void watch_host_driving(const Step& step);
  void note_stray_pulses(const Step& step) const;

  Family family_;
  Pin strobe_;
  Pin direction_;
  PinSet gate_;
  std::array<PinSet, most_chips> chip_selects_{};
  PinSet any_select_;
  unsigned fixed_chips_;
  PinSet address_;
  PinSet strobe_pins_;

  std::array<Window, 2> windows_{};
  unsigned active_ = 0;
  bool reading_ = false;
  Time address_change_ = never;
  Time select_change_ = never;
  /// Of DB0-DB3, and of DB4-DB7.
  std::array<Time, 2> data_change_{never, never};
  Time driven_since_ = never;

  /// The last timed cycle and the one being latched take turns here. Copying a cycle that has just been
  /// filled in byte by byte stalls the processor, and would take a third of the time.
  std::array<Cycle, 2> cycles_{{{never, never}, {never, never}}};
  std::size_t last_index_ = 0;
  /// The lines that still owe the last cycle their hold time.
  PinSet held_address_;
  PinSet held_data_;
  /// What the chip keeps driving for a moment after a read.
  Pins last_output_;
  bool last_sampled_ = true;
  bool awaiting_release_ = false;
};

}  // namespace lcdsim
