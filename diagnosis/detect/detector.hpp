#pragma once

#include "diagnosis/detect/candidate.hpp"
#include "diagnosis/detect/side_pins.hpp"
#include "sim/error.hpp"

namespace lcdsim {

/// In bits. Above it, no other reading need be tried.
inline constexpr double beyond_doubt = 60;

/// Which kind of module the traffic is for, and on which lines.
struct DetectedBus {
  const Candidate* candidate = nullptr;
  PinPlan plan;
  /// The backpack's pin map and address, if the traffic goes through one.
  std::optional<BackpackWiring> backpack;
  std::optional<std::uint8_t> address;
  std::vector<std::string> remarks;
  /// The evidence for it. Zero if only the names speak for it.
  double bits = 0;
  bool has_start_up = false;
  /// The data lines are not on neighbouring channels, in their order.
  bool is_out_of_order = false;
  /// Where the labelled pins make sense only after a fix of the wiring.
  std::optional<Remap> fix;
};

/// The traffic is that of a chip that lcdsim does not simulate.
class OtherChip : public InputError {
 public:
  using InputError::InputError;
};

/// `changes` hold the lines of `channels`. With `is_named`, every candidate is the user's module. Throws
/// InputError that says what was seen, where the evidence is thin or the traffic is some other chip's.
DetectedBus detect_bus(const Channels& channels, std::span<const PinChange> changes, SamplePeriod period,
                       std::span<const Candidate> candidates, bool is_named);

}  // namespace lcdsim
