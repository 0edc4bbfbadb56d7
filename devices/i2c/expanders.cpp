// Port expanders whose lines take other parts. Not modelled: their interrupt pins and registers.

#include <utility>

#include "devices/i2c/target.hpp"
#include "devices/kinds.hpp"
#include "devices/port_expander.hpp"

namespace lcdsim {
namespace {

/// For the eight lines from `first` on.
void add_outputs(Drive& drive, const PortExpander& port, unsigned first) {
  const PortExpander::Outputs outputs = port.outputs();
  drive.low |= PinBits{outputs.low} << first;
  drive.high |= PinBits(outputs.high & ~outputs.weak) << first;
  drive.pulled_up |= PinBits{outputs.weak} << first;
}

class EightLines final : public DeviceOf<EightLines, I2cTarget> {
 public:
  explicit EightLines(const PartSpec& part)
      : DeviceOf(part),
        port_(part.kind == &pcf8574_kind ? Expander::pcf8574 : Expander::mcp23008, Start::power_on, 0) {}

  void update(Time /*now*/) override {
    Drive lines;
    add_outputs(lines, port_, 0);
    drive_other_pins(lines);
  }

 private:
  void begin(bool is_read, Time /*now*/) override {
    if (!is_read) port_.begin_write();
  }
  void write(std::uint8_t byte, Time now) override {
    port_.write(byte);
    update(now);
  }
  std::uint8_t read() override { return port_.read(static_cast<std::uint8_t>(high_pins() >> 2)); }

  PortExpander port_;
};

/// Two MCP23008s behind one pointer. Their registers alternate, or with IOCON.BANK lie 0x10 apart.
class Mcp23017 final : public DeviceOf<Mcp23017, I2cTarget> {
 public:
  using DeviceOf::DeviceOf;

  void update(Time /*now*/) override {
    Drive lines;
    for (unsigned port = 0; port < ports_.size(); ++port) add_outputs(lines, ports_[port], 8 * port);
    drive_other_pins(lines);
  }

 private:
  std::uint8_t iocon() const { return ports_[0].read_register(mcp23008::iocon, 0); }
  bool is_banked() const { return (iocon() & 0x80) != 0; }
  std::size_t port() const { return is_banked() ? pointer_ >> 4 & 1 : pointer_ & 1; }
  std::uint8_t index() const { return is_banked() ? pointer_ & 0x0F : pointer_ >> 1; }

  void step_pointer() {
    if ((iocon() & mcp23008::seqop) != 0) {
      pointer_ ^= is_banked() ? 0 : 1;
    } else if (is_banked() && index() >= mcp23008::olat) {
      pointer_ = port() == 0 ? 0x10 : 0;
    } else {
      pointer_ = !is_banked() && pointer_ >= 2 * mcp23008::olat + 1 ? 0 : pointer_ + 1;
    }
  }

  void begin(bool is_read, Time /*now*/) override { awaits_pointer_ = !is_read; }

  void write(std::uint8_t byte, Time now) override {
    if (std::exchange(awaits_pointer_, false)) {
      pointer_ = byte;
      return;
    }
    const std::uint8_t written = index();
    // The ports share one IOCON.
    if (written == mcp23008::iocon) {
      for (PortExpander& each : ports_) each.write_register(written, byte);
    } else {
      ports_[port()].write_register(written, byte);
    }
    step_pointer();
    update(now);
  }

  std::uint8_t read() override {
    const std::uint8_t byte =
        ports_[port()].read_register(index(), static_cast<std::uint8_t>(high_pins() >> (2 + 8 * port())));
    step_pointer();
    return byte;
  }

  std::array<PortExpander, 2> ports_{PortExpander(Expander::mcp23008, Start::power_on, 0),
                                     PortExpander(Expander::mcp23008, Start::power_on, 0)};
  std::uint8_t pointer_ = 0;
  bool awaits_pointer_ = false;
};

}  // namespace

const DeviceKind pcf8574_kind{
    .name = "pcf8574", .example = "address=0x20", .make = EightLines::make, .address = 0x20, .own_lines = 8};
const DeviceKind mcp23008_kind{
    .name = "mcp23008", .example = "address=0x20", .make = EightLines::make, .address = 0x20, .own_lines = 8};
const DeviceKind mcp23017_kind{
    .name = "mcp23017", .example = "address=0x20", .make = Mcp23017::make, .address = 0x20, .own_lines = 16};

}  // namespace lcdsim
