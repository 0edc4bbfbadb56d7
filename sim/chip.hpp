#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "sim/inspection.hpp"
#include "sim/observer.hpp"
#include "sim/pins.hpp"
#include "sim/small_set.hpp"
#include "sim/start.hpp"
#include "sim/strictness.hpp"

namespace lcdsim {

/// A trace that was stopped in mid-stream is not blamed for what it left unfinished.
enum class Ending : std::uint8_t { complete, interrupted };

/// What a chip puts on DB for a read.
struct Answer {
  std::uint8_t value = 0;
  /// The bits that a real chip must give too: not busy or blink flags, nor undefined RAM.
  std::uint8_t certain = 0xFF;
  /// Bits that all hold `ready_value` in a status that says "not busy".
  std::uint8_t ready_bits = 0;
  std::uint8_t ready_value = 0;
  /// For a read that only fills the output latch: the byte that was addressed.
  std::optional<std::uint8_t> delayed;
};

/// The shortest time that a host which does not poll left a chip for one kind of work.
struct Wait {
  /// "a byte", "Clear or Home". Empty until the host has waited.
  std::string_view after;
  Duration required{};
  Duration shortest = Duration::max();

  Duration margin() const { return shortest - required; }
};

/// A controller as its bus port sees it. Controllers are plain copyable values.
class Chip {
 public:
  /// Has no side effects, so that a status stays live while the strobe is held.
  virtual Answer answer(bool data, Time now) const = 0;
  /// Executes a cycle as its strobe ends, and fills in what it meant.
  virtual void execute(Cycle& cycle, const Reporter& reporter) = 0;

  virtual void enter_reset() {}
  /// Returns how long the chip then refuses accesses, given the timing table's figure.
  virtual Duration leave_reset(Time /*now*/, Duration recovery) { return recovery; }
  /// A recording shows that the real chip had finished by `now`.
  virtual void finish_early(Time /*now*/) {}
  /// Raises what only the end of the trace can show.
  virtual void conclude(Ending /*ending*/, const Reporter& /*reporter*/) const {}
  virtual Inspection inspect(Time now) const = 0;

  /// The data lines in use: DB4-DB7 alone on a 4-bit bus.
  std::uint8_t data_lines() const { return data_lines_; }
  void set_strictness(Strictness strictness) { strictness_ = strictness; }
  /// For the quick instructions, and for the slow ones.
  const std::array<Wait, 2>& waits() const { return waits_; }

 protected:
  ~Chip() = default;
  void note_wait(const Wait& wait, bool is_slow = false) {
    Wait& worst = waits_[is_slow ? 1 : 0];
    if (wait.shortest < worst.shortest) worst = wait;
  }
  Strictness strictness() const { return strictness_; }

  void use_data_lines(std::uint8_t lines) { data_lines_ = lines; }

 private:
  std::uint8_t data_lines_ = 0xFF;
  Strictness strictness_ = Strictness::typical;
  std::array<Wait, 2> waits_{};
};

inline constexpr int most_chips = 4;
using ChipSet = SmallSet<std::uint8_t>;
/// Null beyond the module's last chip.
using Chips = std::array<Chip*, most_chips>;
using ConstChips = std::array<const Chip*, most_chips>;

}  // namespace lcdsim
