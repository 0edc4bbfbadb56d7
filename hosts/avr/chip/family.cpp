#include "hosts/avr/chip/family.hpp"

#include <algorithm>

#include "hosts/avr/chip/corrections.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

constexpr Address sfior = 0x50;
constexpr Address smcr = 0x53;
constexpr Address mcucr = 0x55;
constexpr Address mega_clkpr = 0x61;
constexpr Address tiny_clkpr = 0x46;
constexpr Address didr0 = 0x7E;
constexpr Address didr1 = 0x7F;
constexpr Address didr2 = 0x7D;

constexpr SleepControl mega_sleep{field(smcr, 0), {field(smcr, 1), field(smcr, 2), field(smcr, 3)}};
constexpr Field mega_pud = field(mcucr, 4);
constexpr Field classic_jtd = field(0x54, 7);
constexpr Field mega_jtd = field(mcucr, 7);
constexpr Field classic_acme = field(sfior, 3);
constexpr Field mega_acme = field(0x7B, 6);
constexpr Field tiny_acme = field(0x23, 6);

constexpr std::string_view moved_vectors = "the boot loader's interrupt vectors (IVSEL)";
constexpr Omission mega_ivsel{field(mcucr, 1), moved_vectors};
constexpr Omission classic_ivsel{field(0x5B, 1), moved_vectors};
constexpr Omission usi{field(0x2D, 0, 0xFF), "the universal serial interface (USI)"};
constexpr Omission timer4{field(0xA1, 0, 7), "timer 4"};
constexpr Omission timer5{field(0x121, 0, 7), "timer 5"};
constexpr std::string_view dead_time = "timer 1's dead time generator";

constexpr std::string_view adc_on_a = "A0 A1 A2 A3 A4 A5 A6 A7";
constexpr std::string_view adc_on_c = "C0 C1 C2 C3 C4 C5 M6 M7";
constexpr std::string_view adc_on_f = "F0 F1 F2 F3 F4 F5 F6 F7";

constexpr std::string_view jtag_on_c = "C2 C3 C4 C5";
constexpr std::string_view jtag_on_f = "F4 F5 F6 F7";
constexpr SharedPins mega16_shared{.timer_crystal = "C6 C7", .jtag = jtag_on_c, .jtag_disable = classic_jtd};
constexpr SharedPins mega1280_shared{
    .clock_output = "E7", .timer_crystal = "G4 G3", .jtag = jtag_on_f, .jtag_disable = mega_jtd};

McuFamily usual_mega(McuFamily family) {
  family.sleep = mega_sleep;
  family.pull_up_disable = mega_pud;
  family.clock_prescaler = mega_clkpr;
  return family;
}

McuFamily usual_tiny(McuFamily family) {
  family.is_tiny = true;
  family.sleep = {field(mcucr, 5), {field(mcucr, 3), field(mcucr, 4)}};
  family.pull_up_disable = field(mcucr, 6);
  family.clock_prescaler = tiny_clkpr;
  return family;
}

