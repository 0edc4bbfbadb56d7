#include "diagnosis/detect/as_wired.hpp"

namespace lcdsim {

// The mode pins may be set late, or pulsed, so the middle of the traffic tells best which bus is in use.
AsWired::AsWired(const ModuleSpec& spec, const PulseIndex& signals, PinSet unwired)
    : pinout(spec.display_pinout),
      last(signals.changes().back().pins),
      still(pinout.all() - signals.moving() - last.undefined() - unwired),
      layout(spec.wiring(signals.changes()[signals.changes().size() / 2].pins)) {
  for (const PortWiring& port : layout.ports) {
    Reading reading{.prior = &prior_of(spec.family()),
                    .serial = layout.family == BusFamily::serial,
                    .strobe = layout.family == BusFamily::mpu8080 ? port.direction : port.strobe,
                    .active_high = layout.family == BusFamily::mpu6800,
                    .rs = Pin::rs,
                    .filter = port.gate - unwired};
    if (layout.family == BusFamily::mpu6800) reading.filter |= PinSet(port.direction) - unwired;
    // An 8080 host may strobe with the select, inside a longer pulse of WR.
    if (layout.family == BusFamily::mpu8080 &&
        signals.pulses(reading.strobe, false).share_holding(reading.filter) > 0.75)
      std::swap(reading.strobe, reading.filter);
    const bool is_repeat = !readings.empty() && readings.back().strobe == reading.strobe &&
                           readings.back().filter == reading.filter;
    if (unwired.any(reading.strobe) || is_repeat) continue;
    for (int bit = reading.serial ? 7 : 0; bit < 8; ++bit) reading.data[bit] = data_pin(bit);
    if (spec.display_pinout.has_nibble_bus) {
      Reading narrow = reading;
      std::fill_n(narrow.data.begin(), 4, PinSet{});
      const bool low_lines_move = signals.moving().any(low_nibble_pins);
      if (!low_lines_move ||
          score_of(narrow, signals).bits() > std::max(score_of(reading, signals).bits(), 15.0))
        reading = narrow;
    }
    readings.push_back(reading);
  }
}

std::string AsWired::name(PinSet line) const {
  const std::string pin = pinout.names_of(line);
  return layout.family != BusFamily::serial || (line != Pin::db6 && line != Pin::db7)
             ? pin
             : fmt::format("{} ({})", line == Pin::db6 ? "SCL" : "SI", pin);
}

Score score_of(std::span<const Reading> readings, const PulseIndex& signals) {
  Score total;
  for (const Reading& reading : readings) total += score_of(reading, signals);
  return total;
}

}  // namespace lcdsim
