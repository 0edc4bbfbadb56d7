#pragma once

#include <mutex>

#include "firmware/live/firmware_run.hpp"
#include "replay/options/sketch_options.hpp"

namespace lcdsim {

/// The simulated Arduino under a sketch. A sketch never returns, so when its time is up the board writes the
/// report and ends the process from inside whichever call it was in.
class SketchBoard {
 public:
  static constexpr int pin_total = 70;

  /// The Arduino API has no handles, so there is one board in a process. It starts before the sketch's own
  /// constructors, which may already move pins.
  static void start(const std::vector<std::string>& defaults);

  /// Runs one call of the API on the board.
  template <class Call>
  static auto with(Call call) {
    SketchBoard& board = instance();
    const std::lock_guard lock(board.mutex_);
    ++board.calls_;
    try {
      return call(board);
    } catch (...) {
      fail();
    }
  }

  Duration uptime() const { return now_ - Time{run_.options().startup_delay}; }
  void spend(Duration duration);
  void spend_pin_cost() { spend(pin_cost_); }

  void set_direction(int pin, bool output);
  void set_level(int pin, bool high);
  void set_pwm(int pin, double duty);
  bool read(int pin);
  void print(char byte) { run_.print(byte); }
  [[noreturn]] void finish(const std::string& reason);

 private:
  struct Pwm {
    int pin;
    Duration high_time;
    Time next_edge;
  };

  SketchBoard(const SketchOptions& options, const std::string& settings_path);

  static SketchBoard& instance();
  [[noreturn]] static void fail();
  void write_bit(int pin, std::uint8_t PortState::*field, bool value);
  void move_to(Time time);
  void watch_for_spinning();

  std::recursive_mutex mutex_;
  std::uint64_t calls_ = 0;
  Duration pin_cost_;
  FirmwareRun run_;
  Time now_;
  std::array<PortState, (pin_total + 7) / 8> ports_{};
  std::vector<Pwm> pwms_;
};

}  // namespace lcdsim
