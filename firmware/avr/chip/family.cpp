#include "firmware/avr/chip/family.hpp"

#include <algorithm>

#include "firmware/avr/chip/corrections.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

constexpr Address sfior = 0x50;
constexpr Address smcr = 0x53;
constexpr Address mcucr = 0x55;
constexpr Address mega_clkpr = 0x61;
constexpr Address tiny_clkpr = 0x46;

constexpr SleepControl mega_sleep{field(smcr, 0), {field(smcr, 1), field(smcr, 2), field(smcr, 3)}};
constexpr SleepControl tiny_sleep{field(mcucr, 5), {field(mcucr, 3), field(mcucr, 4)}};
constexpr Field mega_pud = field(mcucr, 4);
constexpr Field tiny_pud = field(mcucr, 6);

constexpr std::string_view moved_vectors = "the boot loader's interrupt vectors (IVSEL)";
constexpr Omission mega_ivsel{field(mcucr, 1), moved_vectors};
constexpr Omission classic_ivsel{field(0x5B, 1), moved_vectors};
constexpr Omission usi{field(0x2D, 0, 0xFF), "the universal serial interface (USI)"};
constexpr Omission timer4{field(0xA1, 0, 7), "timer 4"};
constexpr Omission timer5{field(0x121, 0, 7), "timer 5"};

constexpr std::string_view adc_on_a = "A0 A1 A2 A3 A4 A5 A6 A7";
constexpr std::string_view adc_on_c = "C0 C1 C2 C3 C4 C5 M6 M7";
constexpr std::string_view adc_on_f = "F0 F1 F2 F3 F4 F5 F6 F7";

struct Families {
  Family mega8{.is_classic = true,
               .sleep = {field(mcucr, 7), {field(mcucr, 4), field(mcucr, 5), field(mcucr, 6)}},
               .pull_up_disable = field(sfior, 2),
               .spi = "B5 B3 B4",
               .twi = "C5 C4",
               .usarts = "D0 D1",
               .adc = adc_on_c,
               .omissions = {classic_ivsel},
               .correct = correct_mega8};
  Family mega16{.is_classic = true,
                .sleep = {field(mcucr, 6), {field(mcucr, 4), field(mcucr, 5), field(mcucr, 7)}},
                .pull_up_disable = field(sfior, 2),
                .spi = "B7 B5 B6",
                .twi = "C0 C1",
                .usarts = "D0 D1",
                .adc = adc_on_a,
                .omissions = {classic_ivsel},
                .correct = correct_mega16};
  Family mega32{.is_classic = true,
                .sleep = mega8.sleep,
                .pull_up_disable = field(sfior, 2),
                .spi = "B7 B5 B6",
                .twi = "C0 C1",
                .usarts = "D0 D1",
                .adc = adc_on_a,
                .omissions = {classic_ivsel},
                .correct = correct_mega16};
  Family mega128{.is_classic = true,
                 .sleep = {field(mcucr, 5), {field(mcucr, 3), field(mcucr, 4), field(mcucr, 2)}},
                 .pull_up_disable = field(0x40, 2),
                 .spi = "B1 B2 B3",
                 .twi = "D0 D1",
                 .usarts = "E0 E1 D2 D3",
                 .adc = adc_on_f,
                 .external_memory = field(mcucr, 7),
                 .omissions = {mega_ivsel, {field(0x5C, 7), "the clock divider (XDIV)"}}};
  Family mega48{.sleep = mega_sleep,
                .pull_up_disable = mega_pud,
                .clock_prescaler = mega_clkpr,
                .spi = "B5 B3 B4",
                .twi = "C5 C4",
                .usarts = "D0 D1",
                .adc = adc_on_c,
                .omissions = {mega_ivsel}};
  Family mega164{.sleep = mega_sleep,
                 .pull_up_disable = mega_pud,
                 .clock_prescaler = mega_clkpr,
                 .spi = "B7 B5 B6",
                 .twi = "C0 C1",
                 .usarts = "D0 D1 D2 D3",
                 .adc = adc_on_a,
                 .omissions = {mega_ivsel},
                 .correct = correct_mega164};
  Family mega1280{.sleep = mega_sleep,
                  .pull_up_disable = mega_pud,
                  .clock_prescaler = mega_clkpr,
                  .spi = "B1 B2 B3",
                  .twi = "D0 D1",
                  .usarts = "E0 E1 D2 D3 H0 H1 J0 J1",
                  .adc = "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
                  .more_pin_changes = "E0 J0 J1 J2 J3 J4 J5 J6 K0 K1 K2 K3 K4 K5 K6 K7",
                  .external_memory = field(0x74, 7),
                  .omissions = {mega_ivsel},
                  .correct = correct_mega1280};
  Family mega1281{.sleep = mega_sleep,
                  .pull_up_disable = mega_pud,
                  .clock_prescaler = mega_clkpr,
                  .spi = "B1 B2 B3",
                  .twi = "D0 D1",
                  .usarts = "E0 E1 D2 D3",
                  .adc = adc_on_f,
                  .more_pin_changes = "E0",
                  .external_memory = field(0x74, 7),
                  .omissions = {mega_ivsel, timer4, timer5},
                  .correct = correct_mega1280};
  Family mega128rf{.sleep = mega_sleep,
                   .pull_up_disable = mega_pud,
                   .spi = "B1 B2 B3",
                   .twi = "D0 D1",
                   .usarts = "E0 E1 D2 D3",
                   .adc = adc_on_f,
                   .omissions = {mega_ivsel,
                                 timer4,
                                 timer5,
                                 {field(mega_clkpr, 7), "the clock prescaler"},
                                 {field(0x7A, 7), "this chip's ADC"}},
                   .correct = correct_mega1280};
  // The Arduino core always starts timer 4, so only its outputs and interrupts count as using it.
  Family mega32u4{.sleep = mega_sleep,
                  .pull_up_disable = mega_pud,
                  .clock_prescaler = mega_clkpr,
                  .spi = "B1 B2 B3",
                  .twi = "D0 D1",
                  .usarts = "D2 D3",
                  .adc = "F0 F1 -- -- F4 F5 F6 F7 D4 D6 D7 B4 B5 B6",
                  .usb_vector = 10,
                  .omissions = {mega_ivsel,
                                {field(0xC0, 4, 15), "timer 4"},
                                {field(0xC2, 2, 3), "timer 4"},
                                {field(0x72, 0, 0xFF), "timer 4"}},
                  .correct = correct_mega32u4};
  Family usb162{.sleep = mega_sleep,
                .pull_up_disable = mega_pud,
                .clock_prescaler = mega_clkpr,
                .spi = "B1 B2 B3",
                .usarts = "D2 D3",
                .more_pin_changes = "C6 C5 C4 C2 D5",
                .usb_vector = 11,
                .omissions = {mega_ivsel},
                .correct = correct_usb162};
  Family tiny13{.is_tiny = true,
                .sleep = tiny_sleep,
                .pull_up_disable = tiny_pud,
                .clock_prescaler = tiny_clkpr,
                .adc = "B5 B2 B4 B3",
                .correct = correct_tiny13};
  // Its SM0 means power-down, and its SM1 standby, so they stand where the ATmega's SM1 and SM2 do.
  Family tiny2313{.is_tiny = true,
                  .sleep = {field(mcucr, 5), {Field{}, field(mcucr, 4), field(mcucr, 6)}},
                  .pull_up_disable = field(mcucr, 7),
                  .clock_prescaler = tiny_clkpr,
                  .usarts = "D0 D1",
                  .omissions = {usi},
                  .correct = correct_tiny2313};
  Family tiny24{.is_tiny = true,
                .sleep = tiny_sleep,
                .pull_up_disable = tiny_pud,
                .clock_prescaler = tiny_clkpr,
                .adc = adc_on_a,
                .omissions = {usi},
                .correct = correct_tiny24};
  Family tiny25{.is_tiny = true,
                .sleep = tiny_sleep,
                .pull_up_disable = tiny_pud,
                .clock_prescaler = tiny_clkpr,
                .adc = "B5 B2 B4 B3",
                .omissions = {usi, {field(0x50, 0, 15), "timer 1"}},
                .correct = correct_tiny25};
};

}  // namespace

