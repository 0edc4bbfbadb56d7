// A function's unused locals hold return addresses from earlier calls, so the stack is never searched. Each
// function's code is followed from its entry instead, to learn how much it has pushed.

#include <fmt/core.h>

#include "hosts/avr/chip/core.hpp"
#include "hosts/avr/chip/opcodes.hpp"

namespace lcdsim::avr {
namespace {

using Function = std::pair<const std::uint32_t, FirmwareImage::Function>;
using Code = std::span<const std::uint8_t>;

const Function* function_at(const FirmwareImage& image, std::uint32_t address) {
  auto next = image.functions.upper_bound(address);
  if (next == image.functions.begin()) return nullptr;
  --next;
  return address < next->first + next->second.size ? &*next : nullptr;
}

constexpr bool is_long_call(unsigned word) { return (word & 0xFE0E) == 0x940E; }
/// RCALL, ICALL or EICALL.
constexpr bool is_short_call(unsigned word) { return (word & 0xF000) == 0xD000 || (word & 0xFFEF) == 0x9509; }
/// JMP or RJMP.
constexpr bool is_jump(unsigned word) { return (word & 0xFE0E) == 0x940C || (word & 0xF000) == 0xC000; }

/// How far a function has moved the stack pointer.
struct StackUse {
  int depth = 0;
  /// For each register pair that holds a copy of the stack pointer, the depth that it points at.
  std::map<unsigned, int> copies;

