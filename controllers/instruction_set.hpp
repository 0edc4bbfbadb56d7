#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <stdexcept>

#include "sim/inspection.hpp"
#include "sim/observer.hpp"

namespace lcdsim {

/// How to print a code's distance from the first code of its instruction.
enum class Operand : std::uint8_t { none, number, off_on };

/// What an instruction is for, in terms that every chip shares.
enum class Role : std::uint8_t {
  plain,
  page,
  column,
  column_low,
  scroll,
  /// An address in text RAM, or a T6963C's pointer.
  address,
  glyph_address,
  /// Sent at start-up, and hardly ever after.
  set_up,
  /// With Operand::off_on, the row's first code is `display_off`.
  display_on,
  display_off,
};

/// One row of a datasheet's instruction table.
template <class Op>
struct Instruction {
  std::uint8_t first;
  std::uint8_t last;
  Op op;
  std::string_view name;
  Operand operand = Operand::none;
  Role role = Role::plain;
  /// Bytes that follow it as commands; on the T6963C, that precede it as data.
  std::uint8_t operand_bytes = 0;
};

/// Codes that ordinary drivers send, and the share of all commands that each has. A later row overrides an
/// earlier one. The shares are estimates, and only their rough sizes matter.
struct UsualCodes {
  int first;
  int last;
  double share;
  int step = 1;
};

/// What detection needs to know of one code.
struct CommandUse {
  /// Zero if it is undefined, or if drivers do not send it.
  double share = 0;
  Role role = Role::plain;
  std::uint8_t operand_bytes = 0;
};
using CommandUses = std::array<CommandUse, 256>;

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
        takes_operand_[code] = row.operand_bytes > 0;
      }
    }
  }

  constexpr Op decode(std::uint8_t code) const { return ops_[code]; }

  constexpr bool takes_operand(std::uint8_t code) const { return takes_operand_[code]; }

  /// The code that lies `offset` after the instruction's first.
  constexpr std::uint8_t encode(Op op, int offset = 0) const {
    const auto code =
        static_cast<std::uint8_t>(std::ranges::find(table_, op, &Instruction<Op>::op)->first + offset);
    if (decode(code) != op) throw std::logic_error("the operand does not fit the instruction");
    return code;
  }

  constexpr CommandUses uses(std::span<const UsualCodes> usual) const {
    CommandUses all{};
    for (const Instruction<Op>& row : table_) {
      for (int code = row.first; code <= row.last; ++code) all[code] = {0, row.role, row.operand_bytes};
      if (row.role == Role::display_on && row.operand == Operand::off_on)
        all[row.first].role = Role::display_off;
    }
    for (const UsualCodes& row : usual) {
      for (int code = row.first; code <= row.last; code += row.step) all[code].share = row.share;
    }
    return all;
  }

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
  std::array<bool, 256> takes_operand_{};
};

template <class Op, std::size_t Rows>
InstructionSet(const std::array<Instruction<Op>, Rows>&, Op) -> InstructionSet<Op>;

/// Bus cycles for a host to make. A status read's value is unused.
using Sequence = std::vector<std::pair<Transfer, std::uint8_t>>;

inline Sequence command_sequence(std::initializer_list<std::uint8_t> codes) {
  Sequence sequence;
  for (const std::uint8_t code : codes) sequence.emplace_back(Transfer::command, code);
  return sequence;
}

inline void report_undefined_command(Cycle& cycle, const Reporter& reporter) {
  cycle.outcome = Outcome::ignored;
  reporter.in(Layer::wrong_bytes).raise(Rule::undefined_command, "code", [&] {
    return Explanation{
        fmt::format("0x{:02X} is not an instruction of this chip.", cycle.value),
        "Check the driver's controller type, the register select, and that the chip is selected "
        "only for its own traffic."};
  });
}

}  // namespace lcdsim
