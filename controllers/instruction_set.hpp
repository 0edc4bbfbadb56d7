#pragma once

#include <array>
#include <span>
#include <stdexcept>

#include "sim/inspection.hpp"
#include "sim/observer.hpp"

namespace lcdsim {

/// How to print a code's distance from the first code of its instruction.
enum class Operand : std::uint8_t { none, number, off_on };

/// One row of a datasheet's instruction table.
template <class Op>
struct Instruction {
  std::uint8_t first;
  std::uint8_t last;
  Op op;
  std::string_view name;
  Operand operand = Operand::none;
};

template <class Op>
class InstructionSet {
 public:
  constexpr InstructionSet(std::span<const Instruction<Op>> table, Op undefined) : table_(table) {
    ops_.fill(undefined);
    for (const Instruction<Op>& row : table) {
      for (int code = row.first; code <= row.last; ++code) {
        // The tables are constant, so this stops the compiler.
        if (ops_[code] != undefined) throw std::logic_error("two instructions share a code");
        ops_[code] = row.op;
      }
    }
  }

  constexpr Op decode(std::uint8_t code) const { return ops_[code]; }

  /// "0xB9 Set page 1"
  std::string describe(std::uint8_t code) const {
    for (const Instruction<Op>& row : table_) {
      if (code < row.first || code > row.last) continue;
      std::string text = fmt::format("0x{:02X} {}", code, row.name);
      if (row.operand == Operand::number) text += fmt::format(" {}", code - row.first);
      if (row.operand == Operand::off_on) text += " " + on_off(code != row.first);
      return text;
    }
    return fmt::format("0x{:02X} (undefined)", code);
  }

 private:
  std::span<const Instruction<Op>> table_;
  std::array<Op, 256> ops_{};
};

template <class Op, std::size_t Rows>
InstructionSet(const std::array<Instruction<Op>, Rows>&, Op) -> InstructionSet<Op>;

void report_undefined_command(Cycle& cycle, const Reporter& reporter);

}  // namespace lcdsim
