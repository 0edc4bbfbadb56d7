#include "diagnosis/checks/checks.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// A way to get an address wrong.
struct Slip {
  int meant;
  std::string_view advice;
};

/// The addresses that a host which sent this one may have meant.
std::vector<Slip> slips_to(int address) {
  std::vector<Slip> slips;
  if (address % 2 == 0) {
    for (const int meant : {address / 2, address / 2 + 0x40})
      slips.push_back({meant, "The host has shifted that left once too often: pass the 7-bit address."});
  }
  slips.push_back(
      {address / 10 * 16 + address % 10, "The host has that as a decimal number: write 0x before it."});
  for (const int meant : {address * 2, address * 2 + 1})
    slips.push_back(
        {meant, "The host has not shifted that left: its I2C calls want the address in bits 7-1."});
  return slips;
}

std::string advice_for(const Module& module, int address) {
  const Backpack& backpack = *module.backpack();
  const std::string_view noun = backpack.kind().noun();
  if (module.bus_setup().host != Host::recorded) {
    const int own = backpack.address().value_or(0);
    if (backpack.bytes_taken() > 0 || !may_mean_backpack(address))
      return fmt::format("Nothing is at that address on the simulated bus; the {} is at 0x{:02X}.", noun,
                         own);
    for (const Slip& slip : slips_to(address)) {
      if (slip.meant == own) return fmt::format("The {} is at 0x{:02X}. {}", noun, own, slip.advice);
    }
    return fmt::format(
        "The {} is at 0x{:02X}. Use that in the firmware, or --set address=0x{:02X} if your board has "
        "that one.",
        noun, own, address);
  }
  std::vector<std::string> answering;
  for (std::size_t other = 0; other < backpack.tallies().size(); ++other) {
    if (backpack.tallies()[other].acknowledged > 0) answering.push_back(fmt::format("0x{:02X}", other));
  }
  if (!answering.empty())
    return fmt::format("The capture has an answer from {}: check the address in the firmware.",
                       join_list(answering, "and"));
  if (backpack.kind().id != Expander::pcf8574)
    return fmt::format(
        "Scan the bus for the {}'s address, which is usually 0x{:02X}. If nothing answers, check its supply "
        "and the two wires.",
        noun, backpack.kind().usual_address);
  return "Scan the bus for the backpack's address: a PCF8574 is at 0x20-0x27, usually 0x27, and a PCF8574A "
         "at 0x38-0x3F, usually 0x3F. If nothing answers, check its supply and the two wires.";
}

}  // namespace

bool is_backpack_address(int address) {
  return address < 0x80 && std::ranges::any_of(expander_kinds, [&](const ExpanderKind& kind) {
           return kind.can_have_address(static_cast<std::uint8_t>(address));
         });
}

bool may_mean_backpack(int address) {
  return is_backpack_address(address) ||
         std::ranges::any_of(slips_to(address), is_backpack_address, &Slip::meant);
}

void check_acknowledgements(const Module& module, const Reporter& reporter) {
  const Backpack* backpack = module.backpack();
  if (backpack == nullptr) return;
  const auto& tallies = backpack->tallies();
  // A host that reaches its display may well have tried another address or two first.
  const std::uint32_t allowed = std::max(probes_per_address(tallies), backpack->bytes_taken() > 0 ? 2U : 0U);
  for (int address = 0; address < std::ssize(tallies); ++address) {
    const AddressTally& tally = tallies[address];
    const bool is_own = address == backpack->address();
    // Some other devices refuse while they are busy.
    if (tally.acknowledged > 0 && !is_own) continue;
    if (tally.refused <= (is_own && tally.acknowledged > 0 ? 0 : allowed)) continue;
    const bool is_for_display = is_own || (backpack->bytes_taken() == 0 && may_mean_backpack(address));
    reporter.at(tally.first_refused)
        .in(is_for_display ? Layer::wires : Layer::none)
        .raise(Rule::no_acknowledge, is_for_display ? "display" : fmt::format("{}", address), [&] {
          return Explanation{
              fmt::format("Nobody acknowledged {} to I2C address 0x{:02X}, so {} lost.",
                          tally.refused == 1 ? "the write" : fmt::format("{} writes", tally.refused), address,
                          tally.refused == 1 ? "it was" : "they were"),
              tally.acknowledged > 0 ? "It answered at other times: look for a loose wire, a weak "
                                       "supply or missing pull-ups."
                                     : advice_for(module, address)};
        });
  }
}

}  // namespace lcdsim
