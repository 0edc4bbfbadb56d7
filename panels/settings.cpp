#include "panels/settings.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "panels/backpack/pin_maps.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/wait_setting.hpp"

namespace lcdsim {
namespace {

using Text = std::string_view;
using Names = std::initializer_list<const char*>;

constexpr Names glass_names{"yellow-green", "grey", "blue", "fstn"};
constexpr Names polariser_names{"reflective", "transflective", "transmissive"};
constexpr Names lamp_names{"none",  "white", "yellow-green", "amber", "red",
                           "green", "blue",  "rgb",          "el",    "ccfl"};

template <class Choice>
Choice parse_choice(Text text, Names names) {
  const auto* found = std::ranges::find(names, lower_case(text));
  if (found == names.end())
    refuse("{} is not one of {}", quote(text), join_list({names.begin(), names.end()}, "or"));
  return static_cast<Choice>(found - names.begin());
}

template <class Choice>
std::string show_choice(Choice choice, Names names) {
  return std::vector<std::string>(names.begin(), names.end()).at(static_cast<std::size_t>(choice));
}

bool parse_flag(Text text) {
  return parse_choice<int>(text, {"no", "yes", "off", "on", "false", "true", "0", "1"}) % 2 != 0;
}
std::string show_flag(bool flag) { return flag ? "yes" : "no"; }

template <class Value>
Value within(Value value, Value least, Value most) {
  if (value < least || value > most) {
    refuse("{} is outside the range {} to {}", to_string(value), to_string(least), to_string(most));
  }
  return value;
}

std::optional<Volts> volts_or_auto(Text text, Volts least, Volts most) {
  return lower_case(text) == "auto" ? std::nullopt : std::optional(within(parse_volts(text), least, most));
}
std::string show_or_auto(std::optional<Volts> volts) { return volts ? to_string(*volts) : "auto"; }

double parse_level(Text text) {
  const double level = parse_percent(text);
  if (level < 0 || level > 1) refuse("{} is outside the range 0% to 100%", quote(text));
  return level;
}
std::string show_level(double level) { return fmt::format("{:g}%", level * 100); }

std::array<std::uint8_t, 3> parse_colour(Text text) {
  const Text digits = text.substr(text.starts_with('#') ? 1 : 0);
  unsigned rgb = 0;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), rgb, 16).ptr;
  if (digits.size() != 6 || end != digits.data() + 6)
    refuse("{} is not a colour such as FF8000", quote(text));
  return {static_cast<std::uint8_t>(rgb >> 16), static_cast<std::uint8_t>(rgb >> 8),
          static_cast<std::uint8_t>(rgb)};
}

std::optional<ViewAngle> parse_view(Text text) {
  if (lower_case(text) == "none") return std::nullopt;
  // A script's reader leaves a space where the comma stood before a sign.
  const std::size_t gap = text.find(text.find(',') == Text::npos ? ' ' : ',');
  if (gap == Text::npos || gap == 0 || gap + 1 == text.size() || std::ranges::count(text, ',') > 1)
    refuse("{} is not two angles in degrees, vertical then horizontal, such as 20,-30", quote(text));
  const auto angle = [](Text part) {
    const double degrees = parse_real(trim(part));
    if (std::abs(degrees) > 89) refuse("{} is outside the range -89 to 89 degrees", quote(trim(part)));
    return degrees;
  };
  return ViewAngle{angle(text.substr(0, gap)), angle(text.substr(gap + 1))};
}

