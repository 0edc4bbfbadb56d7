#include "diagnosis/detect/unprobed.hpp"

#include <fmt/format.h>

#include <bit>

#include "diagnosis/detect/data_order.hpp"
#include "sim/text.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

/// The data, a strobe and the register select.
constexpr int channels_for_8_bits = 10;
constexpr std::string_view need_of_8_bits = "an 8-bit bus needs ten channels, and one more for each select";

}  // namespace

std::string unprobed_by_labels(const SignalList& signals) {
  std::vector<std::string> missing;
  for (int bit = 0; bit < 8; ++bit) {
    const auto is_label = [&](const Signal& signal) {
      const std::string name = compact_name(signal.name);
      // D4 and DATA4 are as likely an analyser's own names, or another bus's.
      return name.ends_with(fmt::format("db{}", bit)) || name.ends_with(fmt::format("lcdd{}", bit));
    };
    if (std::ranges::none_of(signals.signals, is_label)) missing.push_back(fmt::format("DB{}", bit));
  }
  const bool is_4_bit_bus = missing.size() == 4 && missing.back() == "DB3";
  if (missing.empty() || missing.size() > 4 || is_4_bit_bus) return "";
  return fmt::format("by the labels, no channel has {}; {}", join_list(missing, "and"), need_of_8_bits);
}

std::string unprobed_by_traffic(const PulseIndex& signals, PinSet lines) {
  const int moving = std::popcount((signals.moving() & lines).bits());
  if (moving < 7 || std::popcount(lines.bits()) >= channels_for_8_bits) return "";
  // Enough to outweigh the orders that are tried.
  double best_bits = 20;
  std::string found;
  for (const ChipFamily family : chip_families) {
    Reading bus{.prior = &prior_of(family)};
    for (const bool active_high : {true, false}) {
      for (const PinSet strobe :
           BusSearch(signals, lines, BusSearch::Order::any).strobes(lines, active_high)) {
        const PulseTrain& train = signals.pulses(strobe, active_high);
        for (const PinSet rs : lines_of(train.idles_active ? PinSet{} : lines & train.varying)) {
          bus.rs = rs;
          const PinSet data = (lines & train.varying) - rs;
          const int width = std::popcount(data.bits());
          const double bits = width < 5 ? 0 : likely_orders(bus, train, data, width, 8).front().bits;
          if (bits <= best_bits) continue;
          best_bits = bits;
          found =
              fmt::format("it looks like a bus for the {} family with no channel for {}; {}", bus.prior->name,
                          width == 7   ? "DB0"
                          : width == 6 ? "DB0 and DB1"
                                       : "DB0, DB1 and DB2",
                          need_of_8_bits);
        }
      }
    }
  }
  return found;
}

}  // namespace lcdsim
