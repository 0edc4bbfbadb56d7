#pragma once

#include <memory>
#include <string>
#include <vector>

#include "controllers/instruction_set.hpp"
#include "controllers/ram.hpp"
#include "panels/glass_spec.hpp"
#include "panels/settings.hpp"

namespace lcdsim {

struct ChipCondition {
  bool display_on;
  /// Its RAM holds something other than blanks.
  bool has_content;
};

/// Settings that make a guessed panel what the host's start-up takes it for.
struct Assumption {
  /// Each is "NAME=VALUE".
  std::vector<std::string> assignments;
  std::string remark;
};

/// A module's chips, and how they are wired to its glass.
class Board {
 public:
  virtual ~Board() = default;
  virtual std::unique_ptr<Board> clone() const = 0;

  virtual Chips chips() = 0;
  /// Called at the start, and whenever a setting or a mode pin changes.
  virtual void configure(const Settings& settings, Pins pins) = 0;
  /// For a trace that starts in mid-stream: works out the state of the bus from its first changes.
  virtual void join(std::span<const PinChange> /*prefix*/, PinSet /*unwired*/) {}

  /// `dots` come cleared.
  virtual void draw(Dots& dots, Time now) const = 0;
  virtual std::vector<DriveZone> drive(const Settings& settings) const = 0;
  virtual std::vector<std::u32string> text() const { return {}; }
  virtual RamSources sources(int x, int y) const = 0;
  /// The length of one phase, if anything blinks.
  virtual std::optional<Duration> blink_phase() const { return std::nullopt; }
  virtual std::vector<ChipCondition> conditions() const = 0;

  // What the diagnosis asks of a family.

  /// Which RAM is on show, in a sentence or two.
  virtual std::string visible_ram() const = 0;
  /// What the eye sees while no dot is driven.
  virtual std::string_view look_when_blank() const { return "Nothing is visible"; }
  /// Why the panel gets no drive voltage, if that is the chip's doing.
  virtual std::optional<Explanation> why_undriven() const { return std::nullopt; }
  /// The highest voltage on the module.
  virtual Volts drive_supply(const Settings& settings) const { return settings.vlcd; }
  /// How the firmware can set this drive voltage. Nothing if a trimmer sets it.
  virtual std::optional<std::string> regulator_advice(const Settings& /*settings*/, Volts /*wanted*/) const {
    return std::nullopt;
  }
  /// For dots in `area` that show RAM that was never written, such as `first`.
  virtual std::optional<std::string> unwritten_ram_advice(Rect /*area*/, RamBit /*first*/) const {
    return std::nullopt;
  }
  /// Raises findings for what was written where, or in a code that, this panel does not show.
  virtual void check_placement(const Reporter& /*reporter*/) const {}
  /// When a start-up began that undoes whatever came before it.
  virtual Time woken_at() const { return never; }
  /// How badly the host's commands suit this panel. A capture that lacks the start-up gives `stride`, the
  /// usual step between the addresses that the host sets, or 0 if there is none.
  virtual double setup_cost(const Settings& /*settings*/, std::optional<int> /*stride*/) const { return 0; }
  /// Whether some real panel of the family would be readable with this drive.
  virtual bool suits_some_panel(const Settings& settings) const = 0;
  virtual std::vector<Assumption> assumptions(const Settings& /*settings*/) const { return {}; }

  // For sample scripts.

  virtual Sequence start_up(int chip) const = 0;
  /// Stores bytes from `address` on.
  virtual Sequence write(int address, std::span<const std::uint8_t> bytes) const = 0;
};

}  // namespace lcdsim
