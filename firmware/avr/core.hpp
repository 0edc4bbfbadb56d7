#pragma once

#include <memory>

#include "firmware/avr/firmware_image.hpp"
#include "firmware/avr/simavr.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// A simavr core with its firmware loaded, running as fast as it can.
class AvrCore {
 public:
  /// `mcu` may be empty if the image names one. Throws InputError.
  AvrCore(FirmwareImage image, const std::string& mcu, Hertz clock, Time start);

  avr_t& avr() const { return *avr_; }
  const std::string& mcu() const { return mcu_; }
  Time time_of(avr_cycle_count_t cycle) const;
  Time now() const { return time_of(avr_->cycle); }
  /// A step that all its times are multiples of.
  Duration grain() const { return whole_period_ ? period_ : Duration{1}; }

  /// In an endless loop, or asleep, with interrupts off.
  bool has_halted() const;
  /// "PC 0x01A2 in pulse, called from write_byte"
  std::string whereabouts() const;

 private:
  struct Terminate {
    void operator()(avr_t* avr) const;
  };
  using Function = std::pair<const std::uint32_t, FirmwareImage::Function>;

  const Function* function_at(std::uint32_t address) const;
  bool calls(std::uint32_t return_address, std::uint32_t target) const;

  FirmwareImage image_;
  std::string mcu_;
  std::unique_ptr<avr_t, Terminate> avr_;
  Time start_;
  Duration period_;
  bool whole_period_;
};

/// Starts simavr's gdb server on 127.0.0.1, with the core stopped. Throws InputError.
void start_gdb_server(avr_t& avr, int port);

}  // namespace lcdsim
