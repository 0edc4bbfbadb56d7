// A thin C++11 owner for the C API in lcdsim.h, whose failures it throws as std::runtime_error.

#pragma once

#include <lcdsim/lcdsim.h>

#include <chrono>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace lcdsim {

class Display {
 public:
  using Picoseconds = std::chrono::duration<std::int64_t, std::pico>;

  struct Finding {
    std::string rule;
    lcdsim_severity severity;
    std::uint64_t count;
    Picoseconds first;
    std::string message;
  };

  explicit Display(const std::string& module) : lcd_(ok(lcdsim_create(module.c_str())), lcdsim_destroy) {}

  lcdsim_module* get() const { return lcd_.get(); }
  /// Does what the destructor does, but reports a failure to complete the recording.
  void close() { ok(lcdsim_destroy(lcd_.release())); }

  void set(const std::string& name, const std::string& value) {
    ok(lcdsim_set(get(), name.c_str(), value.c_str()));
  }
  void record_vcd(const std::string& path) { ok(lcdsim_record_vcd(get(), path.c_str())); }
  void watch() { ok(lcdsim_watch(get())); }

  void set_pin(lcdsim_pin pin, bool high) { ok(lcdsim_set_pin(get(), pin, high ? 1 : 0)); }
  void release_pin(lcdsim_pin pin) { ok(lcdsim_release_pin(get(), pin)); }
  void set_bus(std::uint8_t byte) { ok(lcdsim_set_bus(get(), byte)); }
  void set_nibble(std::uint8_t nibble) { ok(lcdsim_set_nibble(get(), nibble)); }
  void release_bus() { ok(lcdsim_release_bus(get())); }
  std::uint8_t sample_bus(std::uint8_t* undefined = nullptr) {
    return byte(lcdsim_sample_bus(get(), undefined));
  }

  void set_pin(const std::string& name, bool high) { ok(lcdsim_set_pin(get(), pin(name), high ? 1 : 0)); }
  void release_pin(const std::string& name) { ok(lcdsim_release_pin(get(), pin(name))); }
  bool sample_pin(const std::string& name) { return ok(lcdsim_sample_pin(get(), pin(name))) != 0; }

  void i2c_configure(double hertz) { ok(lcdsim_i2c_configure(get(), hertz)); }
  /// These two say whether everything was acknowledged.
  bool i2c_write(int address, const std::vector<std::uint8_t>& bytes, bool stop = true) {
    return ok(lcdsim_i2c_write(get(), address, bytes.data(), bytes.size(), stop ? 1 : 0)) == LCDSIM_I2C_ACK;
  }
  bool i2c_read(int address, std::vector<std::uint8_t>& bytes, bool stop = true) {
    return ok(lcdsim_i2c_read(get(), address, bytes.data(), bytes.size(), stop ? 1 : 0)) == LCDSIM_I2C_ACK;
  }
  void spi_configure(double hertz, int mode, bool lsb_first = false) {
    ok(lcdsim_spi_configure(get(), hertz, mode, lsb_first ? 1 : 0));
  }
  void spi_write(const std::vector<std::uint8_t>& bytes) {
    ok(lcdsim_spi_write(get(), bytes.data(), bytes.size()));
  }

  Picoseconds now() const { return Picoseconds(lcdsim_now_ps(get())); }
  void advance(Picoseconds time) { ok(lcdsim_advance_to_ps(get(), (now() + time).count())); }

  void write_command(std::uint8_t value) { ok(lcdsim_write_command(get(), value)); }
  void write_data(std::uint8_t value) { ok(lcdsim_write_data(get(), value)); }
  void write_nibble(std::uint8_t nibble) { ok(lcdsim_write_nibble(get(), nibble)); }
  std::uint8_t read_status() { return byte(lcdsim_read_status(get())); }
  std::uint8_t read_data() { return byte(lcdsim_read_data(get())); }
  void reset() { ok(lcdsim_reset(get())); }
  void select_chips(unsigned chips) { ok(lcdsim_select_chips(get(), chips)); }
  void use_nibbles(bool on) { ok(lcdsim_use_nibbles(get(), on ? 1 : 0)); }
  void auto_wait(bool on) { ok(lcdsim_auto_wait(get(), on ? 1 : 0)); }

  int width() const { return ok(lcdsim_width(get())); }
  int height() const { return ok(lcdsim_height(get())); }
  std::vector<std::uint8_t> dots() const {
    std::vector<std::uint8_t> result(static_cast<std::size_t>(width() * height()));
    ok(lcdsim_dots(get(), result.data(), result.size()));
    return result;
  }
  int text_rows() const { return ok(lcdsim_text_rows(get())); }
  std::string text(int row) const { return ok(lcdsim_text(get(), row)); }
  std::vector<std::uint8_t> ram(int chip = 1, int memory = 0) const {
    std::vector<std::uint8_t> result(
        static_cast<std::size_t>(ok(lcdsim_ram(get(), chip, memory, nullptr, 0))));
    ok(lcdsim_ram(get(), chip, memory, result.data(), result.size()));
    return result;
  }
  void save_dots(const std::string& path) const { ok(lcdsim_save_dots(get(), path.c_str())); }
  void save_png(const std::string& path, int scale = 6) const {
    ok(lcdsim_save_png(get(), path.c_str(), scale));
  }

  std::vector<Finding> findings() const {
    std::vector<Finding> result;
    for (int i = 0, count = ok(lcdsim_finding_count(get())); i < count; ++i) {
      const lcdsim_finding* found = ok(lcdsim_finding_at(get(), i));
      result.push_back(
          {found->rule, found->severity, found->count, Picoseconds(found->first_ps), found->message});
    }
    return result;
  }
  void on_finding(lcdsim_finding_callback callback, void* context = nullptr) {
    ok(lcdsim_on_finding(get(), callback, context));
  }
  void waive(const std::string& rule) { ok(lcdsim_waive(get(), rule.c_str())); }
  std::string check_findings(lcdsim_severity least = LCDSIM_ERROR) const {
    return lcdsim_check_findings(get(), least);
  }
  std::string check_text(const std::string& rows) const { return lcdsim_check_text(get(), rows.c_str()); }
  std::string check_file(const std::string& path) const { return lcdsim_check_file(get(), path.c_str()); }

 private:
  int pin(const std::string& name) const { return ok(lcdsim_pin_named(get(), name.c_str())); }
  static int ok(int result) {
    if (result < 0) throw std::runtime_error(lcdsim_last_error());
    return result;
  }
  template <class Value>
  static Value* ok(Value* result) {
    ok(result != nullptr ? 0 : -1);
    return result;
  }
  static std::uint8_t byte(int result) { return static_cast<std::uint8_t>(ok(result)); }

  std::unique_ptr<lcdsim_module, lcdsim_status (*)(lcdsim_module*)> lcd_;
};

}  // namespace lcdsim
