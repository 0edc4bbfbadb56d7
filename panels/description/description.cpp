#include "panels/description/description.hpp"

#include <algorithm>
#include <cctype>

#include "panels/description/field.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t largest_file = 32 << 10;
/// These bound the size of a picture.
constexpr int widest = 640;
constexpr int tallest = 256;
constexpr double most_outline_in_dots = 1000;

std::string read_id(const Field& field) {
  std::string id = lower_case(field.text());
  const auto allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.';
  };
  if (id.empty() || id.size() > 40 || !std::ranges::all_of(id, allowed))
    field.fail("an id has 1 to 40 letters, digits, dots, dashes and underscores");
  return id;
}

Millimetres read_size(const Field& field, double least, double most) {
  const std::vector<Field> sides = field.list(2, 2);
  return {sides[0].number(least, most), sides[1].number(least, most)};
}

void check_fits(Millimetres inner, Millimetres outer, std::string_view what, const Field& field) {
  constexpr double rounding = 1e-6;
  if (inner.x > outer.x + rounding || inner.y > outer.y + rounding)
    field.fail("{:g} x {:g} mm is too small for {}, at {:g} x {:g} mm", outer.x, outer.y, what, inner.x,
               inner.y);
}

void read_dots(const Field& dots, ChipFamily family, GlassSpec& glass) {
  const std::vector<Field> sides = dots.list(2, 2);
  glass.width = sides[0].whole(1, widest);
  glass.height = sides[1].whole(1, tallest);
  if (family != ChipFamily::hd44780) return;
  glass.cell_width = 5;
  glass.cell_height = 8;
  if (glass.width % 5 != 0 || glass.height % 8 != 0)
    dots.fail("a character panel has 5 dots for each column and 8 for each row");
}

void read_sizes(const Field& sizes, GlassSpec& glass) {
  sizes.allow_only({"outline", "bezel", "window", "dot", "pitch", "cell-pitch", "header"});
  glass.body.outline = read_size(sizes["outline"], 5, 400);
  glass.window = read_size(sizes["window"], 1, 400);
  glass.dot = read_size(sizes["dot"], 0.05, 5);
  glass.pitch = read_size(sizes["pitch"], 0.1, 5);
  check_fits(glass.dot, glass.pitch, "a dot", sizes["pitch"]);
  Millimetres active{(glass.width - 1) * glass.pitch.x + glass.dot.x,
                     (glass.height - 1) * glass.pitch.y + glass.dot.y};
  if (glass.cell_width > 0) {
    glass.cell_pitch = read_size(sizes["cell-pitch"], 0.5, 50);
    const Millimetres cell{4 * glass.pitch.x + glass.dot.x, 7 * glass.pitch.y + glass.dot.y};
    check_fits(cell, glass.cell_pitch, "a character", sizes["cell-pitch"]);
    const int columns = glass.width / glass.cell_width;
    const int rows = glass.height / glass.cell_height;
    active = {(columns - 1) * glass.cell_pitch.x + cell.x, (rows - 1) * glass.cell_pitch.y + cell.y};
  }
  check_fits(active, glass.window, "the dots", sizes["window"]);
  check_fits(glass.window, glass.body.outline, "the window", sizes["outline"]);
  if (std::max(glass.body.outline.x, glass.body.outline.y) > most_outline_in_dots * glass.pitch.x)
    sizes["outline"].fail("it is more than the limit of {:g} times the dot pitch", most_outline_in_dots);
  if (const auto bezel = sizes.find("bezel")) {
    glass.body.bezel = read_size(*bezel, 1, 400);
    check_fits(glass.window, glass.body.bezel, "the window", *bezel);
    check_fits(glass.body.bezel, glass.body.outline, "the bezel", sizes["outline"]);
  }
  if (const auto header = sizes.find("header")) {
    const std::vector<Field> sides = header->list(2, 2);
    glass.body.header_rows = sides[1].whole(1, 2);
    glass.body.header_pins = sides[0].whole(1, 40) * glass.body.header_rows;
  }
}

