#include "reports/lanes.hpp"

namespace lcdsim {

std::vector<Lane> lanes_of(const Module& module) {
  if (module.backpack() == nullptr) return display_lanes_of(module);
  std::vector<Lane> lanes;
  for (const PinSpec& spec : module.spec().pinout.pins) lanes.push_back({spec.name, spec.pin, true});
  return lanes;
}

std::vector<Lane> display_lanes_of(const Module& module) {
  std::vector<Lane> lanes;
  const BusState& bus = module.bus();
  const PinSet side_pins{Pin::ps, Pin::c86, Pin::irs, Pin::fs, Pin::rv, Pin::red, Pin::green, Pin::blue};
  const bool serial = bus.layout.family == BusFamily::serial;
  const PinSet hidden = bus.unwired | data_pins | side_pins | (serial ? PinSet{Pin::wr, Pin::rd} : PinSet{});
  for (const PinSpec& spec : module.spec().display_pinout.pins) {
    if (!hidden.any(spec.pin)) lanes.push_back({spec.name, spec.pin});
  }
  if (serial) {
    lanes.insert(lanes.end(), {{"SCL", Pin::db6}, {"SI", Pin::db7}});
  } else {
    lanes.push_back({"DB", data_pins});
  }
  return lanes;
}

std::string bus_value(Pins pins) {
  const std::uint8_t byte = pins.high().data();
  return pins.floating().all(low_nibble_pins) ? fmt::format("{:X}", byte >> 4) : fmt::format("{:02X}", byte);
}

}  // namespace lcdsim
