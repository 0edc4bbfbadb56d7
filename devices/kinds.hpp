#pragma once

#include <array>

#include "devices/device.hpp"

namespace lcdsim {

extern const DeviceKind button_kind, encoder_kind, analog_kind, keypad_shield_kind, matrix_kind, led_kind,
    pulses_kind, dht11_kind, dht22_kind, ds18b20_kind, hc_sr04_kind, hx711_kind, ds1307_kind, ds3231_kind,
    pcf8574_kind, mcp23008_kind, mcp23017_kind, registers_kind;

inline constexpr std::array device_kinds{
    &button_kind, &encoder_kind, &analog_kind,  &keypad_shield_kind, &matrix_kind,   &led_kind,
    &pulses_kind, &dht11_kind,   &dht22_kind,   &ds18b20_kind,       &hc_sr04_kind,  &hx711_kind,
    &ds1307_kind, &ds3231_kind,  &pcf8574_kind, &mcp23008_kind,      &mcp23017_kind, &registers_kind};

}  // namespace lcdsim