struct Families {
  McuFamily mega8{.is_classic = true,
                  .sleep = {field(mcucr, 7), {field(mcucr, 4), field(mcucr, 5), field(mcucr, 6)}},
                  .pull_up_disable = field(sfior, 2),
                  .spi = "B5 B3 B4 B2",
                  .twi = "C5 C4",
                  .usarts = "D0 D1",
                  .adc = adc_on_c,
                  .comparator = {"D6 D7", 16, classic_acme, Volts{1.3}},
                  .missing_pins = "C7",
                  .shared_pins = {.reset = "C6",
                                  .crystal = "B6 B7",
                                  .crystal_pins_by_cksel = "1000011112222222",
                                  .timer_crystal = "B6 B7"},
                  .reserved_bits = reserved_in_mega8,
                  .omissions = {classic_ivsel},
                  .correct = correct_mega8};
  McuFamily mega16{.is_classic = true,
                   .sleep = {field(mcucr, 6), {field(mcucr, 4), field(mcucr, 5), field(mcucr, 7)}},
                   .pull_up_disable = field(sfior, 2),
                   .spi = "B7 B5 B6 B4",
                   .twi = "C0 C1",
                   .usarts = "D0 D1",
                   .adc = adc_on_a,
                   .comparator = {"B2 B3", 16, classic_acme, Volts{1.23}},
                   .shared_pins = mega16_shared,
                   .reserved_bits = reserved_in_mega16,
                   .omissions = {classic_ivsel},
                   .correct = correct_mega16};
  McuFamily mega32{.is_classic = true,
                   .sleep = mega8.sleep,
                   .pull_up_disable = field(sfior, 2),
                   .spi = "B7 B5 B6 B4",
                   .twi = "C0 C1",
                   .usarts = "D0 D1",
                   .adc = adc_on_a,
                   .comparator = {"B2 B3", 18, classic_acme, Volts{1.23}},
                   .shared_pins = mega16_shared,
                   .reserved_bits = reserved_in_mega16,
                   .omissions = {classic_ivsel},
                   .correct = correct_mega16};
  McuFamily mega128{.is_classic = true,
                    .sleep = {field(mcucr, 5), {field(mcucr, 3), field(mcucr, 4), field(mcucr, 2)}},
                    .pull_up_disable = field(0x40, 2),
                    .spi = "B1 B2 B3 B0",
                    .twi = "D0 D1",
                    .usarts = "E0 E1 D2 D3",
                    .adc = adc_on_f,
                    .external_memory = field(mcucr, 7),
                    .comparator = {"E2 E3", 23, field(0x40, 3), Volts{1.23}},
                    .missing_pins = "G5 G6 G7",
                    .shared_pins = {.timer_crystal = "G4 G3", .jtag = jtag_on_f, .jtag_disable = classic_jtd},
                    .reserved_bits = reserved_in_mega128,
                    .omissions = {mega_ivsel, {field(0x5C, 7), "the clock divider (XDIV)"}},
                    .correct = correct_mega128};
  McuFamily mega48 = usual_mega({.spi = "B5 B3 B4 B2",
                                 .twi = "C5 C4",
                                 .usarts = "D0 D1",
                                 .adc = adc_on_c,
                                 .comparator = {"D6 D7", 23, mega_acme},
                                 .input_disables = {{didr0, "C0 C1 C2 C3 C4 C5"}, {didr1, "D6 D7"}},
                                 .missing_pins = "C7",
                                 .shared_pins = {.reset = "C6",
                                                 .crystal = "B6 B7",
                                                 .crystal_pins_by_cksel = "1000222222222222",
                                                 .clock_output = "B0",
                                                 .timer_crystal = "B6 B7"},
                                 .reserved_bits = reserved_in_mega48,
                                 .omissions = {mega_ivsel},
                                 .correct = correct_mega48});
  McuFamily mega164 = usual_mega({.spi = "B7 B5 B6 B4",
                                  .twi = "C0 C1",
                                  .usarts = "D0 D1 D2 D3",
                                  .adc = adc_on_a,
                                  .comparator = {"B2 B3", 23, mega_acme},
                                  .input_disables = {{didr0, adc_on_a}, {didr1, "B2 B3"}},
                                  .shared_pins = {.clock_output = "B1",
                                                  .timer_crystal = "C6 C7",
                                                  .jtag = jtag_on_c,
                                                  .jtag_disable = mega_jtd},
                                  .reserved_bits = reserved_in_mega164,
                                  .omissions = {mega_ivsel},
                                  .correct = correct_mega164});
  McuFamily mega1280 =
      usual_mega({.spi = "B1 B2 B3 B0",
                  .twi = "D0 D1",
                  .usarts = "E0 E1 D2 D3 H0 H1 J0 J1",
                  .adc = "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
                  .more_pin_changes = "E0 J0 J1 J2 J3 J4 J5 J6 K0 K1 K2 K3 K4 K5 K6 K7",
                  .external_memory = field(0x74, 7),
                  .comparator = {"E2 E3", 28, mega_acme},
                  .input_disables = {{didr0, adc_on_f}, {didr1, "E2 E3"}, {didr2, "K0 K1 K2 K3 K4 K5 K6 K7"}},
                  .missing_pins = "G6 G7",
                  .shared_pins = mega1280_shared,
                  .reserved_bits = reserved_in_mega1280,
                  .omissions = {mega_ivsel},
                  .correct = correct_mega1280});
  McuFamily mega1281 = usual_mega({.spi = "B1 B2 B3 B0",
                                   .twi = "D0 D1",
                                   .usarts = "E0 E1 D2 D3",
                                   .adc = adc_on_f,
                                   .more_pin_changes = "E0",
                                   .external_memory = field(0x74, 7),
                                   .comparator = mega1280.comparator,
                                   .input_disables = {{didr0, adc_on_f}, {didr1, "E2 E3"}},
                                   .missing_pins = "G6 G7",
                                   .shared_pins = mega1280_shared,
                                   .reserved_bits = reserved_in_mega1280,
                                   .omissions = {mega_ivsel, timer4, timer5},
                                   .correct = correct_mega1280});
  // Not a usual_mega, since its clock prescaler is not simulated.
  McuFamily mega128rf{
      .sleep = mega_sleep,
      .pull_up_disable = mega_pud,
      .spi = "B1 B2 B3 B0",
      .twi = "D0 D1",
      .usarts = "E0 E1 D2 D3",
      .adc = adc_on_f,
      .adc_ready = field(0x7B, 0, 0xA0),
      .comparator = {"E2 E3", 28, mega_acme, Volts{1.2}},
      .input_disables = mega1281.input_disables,
      .missing_pins = "G6 G7",
      .shared_pins = mega1280_shared,
      .reserved_bits = reserved_in_mega128rf,
      .omissions = {mega_ivsel, timer4, timer5, {field(mega_clkpr, 7), "the clock prescaler"}},
      .correct = correct_mega128rf};
  // The Arduino core always starts timer 4, so only its outputs and interrupts count as using it.
  McuFamily mega32u4 = usual_mega(
      {.spi = "B1 B2 B3 B0",
       .twi = "D0 D1",
       .usarts = "D2 D3",
       .adc = "F0 F1 -- -- F4 F5 F6 F7 D4 D6 D7 B4 B5 B6",
       .usb_vector = 10,
       .comparator = {"E6", 28, mega_acme},
       .input_disables = {{didr0, "F0 F1 -- -- F4 F5 F6 F7"}, {didr1, "E6"}, {didr2, "D4 D6 D7 B4 B5 B6"}},
       .missing_pins = "C0 C1 C2 C3 C4 C5 E0 E1 E3 E4 E5 E7 F2 F3",
       .shared_pins = {.clock_output = "C7", .jtag = jtag_on_f, .jtag_disable = mega_jtd},
       .reserved_bits = reserved_in_mega32u4,
       .omissions = {mega_ivsel,
                     {field(0xC0, 4, 15), "timer 4"},
                     {field(0xC2, 2, 3), "timer 4"},
                     {field(0x72, 0, 0xFF), "timer 4"}},
       .correct = correct_mega32u4});
  McuFamily usb162 = usual_mega({.spi = "B1 B2 B3 B0",
                                 .usarts = "D2 D3",
                                 .more_pin_changes = "C6 C5 C4 C2 D5",
                                 .usb_vector = 11,
                                 .comparator = {"D1 D2", 26},
                                 .missing_pins = "C3",
                                 .shared_pins = {.reset = "C1",
                                                 .reset_disable_bit = 6,
                                                 .crystal = "-- C0",
                                                 .crystal_pins_by_cksel = "1000000022222222",
                                                 .clock_output = "C7"},
                                 .reserved_bits = reserved_in_usb162,
                                 .omissions = {mega_ivsel},
                                 .correct = correct_usb162});
  McuFamily tiny13 = usual_tiny({.adc = "B5 B2 B4 B3",
                                 .comparator = {"B0 B1", 5, tiny_acme},
                                 .input_disables = {{0x34, "B0 B1 B2 B3 B4 B5"}},
                                 .missing_pins = "B6 B7",
                                 .shared_pins = {.reset = "B5",
                                                 .reset_disable_bit = 0,
                                                 .crystal = "B3",
                                                 .crystal_pins_by_cksel = "1000100010001000"},
                                 .reserved_bits = reserved_in_tiny13,
                                 .correct = correct_tiny13});
  // Its SM0 means power-down, and its SM1 standby, so they stand where the ATmega's SM1 and SM2 do.
  McuFamily tiny2313{.is_tiny = true,
                     .sleep = {field(mcucr, 5), {Field{}, field(mcucr, 4), field(mcucr, 6)}},
                     .pull_up_disable = field(mcucr, 7),
                     .clock_prescaler = tiny_clkpr,
                     .usarts = "D0 D1",
                     .comparator = {"B0 B1", 10},
                     .input_disables = {{0x21, "B0 B1"}},
                     .missing_pins = "A3 A4 A5 A6 A7 D7",
                     .shared_pins = {.reset = "A2",
                                     .reset_disable_bit = 0,
                                     .crystal = "A0 A1",
                                     .crystal_pins_by_cksel = "1000000022222222",
                                     .clock_output = "D2"},
                     .reserved_bits = reserved_in_tiny2313,
                     .omissions = {usi},
                     .correct = correct_tiny2313};
  McuFamily tiny24 = usual_tiny({.adc = adc_on_a,
                                 .comparator = {"A1 A2", 12, tiny_acme},
                                 .input_disables = {{0x21, adc_on_a}},
                                 .missing_pins = "B4 B5 B6 B7",
                                 .shared_pins = {.reset = "B3",
                                                 .crystal = "B0 B1",
                                                 .crystal_pins_by_cksel = "1000002022222222",
                                                 .clock_output = "B2"},
                                 .reserved_bits = reserved_in_tiny24,
                                 .omissions = {usi},
                                 .correct = correct_tiny24});
  McuFamily tiny25 = usual_tiny({.adc = "B5 B2 B4 B3",
                                 .comparator = {"B0 B1", 7, tiny_acme},
                                 .input_disables = tiny13.input_disables,
                                 .missing_pins = "B6 B7",
                                 .shared_pins = {.reset = "B5",
                                                 .crystal = "B3 B4",
                                                 .crystal_pins_by_cksel = "1000002022222222",
                                                 .clock_output = "B4"},
                                 .reserved_bits = reserved_in_tiny25,
                                 .omissions = {usi,
                                               {field(0x47, 1, 3), "the PLL"},
                                               {field(0x44, 0, 0xFF), dead_time},
                                               {field(0x45, 0, 0xFF), dead_time}},
                                 .correct = correct_tiny25});
};

}  // namespace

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
