#include "hosts/avr/sketch/advice.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <regex>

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

/// Each is the header of several published libraries, whose functions differ.
constexpr std::string_view shared_headers =
    "DHT.h DS1307.h DS3231.h HX711.h LiquidCrystal.h LiquidCrystal_I2C.h RTClib.h";

bool fits_any(std::string_view text, std::string_view patterns) {
  const std::string lower = lower_case(text);
  return std::ranges::any_of(split(patterns, ' '), [&](std::string_view each) {
    return fnmatch(std::string(each).c_str(), lower.c_str(), 0) == 0;
  });
}

/// The class of which an error says that it has no such member, or nothing.
std::string class_without_member(std::string_view error) {
  static const std::regex message(R"(class (\w+)\W+has no member|is not a member of \W+(\w+))");
  constexpr std::size_t longest_message = 300;
  const std::string text(error.substr(0, longest_message));
  std::smatch match;
  return std::regex_search(text, match, message) ? match.str(1) + match.str(2) : "";
}

std::string undeclared_name(std::string_view line) {
  static const std::regex undeclared(R"(error: \W+(\w+)\W+(was not declared|undeclared|not found))");
  constexpr std::size_t longest_message = 200;
  const std::string message(line.substr(std::min(line.size(), line.find("error: ")), longest_message));
  std::smatch match;
  return std::regex_search(message, match, undeclared) ? match.str(1) : "";
}

bool declares(const Library& library, const std::filesystem::path& header, const std::string& type) {
  return !type.empty() &&
         std::ranges::any_of(header_folders(library), [&](const std::filesystem::path& folder) {
           return std::regex_search(bytes_of(folder / header), std::regex("class " + type + "\\b"));
         });
}

/// Why a header that is there was not found, or nothing.
std::string misspelling_of(std::string_view header, const Sketch& sketch,
                           const std::vector<Library>& libraries) {
  if (header.find('\\') != std::string_view::npos)
    return fmt::format(
        "an #include of {} has a backslash, which only Windows takes for a slash. Write / there",
        quote(header));
  std::vector<std::filesystem::path> files = sketch.own_files();
  for (const Library& library : libraries) {
    for (const std::filesystem::path& folder : header_folders(library))
      std::ranges::copy(entries_of(folder), std::back_inserter(files));
  }
  const std::string name = std::filesystem::path(header).filename();
  for (const std::filesystem::path& file : files) {
    if (file.filename() != name && lower_case(file.filename().string()) == lower_case(name))
      return fmt::format(
          "there is no {}, but there is {}. "
          "Letter case matters here, so correct the #include if it means that file",
          quote(header), printable(file.string()));
  }
  return {};
}

}  // namespace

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

bool is_32_bit_board(std::string_view name) {
  constexpr std::string_view names =
      "adafruit_feather_m[04]* arduino:mbed* arduino:renesas* arduino:sam* atmelsam blackpill* bluepill* d1 "
      "d1_* due dueusb esp esp[0-9]* esp[-_]* espressif* genericstm32* giga giga_r1* heltec* lolin* "
      "m5stack* m5stick* mkr* nano33* nano_33* nano_esp32 nanorp2040* nodemcu* nordicnrf* nrf5* nucleo* "
      "pico pico[2w_]* portenta* raspberrypi* renesas* rp2* rpipico* samd* stm32* ststm32 teensy[34]* "
      "teensylc ttgo* uno_r4* unor4* wemos wemos_d1* wemosbat zero zerousb";
  return !fits_any(name, "*:avr:* *:megaavr:*") && fits_any(name, names);
}

std::optional<BetterBoard> board_that_suits(std::string_view output) {
  static const std::regex of_mega(
      R"(Serial[1-3]|A[89]|A1[0-5]|(PORT|DDR|PIN)[AE-HJ-L][0-7]?|P[AE-HJ-L][0-7]|EICRB|MUX5|DIDR2|PRR[01]|)"
      R"((TCCR|TCNT|OCR|ICR|TIMSK|TIFR)[3-5][A-CHL]*|OCR1C|(UCSR|UBRR|UDR)[1-3][A-CHL]?)");
  std::optional<BetterBoard> better;
  for (const std::string_view line : lines_of(output)) {
    const std::string name = undeclared_name(line);
    if (name == "Keyboard" || name == "Mouse")
      return BetterBoard{&find_arduino("leonardo"), "it uses " + name};
    if (better) continue;
    if (std::regex_match(name, of_mega)) better = {&find_arduino("mega"), "it uses " + name};
    if (fits_any(line, "*sketch?too?big* *not?enough?memory* *region*overflowed* *not?within?region*"))
      better = {&find_arduino("mega"), "it needs more memory"};
  }
  return better;
}

