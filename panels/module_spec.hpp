#pragma once

#include <functional>

#include "panels/board.hpp"
#include "panels/description/description.hpp"
#include "sim/findings.hpp"
#include "sim/pinout.hpp"

namespace lcdsim {

/// One kind of module as it is built: its description, with the settings that choose its chips and wiring.
struct ModuleSpec : std::enable_shared_from_this<ModuleSpec> {
  std::shared_ptr<const Description> description;
  /// The description is the user's own, so a recording must carry it.
  bool is_custom = false;
  std::string id;
  std::string summary;
  const ChipKind* chip = nullptr;
  int chip_count = 1;
  /// The connector that a host meets: a backpack's, if there is one, else the display's.
  Pinout pinout;
  Pinout display_pinout;
  /// A backpack counts as the last chip.
  Vocabulary vocabulary;
  GlassSpec glass{};
  Settings defaults;
  std::vector<std::string_view> setting_names;
  /// Each is a "NAME=VALUE" that gives it other pins, which detection tries too.
  std::vector<std::string_view> other_connectors;
  /// What else is on its board, as --part has it.
  std::vector<std::string> own_parts;
  /// The datasheet asks for a reset pulse after power-up.
  bool wants_reset = false;
  std::string_view display_on_command;
  /// Pins that choose the bus or change the picture by their level alone.
  PinSet mode_pins;

  /// The bus that the mode pins choose, less its limits.
  std::function<BusLayout(Pins)> wiring;
  /// Limits that a table of fixed times cannot give. May be null.
  void (*amend_limits)(std::vector<Limit>&, const ModuleSpec&, const Settings&) = nullptr;
  /// How long a host that never polls must wait after a byte. Null if it need not.
  Duration (*execution_time)(bool data, std::uint8_t byte, const Settings&) = nullptr;
  /// The least that the datasheet allows its oscillator, where the waits depend on that.
  std::optional<Hertz> slowest_fosc;
  /// A wait that only a typical oscillator allows is a finding.
  bool asks_wait_margin = false;
  /// How long it must wait after power-on, and after a reset.
  Duration power_on_wait{};
  Duration reset_wait{};
  /// The character that a code shows. Null without a character generator.
  char32_t (*character)(std::uint8_t code) = nullptr;
  std::unique_ptr<Board> (*make_board)(const ModuleSpec&, const ChipStart&, Pins) = nullptr;

  ChipFamily family() const { return chip->family; }
  bool has_setting(std::string_view name) const { return std::ranges::count(setting_names, name) > 0; }
  Duration wait_after(bool data, std::uint8_t byte, const Settings& settings) const {
    return execution_time != nullptr ? execution_time(data, byte, settings) : Duration{};
  }
  /// Throws InputError, leaving `settings` as they were.
  void set(Settings& settings, std::string_view name, std::string_view value) const;
  /// The same for "NAME=VALUE".
  void set(Settings& settings, std::string_view assignment) const;
  /// This module as `settings` build it; itself, if they change nothing of that kind. Throws InputError.
  std::shared_ptr<const ModuleSpec> built_for(const Settings& settings) const;

  BusLayout layout(Pins pins, const Settings& settings) const;
  /// The layout of each bus family that the mode pins can choose.
  std::vector<BusLayout> layouts(const Settings& settings) const;
};

/// From the text of a module's file. Throws InputError that names the key and the cause.
std::shared_ptr<const ModuleSpec> make_module_spec(std::string_view text, bool is_custom);

}  // namespace lcdsim
