#pragma once

#include "hosts/native/host_board.hpp"
#include "hosts/native/spi_master.hpp"
#include "sim/i2c_master.hpp"

namespace lcdsim {

/// An SPI port on a board's lines. It moves their levels, and leaves their directions to its owner.
class HostSpi final : private SpiLines, public SpiMaster, private Uncopyable {
 public:
  struct Wires {
    HostLine clock;
    std::optional<HostLine> data_out;
    std::optional<HostLine> data_in;
  };

  HostSpi(HostBoard& board, Wires wires)
      : SpiMaster(static_cast<SpiLines&>(*this)), board_(board), wires_(wires) {}

 private:
  void set(bool clock, bool data_out) override {
    board_.set_level(wires_.clock, clock);
    if (wires_.data_out) board_.set_level(*wires_.data_out, data_out);
  }

  void wait(Duration duration) override { board_.spend(duration); }
  bool data_in() override { return wires_.data_in && board_.level(*wires_.data_in); }
  void begin_byte() override { board_.run().note_spi(static_cast<std::size_t>(wires_.clock), board_.now()); }

  HostBoard& board_;
  Wires wires_;
};

/// An I2C port on two of a board's lines, which it works open-drain with their pull-ups on.
class HostI2c final : private I2cLines, public I2cMaster, private Uncopyable {
 public:
  HostI2c(HostBoard& board, HostLine scl, HostLine sda, Hertz clock)
      : I2cMaster(static_cast<I2cLines&>(*this), clock), board_(board), scl_(scl), sda_(sda) {}

 private:
  void set(bool scl, bool sda) override {
    board_.set(scl_, {.output = !scl, .pull = Pull::up});
    board_.set(sda_, {.output = !sda, .pull = Pull::up});
  }

  void wait(Duration duration) override { board_.spend(duration); }
  // The bus has pull-ups, whatever else is on it.
  bool sda() override {
    const Circuit& circuit = board_.run().circuit();
    const auto line = static_cast<std::size_t>(sda_);
    return circuit.is_wired(line) ? board_.level(sda_) : !circuit.is_held_low(line);
  }
  void addressed(std::uint8_t address, bool was_acknowledged) override {
    board_.run().note_i2c(address, was_acknowledged, static_cast<std::size_t>(scl_),
                          static_cast<std::size_t>(sda_), board_.now());
  }

  HostBoard& board_;
  HostLine scl_;
  HostLine sda_;
};

}  // namespace lcdsim
