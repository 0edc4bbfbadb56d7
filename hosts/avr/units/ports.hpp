#pragma once

#include <deque>

#include "hosts/avr/chip/core.hpp"
#include "hosts/live/firmware_run.hpp"

namespace lcdsim::avr {

/// The I/O ports, joined to the module's wires and to the parts. A unit may take a line over.
class Ports : public Unit {
 public:
  /// Is told of changes on the lines in `mask`, which its owner sets through set_mask().
  struct Watch {
    std::size_t port;
    std::function<void(std::uint8_t levels)> on_change;
    /// Is told of whatever may have changed the voltage, and not only of a new level.
    bool on_any_change = false;
    std::uint8_t mask = 0;
  };

  Ports(Core& core, FirmwareRun& run);
  void reset() override;

  // `owner` is a literal, such as "the USART".
  /// Sets the levels of those lines in `mask` that DDR makes outputs.
  void drive(std::size_t port, std::uint8_t mask, std::uint8_t levels, std::string_view owner);
  void force_output(Line line, bool level, std::string_view owner);
  void force_input(Line line, std::string_view owner);
  void release(Line line);
  /// Says that the display cannot work with a unit on this line, if the firmware wants it as an output too.
  void reserve(Line line);
  /// Cuts the lines in `mask` off from the port and from every unit, and joins the others to them again.
  void disconnect(std::size_t port, std::uint8_t mask, std::uint8_t pulled_up);
  /// Is told of each edge that the firmware tries to put on a disconnected line.
  void on_disconnected_edge(std::function<void(Line)> action) { on_disconnected_edge_ = std::move(action); }

  /// As a digital input sees it.
  bool level(Line line);
  /// Whether a part or the chip itself puts it high, or with `looks_at_module` the module.
  bool is_high(Line line, bool looks_at_module);
  /// As DDR has it.
  bool is_output(Line line) const { return (*ports_[line.port].ddr_byte & line.mask()) != 0; }
  bool is_wired(Line line) const { return (ports_[line.port].wired & line.mask()) != 0; }
  /// simavr names a pin by its bit of a PORT register.
  std::optional<Line> line_of(Field port_bit) const;

  Watch& add_watch(Watch watch) { return watches_.emplace_back(std::move(watch)); }
  void set_mask(Watch& watch, std::uint8_t mask);
  /// Is told when a part has brought FirmwareRun::next_event() forward.
  void on_sooner_event(std::function<void()> action) { on_sooner_event_ = std::move(action); }
  /// The firmware looks at these lines of a port.
  void note_read(std::size_t port, std::uint8_t lines, bool by_adc = false);
  /// The parts have moved.
  void notice_inputs();

 private:
  struct Port {
    void write_port(std::uint8_t value);
    void write_ddr(std::uint8_t value);
    void write_pin(std::uint8_t value);
    std::uint8_t read_pin();
    std::uint8_t readable() const { return present & ~(disconnected | disabled_inputs); }

    Ports* owner = nullptr;
    std::size_t index = 0;
    std::uint8_t* ddr_byte = nullptr;
    std::uint8_t* port_byte = nullptr;
    Address port_register = 0;
    Address pin_register = 0;
    bool is_used = false;
    /// The bits that have a pin.
    std::uint8_t present = 0xFF;
    std::uint8_t wired = 0;
    std::uint8_t of_parts = 0;
    std::uint8_t open = 0;
    std::array<std::optional<Time>, 8> released{};
    /// The lines whose changes concern more than the module.
    std::uint8_t complicated = 0;

    /// What units have taken over, and how.
    std::uint8_t taken = 0;
    std::uint8_t forced_outputs = 0;
    std::uint8_t forced_inputs = 0;
    std::uint8_t driven_high = 0;
    std::uint8_t reserved = 0;
    std::array<std::string_view, 8> owners{};
    std::array<unsigned, 8> lost_edges{};
    std::uint8_t disconnected = 0;
    std::uint8_t pulled_up = 0;
    /// By DIDR.
    std::uint8_t disabled_inputs = 0;

    PortState state;
    /// The synchroniser hides a change from a read in the same cycle, which gets the lines as they were.
    Cycles changed_at = Clock::no_cycle;
    PortState before_change;
    /// What the module answered just before a write, for the read that follows it.
    Cycles answered_at = Clock::no_cycle;
    std::uint8_t answer = 0;

    std::uint8_t watched = 0;
    std::uint8_t watched_as_analog = 0;
    std::uint8_t seen = 0;
  };

  void attach_input_disable(const InputDisable& described);
  void begin_write();
  void sample_for_next_read();
  void remember(Port& port, PortState state);
  void take(Port& port, std::uint8_t mask, std::string_view owner);
  void pass_on(Port& port, PortState state, std::uint8_t changed);
  void find_complications(Port& port);
  void publish(Port& port);
  PortState state_with_parts(const Port& port) const;
  std::uint8_t sample_module(const Port& port);
  void tell_watches(Port& port);
  void count_lost_edges(Port& port, std::uint8_t changed);
  void complain(const Port& port, std::uint8_t lines);

  Registers& registers_;
  Clock& clock_;
  FirmwareRun& run_;
  const Circuit& circuit_;
  Field pull_up_disable_;
  std::array<Port, analog_only_port + 1> ports_;
  std::deque<Watch> watches_;
  std::function<void(Line)> on_disconnected_edge_;
  std::function<void()> on_sooner_event_;
};

/// What a unit works with.
struct Chip {
  /// Raises `unsupported`. `what` is a literal, such as "external memory".
  void unsupported(std::string_view what) const;
  /// That of a part on the line; or else the supply or 0 V, as Ports::is_high() says.
  Volts voltage(Line line, bool looks_at_module) const;

  Core& core;
  Clock& clock;
  Registers& registers;
  Interrupts& interrupts;
  Ports& ports;
  FirmwareRun& run;
  /// Also taken for AVCC and AREF.
  Volts supply;
};

}  // namespace lcdsim::avr
