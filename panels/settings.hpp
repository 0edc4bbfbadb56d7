#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "controllers/hd44780/rom.hpp"
#include "sim/backpack_wiring.hpp"
#include "sim/strictness.hpp"
#include "sim/units.hpp"

namespace lcdsim {

enum class GlassColour : std::uint8_t { yellow_green, grey, blue, fstn };
/// Transmissive glass is negative: light dots on a dark ground.
enum class Polariser : std::uint8_t { reflective, transflective, transmissive };
enum class Lamp : std::uint8_t { none, white, yellow_green, amber, red, green, blue, rgb, el, ccfl };

/// Where the eye is, in degrees from the normal: above and to the right are positive.
struct ViewAngle {
  double vertical;
  double horizontal;

  friend bool operator==(ViewAngle, ViewAngle) = default;
};

/// The settings that choose a module's parts and wiring, and so cannot change while it runs.
struct Build {
  std::string_view chip;
  hd44780::Rom rom = hd44780::Rom::a00;
  std::optional<BackpackWiring> backpack;
  std::optional<std::uint8_t> address;
  std::string selects = "active-high";
  std::size_t ram_size = 0x2000;
  /// By a setting, and not just by the module's file.
  bool chip_is_named = false;

  friend bool operator==(const Build&, const Build&) = default;
};

/// Everything about a module that is not on its pins. Each module has its own defaults, and its own subset.
struct Settings {
  Volts vdd{5};
  Celsius temperature{25};
  Volts vlcd;
  Hertz fosc;
  std::uint64_t seed = 1;
  double backlight = 1;
  double ambient = 0.5;
  /// Nothing for straight ahead.
  std::optional<ViewAngle> view;

  GlassColour glass = GlassColour::grey;
  Polariser polariser = Polariser::transflective;
  Lamp lamp = Lamp::white;
  /// The drive levels of a three-colour lamp.
  std::array<std::uint8_t, 3> colour{255, 255, 255};
  bool compensated = false;
  /// The far end of the contrast trimmer: ground, or a negative supply on the board.
  Volts vout{-5};
  int busy_clocks = 1;

  bool rotated = false;
  bool mirrored = false;
  /// Nothing for the voltage in the module's file.
  std::optional<Volts> rated;
  /// Nothing for the largest step-up that the supply allows.
  std::optional<Volts> booster;
  Volts vreg;
  double divider = 5.6;

  Duration busy_time = 3300ns;
  Strictness strictness = Strictness::typical;
  /// Nothing for a host on the module's own supply.
  std::optional<Volts> host_vdd;

  Build build;
  /// By a setting, and not just by the module's file.
  bool vlcd_is_given = false;
  bool fosc_is_given = false;
  bool lamp_is_given = false;
  /// lcdsim has chosen the latest wait, for a script or a byte call, so no margin is asked of it.
  bool wait_is_automatic = false;
};

struct SettingSpec {
  std::string_view name;
  std::string_view meaning;
  /// Throws InputError.
  void (*parse)(Settings&, std::string_view value);
  std::string (*show)(const Settings&);
};

/// `name` must be a setting of some module.
const SettingSpec& setting_spec(std::string_view name);

}  // namespace lcdsim
