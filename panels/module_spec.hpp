#pragma once

#include <span>

#include "panels/board.hpp"
#include "sim/bus_layout.hpp"
#include "sim/findings.hpp"
#include "sim/pinout.hpp"

namespace lcdsim {

/// A datasheet's electrical table.
struct Ratings {
  /// The least level that reads as high: `input_high` plus this share of the supply.
  Volts input_high;
  double input_high_share = 0;
  Celsius coldest{-20};
  Celsius hottest{70};
  std::optional<Volts> most_drive;
};

/// Everything that is fixed about one kind of module.
struct ModuleSpec {
  std::string_view id;
  std::string_view part_number;
  std::string_view summary;
  Pinout pinout;
  Vocabulary vocabulary;
  GlassSpec glass;
  Settings defaults;
  std::vector<std::string_view> setting_names;
  /// The rated supply range.
  Volts least_vdd;
  Volts most_vdd;
  Ratings ratings;
  /// The datasheet asks for a reset pulse after power-up.
  bool wants_reset = false;
  std::string_view display_on_command;

  /// Pins that choose the bus or change the picture by their level alone.
  PinSet mode_pins;
  BusLayout (*layout)(Pins, const Settings&);
  /// How long a host that never polls must wait after a byte. Null if it need not.
  Duration (*execution_time)(bool data, std::uint8_t byte, const Settings&) = nullptr;
  /// How long it must wait after power-on.
  Duration power_on_wait{};
  /// How long it must wait after a reset.
  Duration reset_wait{};
  /// The character that a code shows. Null without a character generator.
  char32_t (*character)(std::uint8_t code) = nullptr;
  std::unique_ptr<Board> (*make_board)(const ChipStart&, Pins);

  bool has_setting(std::string_view name) const { return std::ranges::count(setting_names, name) > 0; }
  Duration wait_after(bool data, std::uint8_t byte, const Settings& settings) const {
    return execution_time != nullptr ? execution_time(data, byte, settings) : Duration{};
  }
  /// Throws InputError, leaving `settings` as they were.
  void set(Settings& settings, std::string_view name, std::string_view value) const;
  /// The same for "NAME=VALUE".
  void set(Settings& settings, std::string_view assignment) const;
  /// The layout of each bus family that the mode pins can choose.
  std::vector<BusLayout> layouts(const Settings& settings) const;
};

std::span<const ModuleSpec> all_modules();

/// By id or part number, in any case. Throws InputError that lists the modules.
const ModuleSpec& find_module(std::string_view name);

}  // namespace lcdsim
