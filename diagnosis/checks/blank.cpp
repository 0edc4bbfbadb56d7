// Follows the path from the pins to the display, and names the first place where it is broken.

#include "diagnosis/checks/checks.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

Explanation never_selected(const Module& module) {
  const BusState& bus = module.bus();
  const PortWiring& port = bus.layout.ports[0];
  const bool active_low = port.chip_selects.empty() || port.chip_selects[0].high.empty();
  const std::string names = bus.pinout->names_of(port.gate | port.select_lines(), "or");
  return {
      fmt::format("the chip was never selected. {} strobes came while {} was not {}.",
                  bus.traffic.unselected_strobes, names, active_low ? "low" : "high"),
      fmt::format("{} is active {}: hold it there during each strobe.", names, active_low ? "low" : "high")};
}

std::optional<Explanation> nothing_arrived(const Module& module) {
  const BusState& bus = module.bus();
  const Traffic& traffic = bus.traffic;
  if (traffic.has_meant_writes()) return std::nullopt;
  const std::string_view reset = bus.pinout->name_of(Pin::reset);
  if (traffic.writes_in_reset > traffic.writes) {
    return Explanation{fmt::format("the host wrote only while the module was held in reset ({} low).", reset),
                       fmt::format("Raise {} before the first command.", reset)};
  }
  if (traffic.foreign_pulses > traffic.writes && !bus.layout.chosen_by.empty()) {
    return Explanation{
        fmt::format("the host uses the wrong bus family. {}, so its cycles were not understood.",
                    bus.layout.chosen_by),
        std::string(bus.layout.other_choices)};
  }
  if (traffic.unselected_strobes > traffic.writes) return never_selected(module);
  if (traffic.writes > 0) return std::nullopt;
  const std::string mode = bus.layout.chosen_by.empty() ? "" : fmt::format(" {}.", bus.layout.chosen_by);
  if (traffic.writes_lost > 0) {
    return Explanation{fmt::format("all {} writes were dropped.{}", traffic.writes_lost, mode),
                       "Fix the errors that dropped them."};
  }
  return Explanation{"nothing was written: no write cycle reached the module." + mode,
                     fmt::format("Check the wiring of {}, and that the host writes rather than reads. {}",
                                 bus.pinout->names_of(bus.pinout->strobes), bus.layout.other_choices)};
}

std::optional<Explanation> backpack_unreached(const Module& module) {
  const Backpack* backpack = module.backpack();
  if (backpack == nullptr || backpack->bytes_taken() > 0) return std::nullopt;
  if (!backpack->kind().is_i2c())
    return Explanation{"LATCH never rose, so no byte reached the 74HC595's outputs.",
                       "Raise LATCH after each byte."};
  const auto& tallies = backpack->tallies();
  const std::string_view noun = backpack->kind().noun();
  if (const auto own = backpack->address(); own && tallies[*own].acknowledged > 0)
    return Explanation{fmt::format("the {} answered at 0x{:02X}, but no byte was sent to it.", noun, *own),
                       "Start the display, and write to it."};
  const auto busiest = std::ranges::max_element(
      tallies, {}, [](const AddressTally& tally) { return tally.acknowledged + tally.refused; });
  if (busiest->acknowledged + busiest->refused == 0)
    return Explanation{"no I2C write came.", "Check SCL and SDA, and that they are not exchanged."};
  return Explanation{
      fmt::format("no byte reached the {}; most writes went to 0x{:02X}.", noun, busiest - tallies.begin()),
      fmt::format("Make the host's address and the {}'s (--set address) agree.", noun)};
}

Explanation why_blank(const Module& module) {
  const ModuleSpec& spec = module.spec();
  if (module.bus().reset_held) {
    const std::string_view reset = spec.pinout.name_of(Pin::reset);
    return {fmt::format("the module is held in reset, with {} low.", reset),
            fmt::format("Raise {}, or tie it high, and then initialise the module.", reset)};
  }
  if (auto cause = backpack_unreached(module)) return *cause;
  if (auto cause = nothing_arrived(module)) return *cause;
  if (auto cause = module.board().why_undriven()) return *cause;

  const std::vector<ChipCondition> chips = module.board().conditions();
  const std::string turn_on = fmt::format("Send {}.", spec.display_on_command);
  if (std::ranges::none_of(chips, &ChipCondition::display_on)) return {"the display is off.", turn_on};
  for (std::size_t chip = 0; chip < chips.size(); ++chip) {
    if (chips[chip].has_content && !chips[chip].display_on) {
      return {
          fmt::format("the display is off on the {}, which holds the picture.", spec.vocabulary.chips[chip]),
          turn_on};
    }
  }
  if (std::ranges::any_of(chips, &ChipCondition::has_content)) {
    return {"the picture was written outside the visible area, or shifted out of it.",
            module.board().visible_ram()};
  }
  return {"the display is on, but it was cleared, or nothing was written to it except blanks.",
          "If the host did send data, check the level of " +
              std::string(spec.display_pinout.name_of(Pin::rs)) + "."};
}

}  // namespace

Explanation explain_blank(const Module& module) {
  const Explanation cause = why_blank(module);
  return {fmt::format("{}: {}", module.board().look_when_blank(), cause.problem),
          std::string(trim(cause.fix))};
}

}  // namespace lcdsim
