#include "panels/backpack/limits.hpp"

namespace lcdsim {
namespace {

struct I2cTimes {
  Duration cycle, high, low, data_setup, start_setup, start_hold, stop_setup, bus_free;
};

constexpr I2cTimes standard_mode{10us, 4000ns, 4700ns, 250ns, 4700ns, 4000ns, 4000ns, 4700ns};
constexpr I2cTimes fast_mode{2500ns, 600ns, 1300ns, 100ns, 600ns, 600ns, 600ns, 1300ns};

std::vector<Limit> i2c_limits(const I2cTimes& times) {
  using enum Interval;
  return {{"tSCL", cycle, times.cycle, "SCL rise to the next rise"},
          {"tHIGH", write_pulse, times.high, "SCL high"},
          {"tLOW", write_gap, times.low, "SCL low"},
          {"tSU;DAT", data_setup, times.data_setup, "SDA change to SCL rise"},
          {"tSU;STA", start_setup, times.start_setup, "SCL rise to a repeated start"},
          {"tHD;STA", start_hold, times.start_hold, "start to SCL fall"},
          {"tSU;STO", stop_setup, times.stop_setup, "SCL rise to the stop"},
          {"tBUF", bus_free, times.bus_free, "stop to the next start"}};
}

std::vector<Limit> pcf8574_limits() {
  std::vector<Limit> rows = i2c_limits(standard_mode);
  const std::vector<Limit> clone = i2c_limits(fast_mode);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    rows[row].clone = {
        clone[row].value,
        "The pin-compatible PCA8574 allows it, and it works on many boards, so this is only a warning.",
        true};
  }
  rows.front().advice = "Set the clock to the PCF8574's 100 kHz.";
  return rows;
}

/// Only the clock's own limits are checked.
std::vector<Limit> mcp23008_limits(Volts vdd) {
  constexpr I2cTimes high_speed{588ns, 120ns, 320ns};
  std::vector<Limit> rows = i2c_limits(vdd >= Volts{4.5}   ? high_speed
                                       : vdd >= Volts{2.7} ? fast_mode
                                                           : standard_mode);
  rows.resize(3);
  rows.front().advice =
      "The chip takes 1.7 MHz from a supply of 4.5 V, 400 kHz from 2.7 V, and 100 kHz below that.";
  return rows;
}

std::vector<Limit> aip31068_limits(Volts vdd) {
  I2cTimes times = fast_mode;
  if (vdd < Volts{4.5}) times.data_setup = 180ns;
  return i2c_limits(times);
}

std::vector<Limit> hc595_limits() {
  using enum Interval;
  return {{"tCLK", cycle, 33ns, "shift clock rise to the next rise"},
          {"tW high", write_pulse, 15ns, "shift clock high"},
          {"tW low", write_gap, 15ns, "shift clock low"},
          {"tW latch", read_pulse, 15ns, "latch clock high"},
          {"tSU", data_setup, 10ns, "data change to shift clock rise"},
          {"tHD", data_hold, 3ns, "shift clock rise to data change"},
          {"tSU latch", select_hold, 15ns, "shift clock rise to latch clock rise"}};
}

}  // namespace

std::vector<Limit> limits_of(Expander expander, Volts vdd) {
  switch (expander) {
    case Expander::pcf8574: return pcf8574_limits();
    case Expander::mcp23008:
    case Expander::mcp23017: return mcp23008_limits(vdd);
    case Expander::aip31068: return aip31068_limits(vdd);
    case Expander::hc595: break;
  }
  return hc595_limits();
}

}  // namespace lcdsim
