// The calls of the C API that make a module and drive it.

#include "engine/resolve/resolve.hpp"
#include "hosts/c_api/handle.hpp"

using namespace lcdsim;

namespace {

static_assert(LCDSIM_RS == static_cast<int>(Pin::rs) && LCDSIM_WR == static_cast<int>(Pin::wr) &&
              LCDSIM_RESET == static_cast<int>(Pin::reset) && LCDSIM_BLB == static_cast<int>(Pin::blue));

static_assert(LCDSIM_I2C_ADDRESS_NACK == static_cast<int>(I2cResult::address_refused) &&
              LCDSIM_I2C_DATA_NACK == static_cast<int>(I2cResult::data_refused));

/// Fixed storage, since running out of memory is among the failures.
thread_local std::array<char, 1024> last_error{};

PinSet checked_pin(const lcdsim_module& lcd, int pin) {
  if (pin < 0 || pin >= pin_count || !lcd.pins.any(static_cast<Pin>(pin))) {
    refuse("the {} has no pin number {}; its pins are {}", lcd.live.spec().id, pin,
           lcd.live.spec().pinout.names_of(lcd.pins));
  }
  return static_cast<Pin>(pin);
}

std::uint8_t checked_address(int address) {
  if (address < 0 || address > 0x7F) {
    refuse("{:#x} is not a 7-bit I2C address; a HAL that takes eight bits has shifted it left by one",
           address);
  }
  return static_cast<std::uint8_t>(address);
}

template <class Byte>
std::span<Byte> checked_buffer(Byte* bytes, std::size_t size) {
  if (bytes == nullptr && size > 0) refuse("the buffer is NULL");
  return {bytes, size};
}

}  // namespace

void lcdsim::note_failure() noexcept {
  try {
    throw;
  } catch (const std::exception& error) {
    std::snprintf(last_error.data(), last_error.size(), "%s", error.what());
  } catch (...) {
    std::snprintf(last_error.data(), last_error.size(), "unknown failure");
  }
}

const char* lcdsim_last_error() { return last_error.data(); }

lcdsim_module* lcdsim_create(const char* module) {
  try {
    const SetupOptions options{.module = required(module, "module name")};
    if (options.module.empty()) refuse("the module name is empty");
    return new lcdsim_module(resolve(options));
  } catch (...) {
    note_failure();
    return nullptr;
  }
}

lcdsim_status lcdsim_destroy(lcdsim_module* lcd) {
  if (lcd == nullptr) return LCDSIM_OK;
  const std::unique_ptr<lcdsim_module> owned(lcd);
  return attempt(lcd, [&] {
    lcd->live.stop();
    lcd->live.wait_for_window();
  });
}

lcdsim_status lcdsim_set(lcdsim_module* lcd, const char* name, const char* value) {
  return attempt(lcd, [&] {
    const std::string key = required(name, "setting's name");
    const std::string text = required(value, "setting's value");
    key == "start" ? lcd->live.set_start(parse_start(text)) : lcd->live.configure(key + '=' + text);
    lcd->pins = lcd->live.spec().pinout.all();
  });
}

lcdsim_status lcdsim_record_vcd(lcdsim_module* lcd, const char* path) {
  return attempt(lcd, [&] { lcd->live.record({required(path, "path"), FileKind::vcd()}); });
}

lcdsim_status lcdsim_watch(lcdsim_module* lcd) {
  return attempt(lcd, [&] { lcd->live.watch(); });
}

int lcdsim_pin_named(const lcdsim_module* lcd, const char* name) {
  return guarded(
      lcd, -1, [&] { return static_cast<int>(lcd->live.spec().pinout.named(required(name, "pin's name"))); });
}

lcdsim_status lcdsim_set_pin(lcdsim_module* lcd, int pin, int high) {
  return attempt(lcd,
                 [&] { lcd->bytes.set_own_pins(checked_pin(*lcd, pin), Pins().drive(all_pins, high != 0)); });
}

lcdsim_status lcdsim_release_pin(lcdsim_module* lcd, int pin) {
  return attempt(lcd, [&] { lcd->live.set(checked_pin(*lcd, pin), Pins()); });
}

lcdsim_status lcdsim_set_bus(lcdsim_module* lcd, uint8_t byte) {
  return attempt(lcd, [&] { lcd->live.set(data_pins, Pins().drive_data(byte)); });
}

lcdsim_status lcdsim_set_nibble(lcdsim_module* lcd, uint8_t nibble) {
  return attempt(
      lcd, [&] { lcd->live.set(high_nibble_pins, Pins().drive_data(static_cast<uint8_t>(nibble << 4))); });
}

lcdsim_status lcdsim_release_bus(lcdsim_module* lcd) {
  return attempt(lcd, [&] { lcd->live.set(data_pins, Pins()); });
}