  /// Returns false if the depth is no longer known.
  bool follow(unsigned word, int address_size) {
    const unsigned reg = word >> 4 & 31;
    const int immediate = static_cast<int>((word >> 4 & 0xF0) | (word & 15));
    const auto lower = [&](unsigned pair, int bytes) {
      if (copies.contains(pair)) copies[pair] = static_cast<std::int16_t>(copies[pair] + bytes);
    };
    if ((word & 0xFC0F) == 0x900F) {  // PUSH, POP
      depth += (word & 0x200) != 0 ? 1 : -1;
    } else if (word == 0xD000) {  // RCALL to the next instruction makes room for locals.
      depth += address_size;
    } else if ((word & 0xFE0F) == 0xB60D) {  // IN from SPL
      copies[reg] = depth;
    } else if ((word & 0xFE0F) == 0xBE0D) {  // OUT to SPL
      if (!copies.contains(reg)) return false;
      depth = copies[reg];
    } else if ((word & 0xFE00) == 0x9600) {  // ADIW, SBIW
      const int bytes = static_cast<int>((word >> 2 & 0x30) | (word & 15));
      lower(24 + 2 * (reg & 3), (word & 0x100) != 0 ? bytes : -bytes);
    } else if ((word & 0xF000) == 0x5000) {  // SUBI
      lower(reg | 16, immediate);
    } else if ((word & 0xF000) == 0x4000) {  // SBCI
      lower((reg | 16) - 1, 256 * immediate);
    } else if ((word & 0xEC00) == 0x0C00 || (word & 0xFC00) == 0x1800) {  // ADD, ADC, SUB
      copies.erase(reg);
    } else if ((word & 0xFF00) == 0x0100) {  // MOVW
      copies.erase(2 * (reg & 15));
    }
    return true;
  }
};

/// Where a direct jump or call goes.
std::optional<std::uint32_t> target_of(Code code, std::uint32_t at) {
  const unsigned word = opcode_at(code, at);
  if ((word & 0xFE0C) == 0x940C) return 2 * ((word & 1) << 16 | opcode_at(code, at + 2));
  if ((word & 0xE000) == 0xC000) return at + 2 + 2 * (static_cast<std::int16_t>(word << 4) >> 4);
  return std::nullopt;
}

/// The bytes between the stack pointer and the return address when the function is at `goal`, if its code
/// tells.
std::optional<int> depth_at(Code code, const Function& function, std::uint32_t goal, int address_size) {
  // libgcc's __tablejump2__, through which a switch goes, begins by doubling Z.
  constexpr unsigned double_z = 0x0FEE;
  const auto end = static_cast<std::uint32_t>(
      std::min<std::size_t>(code.size(), std::size_t{function.first} + function.second.size));
  const auto after = [&](std::uint32_t at) {
    return at + (opcode::has_two_words(opcode_at(code, at)) ? 4 : 2);
  };
  std::map<std::uint32_t, int> depths;
  std::vector<std::pair<std::uint32_t, StackUse>> waiting{{function.first, {}}};
  std::optional<StackUse> at_switch;
  for (std::uint32_t unseen = function.first; unseen < end;) {
    if (waiting.empty()) {
      // Code that nothing else leads to is one of a switch's cases.
      if (at_switch && !depths.contains(unseen)) waiting.emplace_back(unseen, *at_switch);
      unseen = after(unseen);
      continue;
    }
    auto [at, use] = std::move(waiting.back());
    waiting.pop_back();
    if (at < function.first || at >= end || !depths.emplace(at, use.depth).second) continue;
    const unsigned word = opcode_at(code, at);
    if (!use.follow(word, address_size)) return std::nullopt;
    if (const auto target = target_of(code, at); target && is_jump(word)) {
      if ((*target < function.first || *target >= end) && opcode_at(code, *target) == double_z)
        at_switch = use;
      waiting.emplace_back(*target, use);
    } else if ((word & 0xFFEF) != 0x9508 && (word & 0xFFEF) != 0x9409) {  // Not RET, RETI, IJMP or EIJMP
      waiting.emplace_back(after(at), use);
      if (opcode::is_skip(word)) waiting.emplace_back(after(after(at)), use);
      if ((word & 0xF800) == 0xF000)  // A conditional branch
        waiting.emplace_back(at + 2 + 2 * (static_cast<std::int16_t>(word << 6) >> 9), use);
    }
  }
  return depths.contains(goal) && depths[goal] >= 0 ? std::optional(depths[goal]) : std::nullopt;
}

/// An address in the instruction in hand, and then in each call that led to it, as far as those are certain.
std::vector<std::uint32_t> unwind(const avr_t& avr, Code code, unsigned ram_end, const FirmwareImage& image) {
  constexpr std::size_t most_frames = 32;
  std::vector<std::uint32_t> frames{avr.pc};
  unsigned top = (avr.data[R_SPL] | avr.data[R_SPH] << 8) + 1;
  for (std::uint32_t at = avr.pc; frames.size() < most_frames;) {
    const Function* function = function_at(image, at);
    // What an interrupt broke into did not call it.
    if (function == nullptr || function->second.name.starts_with("__vector_")) break;
    const std::optional<int> depth = depth_at(code, *function, at, avr.address_size);
    if (!depth || top + *depth + avr.address_size > ram_end + 1) break;
    top += *depth;
    std::uint32_t word = 0;
    for (unsigned byte = 0; byte < avr.address_size; ++byte) word = word << 8 | avr.data[top++];
    const bool is_long = is_long_call(opcode_at(code, 2 * word - 4));
    at = 2 * word - (is_long ? 4 : 2);
    if (function_at(image, at) == nullptr || (!is_long && !is_short_call(opcode_at(code, at)))) break;
    if (function->second.is_assembly && target_of(code, at) != function->first) break;
    frames.push_back(at);
  }
  return frames;
}

}  // namespace

std::string describe_call_stack(const avr_t& avr, std::span<const std::uint8_t> flash, unsigned ram_end,
                                const FirmwareImage& image, const SourceLines& lines) {
  constexpr std::size_t most_callers = 3;
  const std::vector<std::uint32_t> frames = unwind(avr, flash, ram_end, image);
  std::string text = fmt::format("PC 0x{:04X}", avr.pc);
  for (std::size_t i = 0; i < frames.size() && i <= most_callers; ++i) {
    if (const Function* function = function_at(image, frames[i]))
      text += (i == 0 ? " in " : i == 1 ? ", called from " : ", from ") + function->second.name;
  }
  for (const std::uint32_t address : frames) {
    const std::string line = lines.own_line_at(address);
    if (!line.empty()) return fmt::format("{}, {}", line, text);
  }
  return text;
}

}  // namespace lcdsim::avr
