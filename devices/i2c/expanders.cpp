// Port expanders whose lines take other parts. Not modelled: their interrupt pins and registers.

#include "devices/i2c/target.hpp"
#include "devices/kinds.hpp"
#include "devices/port_expander.hpp"

namespace lcdsim {
namespace {

template <Expander Kind>
class ExpanderPart final : public DeviceOf<ExpanderPart<Kind>, I2cTarget> {
 public:
  using DeviceOf<ExpanderPart, I2cTarget>::DeviceOf;

  void update(Time /*now*/) override {
    const PortExpander::Outputs outputs = port_.outputs();
    this->drive_other_pins(
        {.low = outputs.low, .high = PinBits(outputs.high & ~outputs.weak), .pulled_up = outputs.weak});
  }

 private:
  void begin(bool is_read, Time /*now*/) override {
    if (!is_read) port_.begin_write();
  }
  void write(std::uint8_t byte, Time now) override {
    port_.write(byte);
    update(now);
  }
  std::uint8_t read() override { return port_.read(static_cast<PortBits>(this->high_pins() >> 2)); }

  PortExpander port_{Kind, Start::power_on, 0};
};

template <Expander Kind>
constexpr DeviceKind expander_part(std::string_view name) {
  return {.name = name,
          .example = "address=0x20",
          .make = ExpanderPart<Kind>::make,
          .address = 0x20,
          .own_lines = kind_of(Kind).lines};
}

}  // namespace

const DeviceKind pcf8574_kind = expander_part<Expander::pcf8574>("pcf8574");
const DeviceKind mcp23008_kind = expander_part<Expander::mcp23008>("mcp23008");
const DeviceKind mcp23017_kind = expander_part<Expander::mcp23017>("mcp23017");

}  // namespace lcdsim