std::string undeclared_register(std::string_view output) {
  static const std::regex of_some_chip(
      R"((PORT|DDR|PIN|DD)[A-L][0-7]?|P[A-L][0-7]|(TCCR|TCNT|OCR|ICR|E?TIMSK|E?TIFR|UCSR|UBRR|UDR)[0-5]?[A-C]?[HL]?|)"
      R"(GICR|GIFR|GIMSK|MCUCSR|SFIOR|WDTCR|EICR[AB]|PCMSK\d?|PRR[01]|URSEL|UCSZ\d+|(RXEN|TXEN|RXCIE|UDRE|RXC|TXC)\d?|)"
      R"(EEM?WE|ADCSR|ADFR)");
  for (const std::string_view line : lines_of(output)) {
    if (std::string name = undeclared_name(line); std::regex_match(name, of_some_chip)) return name;
  }
  return {};
}

std::string which_library_was_used(std::string_view output, const Sketch& sketch,
                                   const std::vector<Library>& libraries) {
  std::vector<std::string_view> errors = lines_of(output);
  for (std::string_view& line : errors) line.remove_prefix(std::min(line.size(), line.find(" error: ")));
  for (const std::filesystem::path& header : headers_included_by(sketch)) {
    const std::string type = header.stem();
    const auto names_type = [&](std::string_view line) {
      // The compiler's closing quotation mark depends on the locale.
      return std::ranges::any_of(
          std::array{type + "::", "class " + type + "'", "class " + type + "\u2019"},
          [&](const std::string& text) { return line.find(text) != std::string_view::npos; });
    };
    const auto lacks_member = [&](const Library& library) {
      return std::ranges::any_of(errors, [&](std::string_view line) {
        return declares(library, header, class_without_member(line));
      });
    };
    const bool is_incomplete = std::ranges::any_of(libraries, lacks_member);
    if ((!is_incomplete && std::ranges::none_of(errors, names_type)) || sketch.files.contains(header))
      continue;
    std::vector<std::string> used;
    std::vector<std::string> others;
    for (const Library& library : libraries) {
      if (has_header(library, header))
        (library.hidden_headers.contains(header) ? others : used)
            .push_back(printable(library.folder.string()));
    }
    const bool is_shared = used.size() + others.size() > 1 ||
                           std::ranges::count(split(shared_headers, ' '), header.string()) > 0;
    if (used.empty() || !(is_shared || is_incomplete)) continue;
    return fmt::format(
        "{} came from {}. {}, and their functions may differ{}. If the program was written for another, {}",
        quote(header.string()), join_list(used, "or"),
        is_shared ? "Other libraries have a header of that name" : "The library may have other versions",
        others.empty() ? "" : " (here: " + join_list(others, "and") + ")",
        "put that one in the lib folder beside " + printable(sketch.name().filename().string()));
  }
  return {};
}

std::string how_to_get_missing_header(std::string_view header, const Sketch& sketch,
                                      const std::vector<Library>& libraries) {
  if (fits_any(header, "esp8266* esp32* esp_* freertos/* stm32* pico/*"))
    return fmt::format("{} is for a 32-bit board. {}", quote(header), about_32_bit_boards);
  if (std::string why = misspelling_of(header, sketch, libraries); !why.empty()) return why;
  if (sketch.is_plain()) return fmt::format("{} is missing", quote(header));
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
      "{} is missing, and lcdsim downloads nothing. "
      "Put its library in {}, or name it with --libraries. Or {}",
      quote(header), sketch.project ? "the project's lib folder" : "~/Arduino/libraries", printable(how));
}

}  // namespace lcdsim::avr
