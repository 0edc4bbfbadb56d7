#pragma once

#include "sim/error.hpp"
#include "sim/units.hpp"

namespace lcdsim {

/// The clock and data lines of an SPI bus, as a host has them. Chip selects are the host's own business.
class SpiLines {
 public:
  virtual void set(bool clock, bool data_out) = 0;
  virtual void wait(Duration duration) = 0;
  virtual bool data_in() = 0;
  virtual void begin_byte() {}

 protected:
  ~SpiLines() = default;
};

struct SpiFormat {
  Hertz clock{4e6};
  /// 0 to 3: twice CPOL, plus CPHA.
  int mode = 0;
  bool msb_first = true;
};

/// Makes the edges of SPI transfers. Everything here throws InputError.
class SpiMaster {
 public:
  explicit SpiMaster(SpiLines& lines) : lines_(&lines) { take(SpiFormat{}); }

  /// Also puts the clock at its idle level.
  void configure(const SpiFormat& format) {
    take(format);
    lines_->set(idles_high(), data_out_);
  }

  const SpiFormat& format() const { return format_; }

  /// Takes eight periods, and returns what came in meanwhile.
  std::uint8_t transfer(std::uint8_t byte) {
    const bool shifts_on_leading_edge = (format_.mode & 1) != 0;
    const bool before_sampling = idles_high() != shifts_on_leading_edge;
    unsigned received = 0;
    lines_->begin_byte();
    for (int i = 0; i < 8; ++i) {
      const unsigned bit = format_.msb_first ? 0x80U >> i : 1U << i;
      data_out_ = (byte & bit) != 0;
      lines_->set(before_sampling, data_out_);
      lines_->wait(half_period_);
      if (lines_->data_in()) received |= bit;
      lines_->set(!before_sampling, data_out_);
      lines_->wait(half_period_);
    }
    lines_->set(idles_high(), data_out_);
    return static_cast<std::uint8_t>(received);
  }

 private:
  void take(const SpiFormat& format) {
    if (!(format.clock >= Hertz{1} && format.clock <= Hertz{1e9}))
      refuse("{} is not a usable SPI clock", to_string(format.clock));
    if (format.mode < 0 || format.mode > 3) refuse("the SPI mode must be 0 to 3, not {}", format.mode);
    format_ = format;
    half_period_ = scale(500ms, 1 / format.clock.value);
  }

  bool idles_high() const { return (format_.mode & 2) != 0; }

  SpiLines* lines_;
  SpiFormat format_;
  Duration half_period_{};
  bool data_out_ = false;
};

}  // namespace lcdsim
