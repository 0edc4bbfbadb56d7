// A module as its data file gives it. docs/own-module.md defines the format.

#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "panels/glass_spec.hpp"
#include "panels/settings.hpp"
#include "sim/bus_layout.hpp"

namespace lcdsim {

enum class ChipFamily : std::uint8_t { hd44780, ks0108, sed1520, st7565, t6963c };
inline constexpr std::array chip_families{ChipFamily::hd44780, ChipFamily::ks0108, ChipFamily::sed1520,
                                          ChipFamily::st7565, ChipFamily::t6963c};

/// "HD44780"
std::string_view to_string(ChipFamily family);

struct ChipKind {
  std::string_view id;
  std::string_view name;
  ChipFamily family;
  /// The table in catalogue/timing/.
  std::string_view timing;
  /// Its own serial port, which stands where a backpack would.
  std::optional<Expander> port{};
};

std::span<const ChipKind> all_chip_kinds();
/// Throws InputError.
const ChipKind& find_chip_kind(std::string_view id);

/// A datasheet's timing tables, for each bus and supply band.
struct TimingTable {
  struct Row {
    std::string symbol;
    std::string edges;
    Interval interval;
    std::optional<Interval> second_interval;
    /// One for each band, or one for all.
    std::vector<Duration> values;
    Provenance source;
    /// Nothing for every bus.
    std::optional<BusFamily> bus;
  };

  /// The least supply of each, the highest first.
  std::vector<Volts> bands;
  std::vector<Row> rows;

  /// They point into the table.
  std::vector<Limit> limits(BusFamily bus, Volts vdd) const;
};

/// Character cells in one row that show consecutive DDRAM addresses.
struct CellRun {
  int row;
  int column;
  int cells;
  int address;
  int chip;
};

/// The part of a graphic glass that one chip drives.
struct Tile {
  Rect area;
  /// The chip's outputs that its top left dot hangs on, and how they go on to the right and down.
  int segment = 0;
  int segment_step = 1;
  int common = 0;
  int common_step = 1;
  /// The cells a line that a T6963C is strapped for.
  int columns = 0;
};

/// A datasheet's electrical table.
struct Ratings {
  Volts least_vdd;
  Volts most_vdd;
  /// The least level that reads as high: `input_high` plus this share of the supply.
  Volts input_high;
  double input_high_share = 0;
  Celsius coldest{-20};
  Celsius hottest{70};
  std::optional<Volts> most_drive;
};

/// What the logic or a lamp draws.
struct Current {
  double milliamps = 0;
  std::optional<double> most_milliamps;
  std::optional<Volts> at;
};

struct Description {
  /// The file's own text.
  std::string text;
  std::string id;
  std::string part_number;
  std::vector<std::string> aliases;
  /// The id of another glass that is sold under the same name.
  std::string namesake;
  /// The figures that come from no datasheet, in words.
  std::string derived;
  const ChipKind* chip = nullptr;
  int chip_count = 0;
  std::vector<CellRun> runs;
  std::vector<Tile> tiles;
  bool serial_by_default = false;
  bool rgb_pins = false;
  /// In place of the chip's.
  std::optional<TimingTable> timing;
  GlassSpec glass{};
  Ratings ratings;
  std::optional<Current> supply_current;
  /// For each lamp that the module is sold with.
  std::map<Lamp, Current> lamp_currents;
  /// Names and values.
  std::vector<std::pair<std::string, std::string>> settings;
};

// These throw InputError that names the key and the cause.
Description parse_description(std::string_view text);
TimingTable parse_timing_table(std::string_view text);

// The parts of a module's file. Each throws InputError.
class Field;
TimingTable read_timing(const Field& timing);
/// Needs the chip and the glass; fills in the runs or the tiles, and the number of chips.
void read_map(const Field& map, Description& description);

}  // namespace lcdsim
