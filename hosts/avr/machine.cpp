#include "hosts/avr/machine.hpp"

#include <fmt/format.h>

#include "hosts/avr/hints.hpp"
#include "hosts/avr/units/units.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

Core make_core(const AvrOptions& options, Program& program) {
  return at_place(printable(program.path), [&] {
    return Core(std::move(program.image), {program.model, program.clock, options.startup_delay,
                                           program.board != nullptr, std::move(program.lines)});
  });
}

/// A microcontroller with all its units, joined to a module and to parts. Everything here throws InputError.
class Machine {
 public:
  Machine(const AvrOptions& options, Program program, RunRole role)
      : core_(make_core(options, program)),
        run_(options, describe(program, std::move(role))),
        ports_(core_.add<Ports>(core_, run_)) {
    const Chip chip{core_,
                    core_.clock(),
                    core_.registers(),
                    core_.interrupts(),
                    ports_,
                    run_,
                    run_.circuit().parts.supply()};
    reserve_bits(chip.registers, core_.avr(), core_.family().reserved_bits);
    pin_holder_ = &add_held_pins(chip, core_.image().fuses);
    add_pin_interrupts(chip);
    add_comparator(chip, add_timers(chip));
    add_spi(chip);
    add_twi(chip);
    add_adc(chip);
    add_eeprom(chip);
    add_flash(chip);
    add_watchdog(chip);
    add_omissions(chip);
    serial_ = add_usarts(chip);
    if (SerialReceiver* usb = add_usb(chip); usb != nullptr) serial_ = usb;
    ports_.on_sooner_event([this] { core_.clock().set_at(next_event_, run_.next_event()); });
    run_.attach_eeprom(core_.eeprom());
    for (std::string& remark : program.remarks) run_.remark(std::move(remark));
    if (program.board != nullptr) {
      watch_for_missing_pin(
          core_, *program.board, [this, board = program.board](const std::optional<MissingPin>& pin) {
            if (pin)
              run_.suspect(
                  {.rule = Rule::wiring,
                   .cause = "--board",
                   .first = core_.clock().now(),
                   .last = core_.clock().now(),
                   .explanation = {fmt::format("The program uses pin {}, which the {} does not have, so it "
                                               "may write to any address.",
                                               pin->number, board->name),
                                   "The mega has that pin: give --board mega, or correct the number."},
                   .origin = pin->origin});
          });
    }
  }

  Core& core() { return core_; }
  void on_full_ram(std::function<void()> action) {
    if (!about_ram().empty()) on_full_ram_ = std::move(action);
  }

  avr_t& avr() const { return core_.avr(); }

  /// Runs to the end, reports, and returns the exit status.
  int run() {
    Clock& clock = core_.clock();
    for (;;) {
      clock.set_at(next_event_, run_.next_event());
      const Core::Outcome outcome = core_.run();
      check_ram();
      pin_holder_->conclude();
      if (outcome == Core::Outcome::stopped) return run_.finish(clock.now(), "the debugger ended it");
      if (outcome == Core::Outcome::crashed) {
        return run_.finish(
            clock.now(), "the firmware crashed",
            Explanation{"The firmware ran off the end of its flash, or used an address outside its RAM.",
                        "Look for a stack overflow, a full heap (new and malloc then give null) or a wild "
                        "pointer; --gdb stops there." +
                            about_ram()});
      }
      const std::optional<Time> reset = run_.wait_for_reset(clock.now());
      if (!reset) return run_.finish(clock.now(), "the firmware halted");
      core_.reset_when(*reset);
      if (serial_ != nullptr) serial_->notice_input();
    }
  }

 private:
  FirmwareRun::HostInfo describe(const Program& program, RunRole role) {
    const McuFamily& family = core_.family();
    FirmwareRun::HostInfo machine{
        .description = fmt::format(
            "{}{} at {}", program.board != nullptr ? fmt::format("Arduino {}, ", program.board->name) : "",
            program.mcu, to_string(program.clock)),
        .lines = pin_names(core_.avr(), family,
                           program.board != nullptr ? program.board : board_with(*program.model)),
        .grain = core_.clock().grain(),
        .origin = [this](Time /*time*/) { return core_.source_location(); },
        .has_serial_input = !family.usarts.empty(),
        .names_ports = program.board == nullptr,
        .role = std::move(role)};
    machine.amend = [this, clock_is_known = program.clock_is_known, clock = program.clock](
                        std::vector<Finding>& findings, bool cut_short) {
      if (cut_short) say_where_it_waited(findings, core_.activity());
      for (Finding& finding : findings) {
        if (finding.rule != Rule::blank || !cut_short) continue;
        finding.explanation.fix += about_ram();
        if (serial_ != nullptr && serial_->is_listening())
          finding.explanation.fix += " If it is waiting for serial input, a scenario can send that.";
      }
      if (!clock_is_known) suggest_clock(findings, clock);
    };
    return machine;
  }

  /// Nothing unless the variables take three quarters of it, where the Arduino IDE warns too.
  std::string about_ram() const {
    const std::int64_t size = avr().ramend - avr().ioend;
    const std::int64_t used = std::int64_t{core_.image().end_of_variables} - avr().ioend - 1;
    if (4 * used < 3 * size || used > size) return {};
    return fmt::format(
        " Its variables take {} of the {} bytes of RAM, which leaves only {} for the stack and the heap.",
        used, size, size - used);
  }

  void check_ram() {
    // With less than this, malloc fails.
    constexpr int least_room = 128;
    if (!on_full_ram_) return;
    const unsigned stack = avr().data[R_SPL] | avr().data[R_SPH] << 8;
    // It is 0 until the first reset.
    if (stack != 0 && stack < core_.image().end_of_variables + least_room)
      std::exchange(on_full_ram_, nullptr)();
  }

  void attend() {
    check_ram();
    const FirmwareRun::Events events = run_.advance(core_.clock().now());
    if (events.stop) return core_.stop();
    if (events.reset) core_.reset(ResetCause::external);
    if (events.inputs) ports_.notice_inputs();
    if (events.serial && serial_ != nullptr) serial_->notice_input();
    // An event that is due at once has to wait for the reset.
    const Time soonest = core_.clock().now() + Duration{events.reset ? 1 : 0};
    core_.clock().set_at(next_event_, std::max(run_.next_event(), soonest));
  }

  Core core_;
  FirmwareRun run_;
  Ports& ports_;
  PinHolder* pin_holder_ = nullptr;
  SerialReceiver* serial_ = nullptr;
  std::function<void()> on_full_ram_;
  Alarm next_event_{[this] { attend(); }};
};

}  // namespace

void run_watched(const AvrOptions& options, const Program& program, const RunRole& role,
                 const BoardWatchers& watchers) {
  Machine machine(options, program, role);
  machine.on_full_ram(watchers.full_ram);
  watch_for_missing_pin(machine.core(), *program.board, watchers.missing_pin);
  machine.run();
}

int run_program(AvrOptions options, Program program) {
  RunRole role = launch(options);
  if (role.recorder) options.gdb_port.reset();
  Machine machine(options, std::move(program), std::move(role));
  if (options.gdb_port) start_gdb_server(machine.avr(), *options.gdb_port);
  return machine.run();
}

}  // namespace lcdsim::avr