int lcdsim_sample_bus(lcdsim_module* lcd, uint8_t* undefined) {
  return guarded(lcd, -1, [&] {
    const Pins bus = lcd->live.sample(Intent::deliberate);
    if (undefined != nullptr) *undefined = bus.undefined().data();
    return bus_byte(bus);
  });
}

int lcdsim_sample_pin(lcdsim_module* lcd, int pin) {
  return guarded(lcd, -1, [&] {
    const PinSet wanted = checked_pin(*lcd, pin);
    const bool is_open = lcd->live.pins().floating().any(wanted);
    return (is_open ? lcd->live.sample(Intent::deliberate) : lcd->live.pins()).low().any(wanted) ? 0 : 1;
  });
}

lcdsim_status lcdsim_i2c_configure(lcdsim_module* lcd, double hertz) {
  return attempt(lcd, [&] { lcd->serial.i2c().set_clock(Hertz{hertz}); });
}

lcdsim_i2c_result lcdsim_i2c_write(lcdsim_module* lcd, int address, const uint8_t* bytes, size_t size,
                                   int stop) {
  return guarded(lcd, LCDSIM_I2C_FAILED, [&] {
    return static_cast<lcdsim_i2c_result>(
        lcd->serial.i2c().write(checked_address(address), checked_buffer(bytes, size), stop != 0));
  });
}

lcdsim_i2c_result lcdsim_i2c_read(lcdsim_module* lcd, int address, uint8_t* bytes, size_t size, int stop) {
  return guarded(lcd, LCDSIM_I2C_FAILED, [&] {
    return static_cast<lcdsim_i2c_result>(
        lcd->serial.i2c().read(checked_address(address), checked_buffer(bytes, size), stop != 0));
  });
}

lcdsim_status lcdsim_spi_configure(lcdsim_module* lcd, double hertz, int mode, int lsb_first) {
  return attempt(lcd, [&] { lcd->serial.spi().configure({Hertz{hertz}, mode, lsb_first == 0}); });
}

lcdsim_status lcdsim_spi_write(lcdsim_module* lcd, const uint8_t* bytes, size_t size) {
  return attempt(lcd, [&] {
    SpiMaster& spi = lcd->serial.spi();
    for (const uint8_t byte : checked_buffer(bytes, size)) spi.transfer(byte);
  });
}

lcdsim_status lcdsim_advance_ns(lcdsim_module* lcd, int64_t nanoseconds) {
  // Anything this far out is refused anyway, and must not overflow on the way.
  constexpr std::int64_t farthest = 2 * (time_range / 1ns);
  return attempt(lcd, [&] {
    lcd->live.advance_to(lcd->live.now() + std::clamp(nanoseconds, -farthest, farthest) * 1ns);
  });
}

lcdsim_status lcdsim_advance_to_ps(lcdsim_module* lcd, int64_t picoseconds) {
  return attempt(lcd, [&] { lcd->live.advance_to(std::max(never, Time{Duration{picoseconds}})); });
}

int64_t lcdsim_now_ps(const lcdsim_module* lcd) {
  return guarded(lcd, int64_t{-1}, [&] { return lcd->live.now().time_since_epoch().count(); });
}

lcdsim_status lcdsim_write_command(lcdsim_module* lcd, uint8_t byte) {
  return attempt(lcd, [&] { lcd->bytes.write(false, byte); });
}

lcdsim_status lcdsim_write_data(lcdsim_module* lcd, uint8_t byte) {
  return attempt(lcd, [&] { lcd->bytes.write(true, byte); });
}

lcdsim_status lcdsim_write_nibble(lcdsim_module* lcd, uint8_t nibble) {
  return attempt(lcd, [&] { lcd->bytes.write_nibble(false, nibble); });
}

int lcdsim_read_status(lcdsim_module* lcd) {
  return guarded(lcd, -1, [&] { return lcd->bytes.read(false); });
}

int lcdsim_read_data(lcdsim_module* lcd) {
  return guarded(lcd, -1, [&] { return lcd->bytes.read(true); });
}

lcdsim_status lcdsim_reset(lcdsim_module* lcd) {
  return attempt(lcd, [&] { lcd->bytes.reset(); });
}

lcdsim_status lcdsim_select_chips(lcdsim_module* lcd, unsigned chips) {
  return attempt(lcd, [&] { lcd->bytes.select_chips(chips); });
}

lcdsim_status lcdsim_use_nibbles(lcdsim_module* lcd, int on) {
  return attempt(lcd, [&] { lcd->bytes.use_nibbles(on != 0); });
}

lcdsim_status lcdsim_auto_wait(lcdsim_module* lcd, int on) {
  return attempt(lcd, [&] { lcd->bytes.waits = on != 0; });
}
