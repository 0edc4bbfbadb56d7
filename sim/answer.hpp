#pragma once

#include "sim/chip.hpp"

namespace lcdsim {

/// Whether the `lines` of a recorded status say "not busy".
inline bool shows_ready(const Answer& model, Pins recorded, PinSet lines) {
  return model.ready_bits != 0 && lines.all(PinSet::from_bits(model.ready_bits)) &&
         (recorded.high().data() & model.ready_bits) == model.ready_value;
}

/// Raises read-mismatch if the `lines` of a recorded answer differ from the model's.
void compare_answer(const Answer& model, Pins recorded, PinSet lines, const Reporter& reporter);

/// Adds one chip's output to the bus: unknown where there is no value yet, or another chip disagrees.
void merge_output(Pins& bus, PinSet lines, std::optional<std::uint8_t> value);

}  // namespace lcdsim