void read_pin_names(const Field& names, Body& body) {
  if (body.header_pins == 0 || body.bezel.x == 0)
    names.fail("they are printed on a board, so sizes needs a bezel and a header");
  const auto allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '+' || c == '-' || c == '_';
  };
  for (const Field& field : names.list(body.header_pins, body.header_pins)) {
    const std::string& name = body.pin_names.emplace_back(field.text());
    if (name.empty() || name.size() > 6 || !std::ranges::all_of(name, allowed))
      field.fail("a pin's name has 1 to 6 letters, digits and the signs / + - _");
  }
}

ViewLimits read_view(const std::optional<Field>& view, double rated_ratio) {
  // The medians of the five reference modules.
  if (!view) return {20, 60, 40, std::min(2.0, (1 + rated_ratio) / 2), true};
  view->allow_only({"above", "below", "sideways", "contrast-ratio"});
  const auto degrees = [&](const char* key) { return (*view)[key].number(5, 89); };
  const Field ratio = (*view)["contrast-ratio"];
  const ViewLimits limits{degrees("above"), degrees("below"), degrees("sideways"), ratio.number(1.1, 50)};
  if (limits.contrast_ratio >= rated_ratio)
    ratio.fail("it must be less than the rated ratio of {:g}", rated_ratio);
  return limits;
}

void read_optics(const Field& optics, ChipFamily family, GlassSpec& glass) {
  optics.allow_only({"duty", "bias", "volts", "volts-cold", "volts-hot", "contrast-ratio", "rise", "fall",
                     "steepness", "view"});
  const auto volts = [](const Field& field) { return field.quantity(parse_volts, Volts{1}, Volts{30}); };
  glass.duty = optics["duty"].whole(8, 256);
  if (family == ChipFamily::st7565 && std::ranges::count(std::array{33, 49, 53, 55, 65}, glass.duty) == 0)
    optics["duty"].fail("this chip's pins choose 33, 49, 53, 55 or 65");
  glass.bias = optics["bias"].whole(3, 17);
  glass.rated = volts(optics["volts"]);
  if (const auto cold = optics.find("volts-cold")) glass.rated_cold = volts(*cold);
  if (const auto hot = optics.find("volts-hot")) glass.rated_hot = volts(*hot);
  glass.contrast_ratio = optics["contrast-ratio"].number(1.5, 50);
  glass.rise = optics["rise"].quantity<Duration>(parse_duration, 1ms, 2s);
  glass.fall = optics["fall"].quantity<Duration>(parse_duration, 1ms, 2s);
  glass.steepness = optics["steepness"].number(1.02, 2);
  glass.view = read_view(optics.find("view"), glass.contrast_ratio);
}

Current read_current(const Field& field) {
  constexpr double largest = 5000;
  field.allow_only({"mA", "most-mA", "volts"});
  Current current{.milliamps = field["mA"].number(0.001, largest)};
  if (const auto most = field.find("most-mA"))
    current.most_milliamps = most->number(current.milliamps, largest);
  if (const auto volts = field.find("volts"))
    current.at = volts->quantity(parse_volts, Volts{1}, Volts{2000});
  return current;
}

void read_currents(const Field& currents, Description& module) {
  currents.allow_only({"supply", "lamps"});
  if (const auto supply = currents.find("supply")) module.supply_current = read_current(*supply);
  const auto lamps = currents.find("lamps");
  if (!lamps) return;
  for (const auto& lamp : lamps->members()) {
    Settings named;
    at_place(lamps->path(), [&] { setting_spec("lamp").parse(named, lamp.first); });
    module.lamp_currents[named.lamp] = read_current(lamp.second);
  }
}

