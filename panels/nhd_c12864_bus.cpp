#include "panels/nhd_c12864_bus.hpp"

#include <span>

namespace lcdsim {
namespace {

using enum Interval;

struct BandedLimit {
  std::string_view symbol;
  Interval interval;
  /// In ns, for 4.5-5.5 V, 2.7-4.5 V and 2.4-2.7 V.
  std::array<int, 3> bands;
  std::string_view edges;
};

constexpr auto limits_8080 = std::to_array<BandedLimit>({
    {"tAW8", address_setup, {0, 0, 0}, "A0 change to strobe start"},
    {"tAH8", address_hold, {0, 0, 0}, "strobe end to A0 change"},
    {"tCYC8", cycle, {166, 300, 1000}, "strobe start to the next start"},
    {"tCCLW", write_pulse, {30, 60, 120}, "WR and CS1 both low"},
    {"tCCLR", read_pulse, {70, 120, 240}, "RD and CS1 both low"},
    {"tCCHW", write_gap, {30, 60, 120}, "write strobe end to the next start"},
    {"tCCHR", read_gap, {30, 60, 120}, "read strobe end to the next start"},
    {"tDS8", data_setup, {30, 40, 80}, "DB change to strobe end"},
    {"tDH8", data_hold, {10, 15, 30}, "strobe end to DB change"},
    {"tACC8", access, {70, 140, 280}, "strobe start to the host's sample"},
    {"tOH8 min", output_hold, {5, 10, 10}, "strobe end to the host's sample"},
    {"tOH8 max", output_release, {50, 100, 200}, "read strobe end to the host driving DB"},
    {"tr, tf", edge, {15, 15, 15}, "length of an input edge"},
});

constexpr auto limits_6800 = std::to_array<BandedLimit>({
    {"tAW6", address_setup, {0, 0, 0}, "A0 or R/W change to E rise"},
    {"tAH6", address_hold, {0, 0, 0}, "E fall to A0 or R/W change"},
    {"tCYC6", cycle, {166, 300, 1000}, "E rise to the next rise"},
    {"tEWHW", write_pulse, {30, 60, 120}, "E high while selected, writing"},
    {"tEWHR", read_pulse, {70, 120, 240}, "E high while selected, reading"},
    {"tEWLW", write_gap, {30, 60, 120}, "E fall to the next rise, after a write"},
    {"tEWLR", read_gap, {30, 60, 120}, "E fall to the next rise, after a read"},
    {"tDS6", data_setup, {30, 40, 80}, "DB change to E fall"},
    {"tDH6", data_hold, {10, 15, 30}, "E fall to DB change"},
    {"tACC6", access, {70, 140, 280}, "E rise to the host's sample"},
    {"tOH6 min", output_hold, {10, 10, 10}, "E fall to the host's sample"},
    {"tOH6 max", output_release, {50, 100, 120}, "E fall to the host driving DB"},
    {"tr, tf", edge, {15, 15, 15}, "length of an input edge"},
});

// The module datasheet has neither of the next two tables; they are the chip's own.
constexpr auto limits_serial = std::to_array<BandedLimit>({
    {"tSCYC", cycle, {200, 250, 400}, "SCL rise to the next rise"},
    {"tSHW", write_pulse, {75, 100, 150}, "SCL high"},
    {"tSLW", write_gap, {75, 100, 150}, "SCL low"},
    {"tSAS", address_setup, {50, 150, 250}, "A0 change to the 8th SCL rise"},
    {"tSAH", address_hold, {100, 150, 250}, "8th SCL rise to A0 change"},
    {"tSDS", data_setup, {50, 100, 150}, "SI change to SCL rise"},
    {"tSDH", data_hold, {50, 100, 150}, "SCL rise to SI change"},
    {"tCSS", select_setup, {100, 150, 250}, "CS1 fall to the first SCL rise"},
    {"tCSH", select_hold, {100, 150, 250}, "last SCL rise to CS1 rise"},
});

constexpr auto limits_reset = std::to_array<BandedLimit>({
    {"tRW", reset_pulse, {500, 1000, 1500}, "RES fall to RES rise"},
    {"tR", reset_recovery, {500, 1000, 1500}, "RES rise to the next access"},
});

}  // namespace

BusLayout nhd_c12864_layout(Pins pins, const Settings& settings) {
  const std::size_t band = settings.vdd >= Volts{4.5} ? 0 : settings.vdd >= Volts{2.7} ? 1 : 2;
  BusLayout layout{.family = Family::mpu8080,
                   .ports = {{.strobe = Pin::rd, .direction = Pin::wr, .gate = Pin::cs1}},
                   .reset = ResetStyle::while_low,
                   .other_choices =
                       "Tie PS = 1 and C86 = 0 for 8080, PS = 1 and C86 = 1 for 6800, or PS = 0 for "
                       "serial (with --tie if the trace lacks these pins)."};
  const auto add = [&](std::span<const BandedLimit> table, Source source) {
    for (const BandedLimit& row : table) {
      layout.limits.push_back(
          {row.symbol, row.interval, std::chrono::nanoseconds{row.bands[band]}, row.edges, source});
    }
  };
  if (pins.low().any(Pin::ps)) {
    layout.family = Family::serial;
    layout.ports = {{.strobe = Pin::db6, .direction = Pin::db7, .gate = Pin::cs1}};
    layout.chosen_by = "PS = 0 selects the serial bus (DB6 is SCL, DB7 is SI)";
    add(limits_serial, Source::datasheet);
  } else if (pins.high().any(Pin::c86)) {
    layout.family = Family::mpu6800;
    layout.chosen_by = "PS = 1 and C86 = 1 select the 6800 bus (RD is E, WR is R/W)";
    add(limits_6800, Source::datasheet);
  } else {
    layout.may_have_6800_host = true;
    layout.chosen_by = "PS = 1 and C86 = 0 select the 8080 bus (WR and RD pulse low)";
    add(limits_8080, Source::datasheet);
  }
  add(limits_reset, Source::datasheet);
  return layout;
}

}  // namespace lcdsim
