#include "hosts/arduino/sketch_board.hpp"

#include <pins_arduino.h>

#include <utility>

#include "hosts/boards.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

/// The numbers are the ESP8266's GPIOs, as in pins_arduino.h.
constexpr BoardSpec nodemcu{.name = "NodeMCU",
                            .prefixes = "GPIO",
                            .numbered_pins = NUM_DIGITAL_PINS,
                            .other_names =
                                "D0=16 D1=5 D2=4 D3=0 D4=2 D5=14 D6=12 D7=13 D8=15 D9=3 D10=1 A0=17 "
                                "SCL=5 SDA=4 SCK=14 MOSI=13 MISO=12"};

const BoardSpec& board_of(SketchPinout pinout) {
  return pinout == SketchPinout::nodemcu ? nodemcu : host_sketch_board();
}

BoardLines lines_of(SketchPinout pinout) {
  SignalList names;
  add_pin_names(names, board_of(pinout));
  const auto line = [&](std::string_view name) {
    return static_cast<HostLine>(std::ranges::find(names.signals, name, &Signal::name)->channel);
  };
  return {{line("SCK"), line("MOSI"), line("MISO")}, line("SDA"), line("SCL"), line("A0")};
}

/// An ESP8266's is an estimate.
std::string pin_cost_text(const SketchOptions& options, SketchPinout pinout) {
  if (!options.pin_cost.empty()) return options.pin_cost;
  return pinout == SketchPinout::nodemcu ? "1us" : "uno";
}

/// The two boards' figures are estimates of what their digitalWrite takes.
Duration pin_cost_of(const std::string& text) {
  if (text == "uno") return 3500ns;
  if (text == "esp32") return 100ns;
  const Duration cost = at_place("--pin-cost", [&] { return parse_duration(text); });
  if (cost < 1ns) refuse("--pin-cost: it must be uno, esp32, or a time of at least 1ns");
  return cost;
}

FirmwareRun::HostInfo info_of(const SketchOptions& options, SketchPinout pinout, bool can_reset,
                              RunRole role) {
  const bool is_nodemcu = pinout == SketchPinout::nodemcu;
  FirmwareRun::HostInfo info{
      .description = fmt::format("sketch {}at {} a pin operation", is_nodemcu ? "with a NodeMCU's pins " : "",
                                 to_string(pin_cost_of(pin_cost_text(options, pinout)))),
      .grain = Duration{1},
      .supply = host_sketch_board().supply,
      .can_reset = can_reset,
      .role = std::move(role)};
  add_pin_names(info.lines, board_of(pinout));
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

Peripherals::Peripherals(HostBoard& board, const BoardLines& usual_lines)
    : interrupts(board),
      lines(usual_lines),
      spi(std::make_unique<HostSpi>(board, lines.spi)),
      analog_reference(board.supply()) {}

SketchBoard::SketchBoard(const SketchOptions& options, SketchPinout pinout, bool can_reset, RunRole role)
    : HostBoard(options, info_of(options, pinout, can_reset, std::move(role))),
      pinout_(pinout),
      is_uno_(pin_cost_text(options, pinout) == "uno"),
      pin_cost_(pin_cost_of(pin_cost_text(options, pinout))) {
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
  peripherals_.emplace(*this, lines_of(pinout_));
  status_register = Peripherals::interrupts_on;
}

}  // namespace lcdsim
