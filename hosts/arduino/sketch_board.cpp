#include "hosts/arduino/sketch_board.hpp"

#include <pins_arduino.h>

#include <utility>

#include "hosts/boards.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

bool names_uno(const std::string& pin_cost) { return pin_cost.empty() || pin_cost == "uno"; }

/// The two boards' figures are estimates of what their digitalWrite takes.
Duration pin_cost_of(const std::string& text) {
  if (names_uno(text)) return 3500ns;
  if (text == "esp32") return 100ns;
  const Duration cost = at_place("--pin-cost", [&] { return parse_duration(text); });
  if (cost < 1ns) refuse("--pin-cost: it must be uno, esp32, or a time of at least 1ns");
  return cost;
}

FirmwareRun::HostInfo info_of(const SketchOptions& options, bool can_reset, RunRole role) {
  FirmwareRun::HostInfo info{
      .description = fmt::format("sketch at {} a pin operation", to_string(pin_cost_of(options.pin_cost))),
      .grain = Duration{1},
      .supply = host_sketch_board().supply,
      .can_reset = can_reset,
      .role = std::move(role)};
  add_pin_names(info.lines, host_sketch_board());
  return info;
}

}  // namespace

void Interrupts::attach(HostLine line, Trigger trigger, Handler handler) {
  attached_[line] = {trigger, handler};
  board_.watch(line, true);
}

void Interrupts::detach(HostLine line) {
  attached_.erase(line);
  board_.watch(line, false);
}

Interrupts::Handler Interrupts::next(bool enabled) {
  for (auto& [line, attached] : attached_) {
    if (enabled && std::exchange(attached.pending, false)) return attached.handler;
  }
  while (const std::optional<LineChange> change = board_.take_change()) {
    Attached& attached = attached_.at(change->line);
    if (attached.trigger != Trigger::change &&
        attached.trigger != (change->high ? Trigger::rising : Trigger::falling))
      continue;
    if (enabled) return attached.handler;
    attached.pending = true;
  }
  for (const auto& [line, attached] : attached_) {
    if (enabled && attached.trigger == Trigger::low && !board_.read(line)) return attached.handler;
  }
  return nullptr;
}

Peripherals::Peripherals(HostBoard& board)
    : interrupts(board),
      spi(board, {HostLine{PIN_SPI_SCK}, HostLine{PIN_SPI_MOSI}, HostLine{PIN_SPI_MISO}}),
      analog_reference(board.supply()) {}

SketchBoard::SketchBoard(const SketchOptions& options, bool can_reset, RunRole role)
    : HostBoard(options, info_of(options, can_reset, std::move(role))),
      is_uno_(names_uno(options.pin_cost)),
      pin_cost_(pin_cost_of(options.pin_cost)) {
  reset_peripherals();
}

int SketchBoard::conclude(const std::string& reason, const std::optional<Explanation>& crash) {
  if (!crash && run().live().simulation().last_change() == Time{}) {
    run().remark(
        "no pin of the module moved; some libraries do nothing on a processor that they do not know, and "
        "need "
        "'lcdsim run'");
  }
  return finish(reason, crash);
}

void SketchBoard::reset_peripherals() {
  peripherals_.emplace(*this);
  status_register = Peripherals::interrupts_on;
}

}  // namespace lcdsim
