#include "sim/answer.hpp"

namespace lcdsim {

void compare_answer(const Answer& model, Pins recorded, PinSet lines, const Reporter& reporter) {
  const std::uint8_t seen = (recorded.high() & lines).data();
  if (((seen ^ model.value) & model.certain & lines.data()) == 0) return;
  reporter.raise(Rule::read_mismatch, "", [&] {
    const bool nibble = !lines.any(low_nibble_pins);
    const auto show = [&](std::uint8_t byte) {
      return nibble ? fmt::format("nibble {:X}", byte >> 4) : fmt::format("0x{:02X}", byte);
    };
    return Explanation{
        fmt::format("The trace has {} as the answer; the model gives {}.", show(seen), show(model.value)),
        model.delayed == seen
            ? "That byte comes with the next read: make a dummy read first."
            : "Check that the host releases the bus to read, and that --start fits the trace's beginning."};
  });
}

void merge_output(Pins& bus, PinSet lines, std::optional<std::uint8_t> value) {
  Pins own;
  value ? own.drive_data(*value, lines) : own.set(lines, Level::unknown);
  const PinSet fought = (lines - bus.floating()) & own.differences(bus);
  bus.take(lines, own).set(fought, Level::unknown);
}

}  // namespace lcdsim
