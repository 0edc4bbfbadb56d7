// Buttons, encoders and keypads. Contacts are ideal. A button or an encoder is assumed to bring its own
// resistor.

#include <bit>

#include "devices/kinds.hpp"

namespace lcdsim {
namespace {

/// A contact on each pin.
class Switches final : public DeviceOf<Switches> {
 public:
  explicit Switches(const PartSpec& part) : pins_((1U << part.lines.size()) - 1), to_vcc_(part.to_vcc) {}

  void update(Time /*now*/) override {
    const auto contacts = static_cast<PinBits>(closed);
    drive =
        to_vcc_ ? Drive{.high = contacts, .pulled_down = pins_} : Drive{.low = contacts, .pulled_up = pins_};
  }

 private:
  PinBits pins_;
  bool to_vcc_;
};

/// There are no diodes, so three keys at the corners of a rectangle close the fourth, as on a real keypad.
class Matrix final : public DeviceOf<Matrix> {
 public:
  explicit Matrix(const PartSpec& part) : rows_(part.rows), columns_(part.lines.size() - part.rows) {}

  void sense(Time now, const Nets& nets) override {
    nets_ = nets;
    update(now);
  }
  void update(Time /*now*/) override {
    drive = {.low = reached_from(nets_.held_low), .pulled_up = reached_from(nets_.offered_high)};
  }

 private:
  /// The other pins that closed keys join to `pins`.
  PinBits reached_from(PinBits pins) const {
    PinBits joined = pins;
    for (PinBits before = 0; before != joined;) {
      before = joined;
      for (std::uint64_t keys = closed; keys != 0; keys &= keys - 1) {
        const std::size_t key = std::countr_zero(keys);
        const PinBits ends = 1U << key / columns_ | 1U << (rows_ + key % columns_);
        if ((joined & ends) != 0) joined |= ends;
      }
    }
    return joined & ~pins;
  }

  std::size_t rows_;
  std::size_t columns_;
  Nets nets_;
};

}  // namespace

const DeviceKind button_kind{.name = "button", .example = "4", .make = Switches::make};
const DeviceKind encoder_kind{
    .name = "encoder", .example = "2+3", .make = Switches::make, .pin_count = 2, .pins = "two pins, A and B"};
const DeviceKind matrix_kind{.name = "matrix", .example = "9+8+7+6/5+4+3", .make = Matrix::make};

}  // namespace lcdsim