constexpr auto specs = std::to_array<SettingSpec>({
    {"vdd", "Logic supply",
     [](Settings& s, Text v) { s.vdd = within(parse_volts(v), Volts{1.8}, Volts{5.5}); },
     [](const Settings& s) { return to_string(s.vdd); }},
    {"temperature", "Of the panel: cold needs more voltage and responds more slowly",
     [](Settings& s, Text v) { s.temperature = within(parse_celsius(v), Celsius{-40}, Celsius{85}); },
     [](const Settings& s) { return to_string(s.temperature); }},
    {"backlight", "Backlight level", [](Settings& s, Text v) { s.backlight = parse_level(v); },
     [](const Settings& s) { return show_level(s.backlight); }},
    {"ambient", "Light in the room", [](Settings& s, Text v) { s.ambient = parse_level(v); },
     [](const Settings& s) { return show_level(s.ambient); }},
    {"view", "Where the eye is: degrees above the normal, then to its right, as 20,-30; or none",
     [](Settings& s, Text v) { s.view = parse_view(v); },
     [](const Settings& s) {
       return s.view ? fmt::format("{:g},{:g}", s.view->vertical, s.view->horizontal) : "none";
     }},
    {"seed", "Chooses what undefined RAM holds at power-on",
     [](Settings& s, Text v) { s.seed = parse_unsigned(v, std::numeric_limits<std::uint64_t>::max()); },
     [](const Settings& s) { return std::to_string(s.seed); }},
    {"vlcd", "Drive voltage VDD - V0, as the contrast trimmer sets it",
     [](Settings& s, Text v) {
       s.vlcd = within(parse_volts(v), Volts{0}, Volts{30});
       s.vlcd_is_given = true;
     },
     [](const Settings& s) { return to_string(s.vlcd); }},
    {"fosc", "Oscillator; busy times scale with it",
     [](Settings& s, Text v) {
       s.fosc = within(parse_hertz(v), Hertz{10e3}, Hertz{20e6});
       s.fosc_is_given = true;
     },
     [](const Settings& s) { return to_string(s.fosc); }},
    {"glass", "yellow-green, grey, blue or fstn; blue is always negative, and brings a white lamp",
     [](Settings& s, Text v) { s.glass = parse_choice<GlassColour>(v, glass_names); },
     [](const Settings& s) { return show_choice(s.glass, glass_names); }},
    {"polariser", "reflective, transflective, or transmissive (negative)",
     [](Settings& s, Text v) { s.polariser = parse_choice<Polariser>(v, polariser_names); },
     [](const Settings& s) { return show_choice(s.polariser, polariser_names); }},
    {"lamp", "none, white, yellow-green, amber, red, green, blue, rgb, el or ccfl",
     [](Settings& s, Text v) {
       s.lamp = parse_choice<Lamp>(v, lamp_names);
       s.lamp_is_given = true;
     },
     [](const Settings& s) { return show_choice(s.lamp, lamp_names); }},
    {"colour", "The rgb lamp's three levels, as RRGGBB",
     [](Settings& s, Text v) { s.colour = parse_colour(v); },
     [](const Settings& s) {
       return fmt::format("{:02X}{:02X}{:02X}", s.colour[0], s.colour[1], s.colour[2]);
     }},
    {"compensated", "The module corrects its drive voltage for temperature",
     [](Settings& s, Text v) { s.compensated = parse_flag(v); },
     [](const Settings& s) { return show_flag(s.compensated); }},
    {"vout", "The trimmer's far end: 0V, or the module's negative supply, as -3.3V on a 3.3 V module",
     [](Settings& s, Text v) { s.vout = within(parse_volts(v), Volts{-10}, Volts{0}); },
     [](const Settings& s) { return to_string(s.vout); }},
    {"busy-clocks", "Clocks of fosc / 2 that each access takes, 1 to 3",
     [](Settings& s, Text v) {
       s.busy_clocks = 1 + parse_choice<int>(v, {"1", "2", "3"});
     },
     [](const Settings& s) { return std::to_string(s.busy_clocks); }},
    {"rotate", "How the panel is mounted, 0 or 180 degrees",
     [](Settings& s, Text v) {
       s.rotated = parse_choice<bool>(v, {"0", "180"});
     },
     [](const Settings& s) { return std::string(s.rotated ? "180" : "0"); }},
    {"mirror", "The glass shows left and right exchanged",
     [](Settings& s, Text v) { s.mirrored = parse_flag(v); },
     [](const Settings& s) { return show_flag(s.mirrored); }},
    {"rated", "The drive voltage that the glass is made for, at its own bias; auto is the module's",
     [](Settings& s, Text v) { s.rated = volts_or_auto(v, Volts{1}, Volts{30}); },
     [](const Settings& s) { return show_or_auto(s.rated); }},
    {"booster",
     "The booster's output, which caps the drive voltage; auto is the largest step-up that vdd allows",
     [](Settings& s, Text v) { s.booster = volts_or_auto(v, Volts{0}, Volts{18}); },
     [](const Settings& s) { return show_or_auto(s.booster); }},
    {"vreg", "The regulator's reference at 25 C",
     [](Settings& s, Text v) { s.vreg = within(parse_volts(v), Volts{1}, Volts{3}); },
     [](const Settings& s) { return to_string(s.vreg); }},
    {"host-vdd", "The host's logic supply; auto is the module's own",
     [](Settings& s, Text v) { s.host_vdd = volts_or_auto(v, Volts{1}, Volts{6}); },
     [](const Settings& s) { return show_or_auto(s.host_vdd); }},
    {"divider", "1 + Rb/Ra of the external divider, used while IRS is 0",
     [](Settings& s, Text v) {
       s.divider = parse_real(v);
       if (s.divider < 1 || s.divider > 10) refuse("{} is outside the range 1 to 10", quote(v));
     },
     [](const Settings& s) { return fmt::format("{:g}", s.divider); }},
    {"busy-time", "How long each byte takes at 4.9 MHz",
     [](Settings& s, Text v) { s.busy_time = within<Duration>(parse_duration(v), 0ns, 1s); },
     [](const Settings& s) { return to_string(s.busy_time); }},
    {"chip", "hd44780u, or its clone st7066u",
     [](Settings& s, Text v) {
       s.build.chip = parse_choice<bool>(v, {"hd44780u", "st7066u"}) ? "st7066u" : "hd44780u";
       s.build.chip_is_named = true;
     },
     [](const Settings& s) { return std::string(s.build.chip); }},
    {"rom", "The character ROM: a00 (Japanese) or a02 (European)",
     [](Settings& s, Text v) {
       s.build.rom = parse_choice<hd44780::Rom>(v, {"a00", "a02"});
     },
     [](const Settings& s) { return std::string(s.build.rom == hd44780::Rom::a00 ? "a00" : "a02"); }},
    {"backpack",
     "none, pcf8574, lcm1602, mjkdz, lcdxio, mcp23008, wide-hk, jeelabs, mcp23017, 74hc595, or a pin map",
     [](Settings& s, Text v) {
       s.build.backpack = lower_case(v) == "none" ? std::nullopt : std::optional(parse_backpack(v));
     },
     [](const Settings& s) { return s.build.backpack ? to_string(*s.build.backpack) : "none"; }},
    {"address", "The 7-bit I2C address; auto is the usual one, or the one that answers in a capture",
     [](Settings& s, Text v) {
       s.build.address = lower_case(v) == "auto"
                             ? std::nullopt
                             : std::optional(static_cast<std::uint8_t>(parse_unsigned(v, 0x7F)));
     },
     [](const Settings& s) { return s.build.address ? fmt::format("0x{:02X}", *s.build.address) : "auto"; }},
    {"selects",
     "active-high, active-low, single, coded, or each chip's levels as in 00/01/10; none for an E to each "
     "SED1520",
     [](Settings& s, Text v) { s.build.selects = lower_case(v); },
     [](const Settings& s) { return s.build.selects; }},
    {"ram", "4KB, 8KB, 16KB, 32KB or 64KB",
     [](Settings& s, Text v) {
       s.build.ram_size = std::size_t{0x1000} << parse_choice<int>(v, {"4kb", "8kb", "16kb", "32kb", "64kb",
                                                                       "4k", "8k", "16k", "32k", "64k"}) %
                                                     5;
     },
     [](const Settings& s) { return fmt::format("{}KB", s.build.ram_size >> 10); }},
    {wait_setting, "Who chose the latest wait: host or auto",
     [](Settings& s, Text v) {
       s.wait_is_automatic = parse_choice<bool>(v, {"host", "auto"});
     },
     [](const Settings& s) { return std::string(s.wait_is_automatic ? "auto" : "host"); }},
    {"strict",
     "yes: early bytes are lost and early reads undefined. no: both succeed. auto: as a typical part",
     [](Settings& s, Text v) {
       s.strictness = lower_case(v) == "auto" ? Strictness::typical
                      : parse_flag(v)         ? Strictness::strict
                                              : Strictness::lenient;
     },
     [](const Settings& s) {
       return s.strictness == Strictness::typical ? "auto" : show_flag(s.strictness == Strictness::strict);
     }},
});

}  // namespace

const SettingSpec& setting_spec(std::string_view name) {
  return *std::ranges::find(specs, name, &SettingSpec::name);
}

}  // namespace lcdsim
