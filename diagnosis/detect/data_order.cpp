#include "diagnosis/detect/data_order.hpp"

#include <bit>
#include <cmath>
#include <functional>

namespace lcdsim {
namespace {

/// The worth of a byte of which only the top bits are known. The index is a 1 followed by those bits.
using PrefixBits = std::array<float, 512>;

template <class Worth>
PrefixBits prefix_bits(Worth worth) {
  PrefixBits bits{};
  for (std::size_t byte = 0; byte < 256; ++byte) bits[256 + byte] = worth(static_cast<std::uint8_t>(byte));
  for (std::size_t node = 255; node > 0; --node)
    bits[node] = std::log2((std::exp2(bits[2 * node]) + std::exp2(bits[2 * node + 1])) / 2);
  return bits;
}

/// Each byte that says something, once: commands, and on a text display characters.
std::vector<PinSet> distinct_bytes(const Reading& bus, const PulseTrain& train, PinSet lines, bool data) {
  constexpr std::size_t most_bytes = 48;
  std::vector<PinSet> bytes;
  if (data && !bus.prior->takes_text()) return bytes;
  for (const Pulse& pulse : train.pulses) {
    if (bus.is_data(pulse) != data || std::ranges::count(bytes, pulse.high & lines) > 0) continue;
    bytes.push_back(pulse.high & lines);
    if (bytes.size() == most_bytes) break;
  }
  return bytes;
}

double worth_of(std::span<const PinSet> bytes, const DataLines& data, int lowest, const PrefixBits& bits) {
  double sum = 0;
  for (const PinSet byte : bytes) {
    std::size_t node = 1;
    for (int bit = 7; bit >= lowest; --bit) node = 2 * node + (byte.any(data[bit]) ? 1 : 0);
    sum += bits[node];
  }
  return sum;
}

}  // namespace

std::vector<DataOrder> likely_orders(const Reading& bus, const PulseTrain& train, PinSet lines, int width,
                                     std::size_t most) {
  static const PrefixBits character_bits = prefix_bits(text_bits);
  const PrefixBits command_bits =
      prefix_bits([&](std::uint8_t code) { return bus.prior->commands[code].bits; });
  const std::vector<PinSet> commands = distinct_bytes(bus, train, lines, false);
  const std::vector<PinSet> characters = distinct_bytes(bus, train, lines, true);
  std::vector<DataOrder> orders(1);
  for (int bit = 7; bit >= 8 - width; --bit) {
    std::vector<DataOrder> longer;
    for (DataOrder order : orders) {
      for (const PinSet line : lines_of(lines - Reading{.data = order.data}.data_lines())) {
        order.data[bit] = line;
        order.bits = worth_of(commands, order.data, bit, command_bits) +
                     worth_of(characters, order.data, bit, character_bits);
        longer.push_back(order);
      }
    }
    std::ranges::stable_sort(longer, std::greater{}, &DataOrder::bits);
    longer.resize(std::min(longer.size(), most));
    orders = std::move(longer);
  }
  return orders;
}

double roughness(const Reading& bus, const PulseTrain& train) {
  double sum = 0;
  for (const Pulse& pulse : train.pulses) {
    const unsigned byte = bus.passes(pulse) && bus.is_data(pulse) ? bus.byte_at(pulse) : 0;
    sum += std::popcount((byte ^ byte >> 1) & 0x7F);
  }
  return sum;
}

}  // namespace lcdsim