std::string Line::name() const {
  if (port == analog_only_port) return fmt::format("ADC{}", bit);
  return fmt::format("P{}{}", static_cast<char>('A' + port), bit);
}

std::optional<Line> line_at(std::string_view list, std::size_t index) {
  if (3 * index >= list.size() || list[3 * index] == '-') return std::nullopt;
  return Line{static_cast<std::size_t>(list[3 * index] - 'A'),
              static_cast<unsigned>(list[3 * index + 1] - '0')};
}

const std::vector<Model>& all_models() {
  static const Families families;
  static const std::vector<Model> models{
      {{"atmega8", "atmega8a", "atmega8l"}, &families.mega8},
      {{"atmega16", "atmega16a"}, &families.mega16},
      {{"atmega32", "atmega32a"}, &families.mega32},
      {{"atmega128", "atmega128a", "atmega128l"}, &families.mega128},
      {{"atmega48", "atmega48a", "atmega48p", "atmega48pa"}, &families.mega48},
      {{"atmega88", "atmega88a", "atmega88p", "atmega88pa"}, &families.mega48},
      {{"atmega168", "atmega168a", "atmega168p", "atmega168pa"}, &families.mega48},
      {{"atmega328", "atmega328p"}, &families.mega48},
      {{"atmega164", "atmega164a", "atmega164p", "atmega164pa"}, &families.mega164},
      {{"atmega324", "atmega324a", "atmega324p", "atmega324pa"}, &families.mega164},
      {{"atmega644", "atmega644a", "atmega644p", "atmega644pa"}, &families.mega164},
      {{"atmega1284", "atmega1284p"}, &families.mega164},
      {{"atmega1280"}, &families.mega1280},
      {{"atmega2560"}, &families.mega1280},
      {{"atmega1281"}, &families.mega1281},
      {{"atmega128rfa1"}, &families.mega128rf},
      {{"atmega128rfr2"}, &families.mega128rf},
      {{"atmega32u4"}, &families.mega32u4},
      {{"at90usb162"}, &families.usb162},
      {{"attiny13", "attiny13a"}, &families.tiny13},
      {{"attiny2313", "attiny2313v"}, &families.tiny2313},
      {{"attiny2313a"}, &families.tiny2313},
      {{"attiny4313"}, &families.tiny2313},
      {{"attiny24", "attiny24a"}, &families.tiny24},
      {{"attiny44", "attiny44a"}, &families.tiny24},
      {{"attiny84", "attiny84a"}, &families.tiny24},
      {{"attiny25"}, &families.tiny25},
      {{"attiny45"}, &families.tiny25},
      {{"attiny85"}, &families.tiny25},
  };
  return models;
}

const Model& find_model(std::string_view name) {
  for (const Model& model : all_models()) {
    if (std::ranges::count(model.names, name) > 0) return model;
  }
  refuse("there is no microcontroller {} in lcdsim; 'lcdsim run --mcu list' names those that it can run",
         quote(name));
}

}  // namespace lcdsim::avr
