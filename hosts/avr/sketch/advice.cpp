#include "hosts/avr/sketch/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

struct KnownLibrary {
  std::string_view header;
  /// In Arduino's Library Manager.
  std::string_view name;
};

constexpr auto known_libraries = std::to_array<KnownLibrary>({
    {"Adafruit_GFX.h", "Adafruit GFX Library"},
    {"Adafruit_I2CDevice.h", "Adafruit BusIO"},
    {"Adafruit_LiquidCrystal.h", "Adafruit LiquidCrystal"},
    {"Adafruit_Sensor.h", "Adafruit Unified Sensor"},
    {"DHT.h", "DHT sensor library"},
    {"DallasTemperature.h", "DallasTemperature"},
    {"HX711.h", "HX711 Arduino Library"},
    {"Keypad.h", "Keypad"},
    {"LiquidCrystal.h", "LiquidCrystal"},
    {"LiquidCrystal_I2C.h", "LiquidCrystal I2C"},
    {"OneWire.h", "OneWire"},
    {"RTClib.h", "RTClib"},
    {"SD.h", "SD"},
    {"Servo.h", "Servo"},
    {"Stepper.h", "Stepper"},
    {"TimeLib.h", "Time"},
    {"U8g2lib.h", "U8g2"},
    {"U8glib.h", "U8glib"},
    {"U8x8lib.h", "U8g2"},
    {"hd44780.h", "hd44780"},
});

bool starts_with_any(std::string_view text, std::string_view beginnings) {
  const std::string lower = lower_case(text);
  return std::ranges::any_of(split(beginnings, ' '),
                             [&](std::string_view each) { return lower.starts_with(each); });
}

std::string_view missing_header(std::string_view output) {
  constexpr std::string_view before = "fatal error: ";
  for (const std::string_view line : lines_of(output)) {
    const std::size_t start = line.find(before);
    const std::size_t end = line.rfind(": No such file or directory");
    if (start != std::string_view::npos && end != std::string_view::npos && end > start + before.size())
      return line.substr(start + before.size(), end - start - before.size());
  }
  return {};
}

}  // namespace

bool is_32_bit_board(std::string_view name) {
  return starts_with_any(
      name,
      "adafruit_feather_m arduino:mbed arduino:renesas arduino:sam atmelsam blackpill bluepill d1 due "
      "esp genericstm32 giga heltec lolin m5 mkr nano33 nano_33 nano_esp32 nanorp2040 nodemcu "
      "nordicnrf nrf5 nucleo pico portenta raspberrypi renesas rp2 rpipico samd stm32 ststm32 teensy3 "
      "teensy4 teensylc ttgo uno_r4 unor4 wemos zero");
}

std::string how_to_get_missing_header(std::string_view output, const Sketch& sketch) {
  const std::string_view header = missing_header(output);
  if (header.empty()) return {};
  if (starts_with_any(header, "esp8266 esp32 esp_ freertos/ stm32 pico/"))
    return fmt::format("{} is for a 32-bit board. {}", quote(header), about_32_bit_boards);
  const auto* known = std::ranges::find(known_libraries, header, &KnownLibrary::header);
  const bool is_known = known != known_libraries.end();
  const std::string library = is_known ? "the library " + quote(known->name) : "the library that has it";
  std::string how;
  if (!sketch.project) {
    how = fmt::format("install {} with the Arduino IDE's Library Manager ({})", library,
                      is_known ? "or: arduino-cli lib install " + shell_quote(known->name)
                               : "or find it with: arduino-cli lib search " +
                                     shell_quote(fmt::format("provides:{}", header)));
  } else {
    const Sketch::Project& project = *sketch.project;
    const std::string install =
        fmt::format("pio pkg install -d {} -e {}", shell_quote(folder_of(project.config).string()),
                    shell_quote(project.environment));
    how = project.dependencies.empty()
              ? fmt::format("add {} to lib_deps, and run: {}", library, install)
              : fmt::format("see that {} is in lib_deps, which names {}, and run: {}", library,
                            join_list(project.dependencies, "and"), install);
  }
  return fmt::format(
      "{} is missing, and lcdsim downloads nothing. Put its library in {}, or name it with --libraries. Or "
      "{}",
      quote(header), sketch.project ? "the project's lib folder" : "~/Arduino/libraries", printable(how));
}

}  // namespace lcdsim::avr
