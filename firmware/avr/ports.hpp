#pragma once

#include <deque>
#include <exception>

#include "firmware/avr/core.hpp"
#include "firmware/live/firmware_run.hpp"

namespace lcdsim {

/// "PB0" to "PL7", and "PORTB" and "PB" as vectors, for the ports that the core has.
SignalList port_signals(avr_t& avr);

/// Joins the core's I/O ports to a module's wires. A peripheral may take a line over from its PORT bit.
class AvrPorts {
 public:
  AvrPorts(AvrCore& core, FirmwareRun& run);
  AvrPorts(const AvrPorts&) = delete;
  AvrPorts& operator=(const AvrPorts&) = delete;
  ~AvrPorts();

  /// Gives the lines in `mask` of a port to a peripheral, or back, with their levels from `cycle` on.
  void override_lines(std::size_t port, std::uint8_t mask, std::optional<std::uint8_t> levels,
                      avr_cycle_count_t cycle);
  /// Called before any change, so that a peripheral can first make the edges that came earlier.
  std::function<void(avr_cycle_count_t)> catch_up;

  /// The cycle at which the instruction being executed takes effect on the pins: its end.
  avr_cycle_count_t output_cycle() const;
  /// Exceptions cannot pass through simavr, so they wait here.
  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Port {
    AvrPorts* owner;
    avr_ioport_t* registers;
    std::size_t index;
    PortState state;
    std::uint8_t overridden = 0;
    std::uint8_t override_levels = 0;
    avr_io_read_t read_pins = nullptr;
  };
  struct CompareOutput {
    AvrPorts* owner;
    avr_timer_comp_t* unit;
    std::size_t port;
  };
  struct ResetListener {
    avr_io_t io;
    AvrPorts* owner;
  };

  void attach(Port& port);
  void attach_timer_outputs();
  void change(Port& port, PortState state);
  void publish(const Port& port, avr_cycle_count_t cycle);
  void sample(Port& port);

  AvrCore& core_;
  FirmwareRun& run_;
  std::deque<Port> ports_;
  std::deque<CompareOutput> compare_outputs_;
  ResetListener reset_listener_{};
  std::exception_ptr failure_;
};

}  // namespace lcdsim