Ratings read_ratings(const Field& field) {
  field.allow_only(
      {"least-vdd", "most-vdd", "input-high", "input-high-share", "coldest", "hottest", "most-drive"});
  Ratings ratings{field["least-vdd"].quantity(parse_volts, Volts{1}, Volts{6})};
  ratings.most_vdd = field["most-vdd"].quantity(parse_volts, ratings.least_vdd, Volts{6});
  if (const auto high = field.find("input-high"))
    ratings.input_high = high->quantity(parse_volts, Volts{-6}, Volts{6});
  if (const auto share = field.find("input-high-share")) ratings.input_high_share = share->number(0, 1);
  if (const auto cold = field.find("coldest"))
    ratings.coldest = cold->quantity(parse_celsius, Celsius{-60}, Celsius{25});
  if (const auto hot = field.find("hottest"))
    ratings.hottest = hot->quantity(parse_celsius, Celsius{25}, Celsius{125});
  if (const auto drive = field.find("most-drive"))
    ratings.most_drive = drive->quantity(parse_volts, Volts{1}, Volts{40});
  return ratings;
}

/// The parallel port cannot answer a read without these two.
void check_read_limits(const Field& field, const TimingTable& table, ChipFamily family) {
  for (const BusFamily bus : {BusFamily::mpu6800, BusFamily::mpu8080}) {
    const bool absent = bus == BusFamily::mpu6800
                            ? family == ChipFamily::t6963c
                            : family == ChipFamily::hd44780 || family == ChipFamily::ks0108;
    const std::vector<Limit> limits = table.limits(bus, Volts{5});
    const auto has = [&](Interval interval) {
      return std::ranges::count(limits, interval, &Limit::interval) > 0;
    };
    if (!absent && !(has(Interval::access) && has(Interval::output_hold)))
      field.fail("the {} bus needs an access and an output-hold interval", to_string(bus));
  }
}

void read_module(const Field& root, Description& module) {
  if (root["version"].text() != "1") root["version"].fail("this release reads only version 1");
  root.allow_only({"version", "id", "part-number", "aliases", "namesake", "derived", "chip", "dots", "map",
                   "bus", "rgb-pins", "timing", "sizes", "pin-names", "optics", "ratings", "currents",
                   "settings"});
  module.id = read_id(root["id"]);
  if (const auto part = root.find("part-number")) module.part_number = part->text();
  if (const auto namesake = root.find("namesake")) module.namesake = read_id(*namesake);
  if (const auto derived = root.find("derived")) module.derived = derived->text();
  if (const auto aliases = root.find("aliases")) {
    for (const Field& alias : aliases->list(0, 8)) module.aliases.push_back(read_id(alias));
  }
  const std::string chip = root["chip"].text();
  module.chip = at_place("chip", [&] { return &find_chip_kind(chip); });
  const ChipFamily family = module.chip->family;
  read_dots(root["dots"], family, module.glass);
  read_optics(root["optics"], family, module.glass);
  read_map(root["map"], module);
  if (module.chip->port && module.chip_count > 1)
    root["map"].fail("a module has only one {}", module.chip->name);
  if (module.chip->port && root.find("timing"))
    root["timing"].fail("the {} has no parallel bus", module.chip->name);
  read_sizes(root["sizes"], module.glass);
  if (const auto names = root.find("pin-names")) read_pin_names(*names, module.glass.body);
  module.ratings = read_ratings(root["ratings"]);
  if (const auto currents = root.find("currents")) read_currents(*currents, module);
  if (const auto bus = root.find("bus")) {
    if (family != ChipFamily::st7565 || (bus->text() != "serial" && bus->text() != "8080"))
      bus->fail("only a chip of the ST7565 family has the choice, of serial or 8080");
    module.serial_by_default = bus->text() == "serial";
  }
  if (const auto rgb = root.find("rgb-pins")) module.rgb_pins = rgb->flag();
  if (const auto timing = root.find("timing"))
    check_read_limits(*timing, module.timing.emplace(read_timing(*timing)), family);
  if (const auto settings = root.find("settings")) {
    Assignments given;
    for (const auto& [name, value] : settings->members()) {
      const auto& setting = module.settings.emplace_back(name, value.text());
      at_place(settings->path(), [&] { given.add(setting.first, setting.second); });
    }
  }
}

}  // namespace

Description parse_description(std::string_view text) {
  if (text.size() > largest_file) refuse("larger than the limit of {} KB", largest_file >> 10);
  Description module{.text = std::string(text)};
  Field::parse(text, [&](const Field& root) { read_module(root, module); });
  return module;
}

}  // namespace lcdsim
