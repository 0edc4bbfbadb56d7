#pragma once

#include <map>
#include <set>

#include "engine/options/program_options.hpp"
#include "hosts/native/host_board.hpp"
#include "hosts/native/host_buses.hpp"

namespace lcdsim {

/// In the order of Arduino's LOW, CHANGE, FALLING and RISING.
enum class Trigger : std::uint8_t { low, change, falling, rising };

/// A sketch's handlers for its pins. As on an AVR, edges that come while interrupts are off count as one.
class Interrupts {
 public:
  using Handler = void (*)();

  explicit Interrupts(HostBoard& board) : board_(board) {}

  void attach(HostLine line, Trigger trigger, Handler handler);
  void detach(HostLine line);
  bool any_attached() const { return !attached_.empty(); }

  /// Takes in the board's changes, and returns the handler to run now, if any.
  Handler next(bool enabled);

 private:
  struct Attached {
    Trigger trigger;
    Handler handler;
    bool pending = false;
  };

  HostBoard& board_;
  std::map<HostLine, Attached> attached_;
};

/// Whose names and numbers the pins have.
enum class SketchPinout : std::uint8_t { uno, nodemcu };

/// The lines that have a second job.
struct BoardLines {
  HostSpi::Wires spi;
  HostLine sda;
  HostLine scl;
  HostLine first_analog;
};

/// What a reset clears in the simulated microcontroller.
struct Peripherals {
  static constexpr std::uint8_t interrupts_on = 0x80;

  struct Tone {
    HostLine line;
    Time until;
  };

  Peripherals(HostBoard& board, const BoardLines& usual_lines);

  Interrupts interrupts;
  BoardLines lines;
  bool has_own_i2c_lines = false;
  std::set<HostLine> open_drains;
  /// Made anew when its lines change.
  std::unique_ptr<HostSpi> spi;
  std::optional<HostI2c> i2c;
  std::optional<Tone> tone;
  Volts analog_reference;
  int analog_bits = 10;
  Time eeprom_ready;
  /// From EEPROM.begin(size) on.
  std::optional<std::vector<std::uint8_t>> eeprom_copy;
  std::int32_t random_state = 1;
};

/// The simulated Arduino under a sketch.
class SketchBoard : public HostBoard {
 public:
  SketchBoard(const SketchOptions& options, SketchPinout pinout, bool can_reset, RunRole role = {});

  /// Whether to have an Uno's limits, beside its speed.
  bool is_uno() const { return is_uno_; }
  Duration pin_cost() const { return pin_cost_; }
  Peripherals& peripherals() { return *peripherals_; }
  void reset_peripherals();
  /// HostBoard::finish, with a hint if the module was never touched.
  int conclude(const std::string& reason, const std::optional<Explanation>& crash = {});

  /// SREG. The sketch writes it directly.
  volatile std::uint8_t status_register = Peripherals::interrupts_on;

 private:
  SketchPinout pinout_;
  bool is_uno_;
  Duration pin_cost_;
  std::optional<Peripherals> peripherals_;
};

}  // namespace lcdsim
