#include <utility>

#include "controllers/hd44780/hd44780.hpp"
#include "controllers/instruction_set.hpp"

namespace lcdsim {
namespace {

enum class Op {
  clear,
  home,
  entry_mode,
  display_control,
  shift,
  function,
  cgram_address,
  ddram_address,
  undefined
};

constexpr auto instructions = std::to_array<Instruction<Op>>({
    {0x01, 0x01, Op::clear, "Clear Display", Operand::none, Role::address},
    {0x02, 0x03, Op::home, "Return Home", Operand::none, Role::address},
    {0x04, 0x07, Op::entry_mode, "Entry Mode Set"},
    {0x08, 0x0B, Op::display_control, "Display Control", Operand::none, Role::display_off},
    {0x0C, 0x0F, Op::display_control, "Display Control", Operand::none, Role::display_on},
    {0x10, 0x1F, Op::shift, "Shift"},
    {0x20, 0x3F, Op::function, "Function Set", Operand::none, Role::set_up},
    {0x40, 0x7F, Op::cgram_address, "Set CGRAM Address", Operand::none, Role::glyph_address},
    {0x80, 0xFF, Op::ddram_address, "Set DDRAM Address", Operand::none, Role::address},
});
constexpr InstructionSet instruction_set(instructions, Op::undefined);

constexpr auto usual_codes = std::to_array<UsualCodes>(
    {{0x01, 0x01, 0.08},     {0x02, 0x02, 0.02},       {0x03, 0x03, 0.002},       {0x04, 0x07, 0.003},
     {0x06, 0x06, 0.05},     {0x08, 0x0B, 0.0004},     {0x08, 0x08, 0.02},        {0x0C, 0x0F, 0.008},
     {0x0C, 0x0C, 0.06},     {0x10, 0x1F, 0.0001},     {0x10, 0x1C, 0.008, 4},    {0x20, 0x3F, 0.0003},
     {0x20, 0x20, 0.004},    {0x28, 0x38, 0.04, 8},    {0x32, 0x33, 0.008},       {0x40, 0x7F, 0.0002},
     {0x40, 0x78, 0.005, 8}, {0x80, 0xA7, 0.002},      {0xC0, 0xE7, 0.002},       {0x80, 0x8F, 0.004},
     {0xC0, 0xCF, 0.004},    {0x80, 0xC0, 0.09, 0x40}, {0x90, 0xD0, 0.006, 0x40}, {0x94, 0xD4, 0.015, 0x40}});

constexpr int ddram_cells = 80;

bool bit(std::uint8_t byte, int index) { return (byte >> index & 1) != 0; }

std::string_view lines_and_font(std::uint8_t code) {
  return bit(code, 3) ? "2 lines" : bit(code, 2) ? "1 line, 5x10" : "1 line";
}

std::string describe_options(std::uint8_t code) {
  switch (instruction_set.decode(code)) {
    case Op::entry_mode:
      return fmt::format(": {}, shift {}", bit(code, 1) ? "increment" : "decrement", on_off(bit(code, 0)));
    case Op::display_control:
      return fmt::format(": display {}, cursor {}, blink {}", on_off(bit(code, 2)), on_off(bit(code, 1)),
                         on_off(bit(code, 0)));
    case Op::shift:
      return fmt::format(" {} {}", bit(code, 3) ? "display" : "cursor", bit(code, 2) ? "right" : "left");
    case Op::function: return fmt::format(": {}-bit, {}", bit(code, 4) ? 8 : 4, lines_and_font(code));
    case Op::cgram_address: return " " + hex_byte(code & 0x3F);
    case Op::ddram_address: return " " + hex_byte(code & 0x7F);
    default: return "";
  }
}

}  // namespace

const CommandUses& Hd44780::command_uses() {
  static constexpr CommandUses uses = instruction_set.uses(usual_codes);
  return uses;
}

Sequence Hd44780::start_up() const {
  return command_sequence({instruction_set.encode(Op::function, build_.two_line_glass ? 0b1000 : 0),
                           instruction_set.encode(Op::display_control, 0b100),
                           instruction_set.encode(Op::clear), instruction_set.encode(Op::entry_mode, 0b10)});
}

Sequence Hd44780::go_to(int address) {
  return command_sequence({instruction_set.encode(Op::ddram_address, address)});
}

void hd44780::Interface::follow(std::uint8_t code) {
  if (instruction_set.decode(code) == Op::function) is_4_bit_ = !bit(code, 4);
}

void Hd44780::command(Cycle& cycle, const Reporter& reporter) {
  const std::uint8_t code = cycle.value;
  switch (instruction_set.decode(code)) {
    case Op::clear:
      ddram_.fill(' ');
      cycle.stored = 128;
      increment_ = true;
      [[fallthrough]];
    case Op::home:
      address_ = 0;
      shift_ = 0;
      in_cgram_ = prefetched_ = address_unknown_ = false;
      break;
    case Op::entry_mode:
      increment_ = bit(code, 1);
      shift_on_write_ = bit(code, 0);
      break;
    case Op::display_control:
      display_on_ = bit(code, 2);
      cursor_on_ = bit(code, 1);
      blink_on_ = bit(code, 0);
      break;
    case Op::shift:
      if (bit(code, 3)) {
        shift_display(!bit(code, 2));
      } else {
        step_address(bit(code, 2));
        if (!in_cgram_) prefetch();
      }
      break;
    case Op::function: set_function(code); break;
    case Op::cgram_address:
      in_cgram_ = true;
      address_unknown_ = false;
      address_ = code & 0x3F;
      glyphs_.begin_at(address_);
      prefetch();
      break;
    case Op::ddram_address: set_ddram_address(code & 0x7F, reporter); break;
    case Op::undefined:
      cycle.outcome = Outcome::ignored;
      if (!startup_.before_first_step()) report_undefined_command(cycle, reporter);
      break;
  }
}

void Hd44780::set_function(std::uint8_t code) {
  if (build_.variant != hd44780::Variant::aip31068) interface_.follow(code);
  use_data_lines(interface_.is_4_bit() ? 0xF0 : 0xFF);
  two_lines_ = bit(code, 3);
  large_font_ = !two_lines_ && bit(code, 2);
  if (!in_cgram_) address_ = valid_ddram_address(address_);
}

void Hd44780::set_ddram_address(std::uint8_t address, const Reporter& reporter) {
  in_cgram_ = address_unknown_ = false;
  address_ = valid_ddram_address(address);
  prefetch();
  text_runs_.see_address();
  // A host that comes out of reset with its pins pulled up latches 0xFF; start-up then undoes that.
  if (address_ == address || startup_.before_first_step()) return;
  reporter.raise(Rule::address_range, "", [&] {
    return Explanation{fmt::format("DDRAM has no address 0x{:02X} in {}-line mode; 0x{:02X} is assumed.",
                                   address, two_lines_ ? 2 : 1, address_),
                       two_lines_ ? "Use 0x00-0x27 for the first line and 0x40-0x67 for the second."
                                  : "Use 0x00-0x4F, or choose two lines with Function Set (0x38 or 0x28)."};
  });
}

void Hd44780::access_ram(Cycle& cycle, const Reporter& reporter) {
  cycle.memory = in_cgram_ ? cgram_memory : ddram_memory;
  cycle.address = address_;
  if (is_read(cycle.transfer)) {
    if (!prefetched_ && !is_stray_read(cycle)) {
      reporter.say(Rule::dummy_read,
                   "The data register is filled only by an address, a cursor move or a read, so this read "
                   "returned an old byte.",
                   "Set the address just before reading.");
    }
    step_address(increment_);
    prefetch();
    return;
  }
  in_cgram_ ? cgram_.store(address_, cycle.value) : ddram_.store(address_, cycle.value);
  cycle.stored = 1;
  if (text_runs_.begins_at(address_) && !in_cgram_) text_starts_.set(address_);
  in_cgram_ ? glyphs_.see_row(cycle.value, reporter) : glyphs_.see_character(cycle.value);
  prefetched_ = false;
  step_address(increment_);
  if (shift_on_write_ && !in_cgram_) shift_display(increment_);
}

std::uint8_t Hd44780::valid_ddram_address(int address) const {
  const int end = two_lines_ ? 0x68 : 0x50;
  if (address >= end) return static_cast<std::uint8_t>(address - end);
  return static_cast<std::uint8_t>(two_lines_ && address >= 0x28 && address < 0x40 ? address + 0x18
                                                                                   : address);
}

void Hd44780::step_address(bool up) {
  if (in_cgram_) {
    address_ = (address_ + (up ? 1 : -1)) & 0x3F;
  } else if (up) {
    address_ = valid_ddram_address(address_ + 1);
  } else if (address_ == 0) {
    address_ = two_lines_ ? 0x67 : 0x4F;
  } else {
    address_ = two_lines_ && address_ == 0x40 ? 0x27 : address_ - 1;
  }
}

void Hd44780::shift_display(bool left) {
  has_shifted_ = true;
  shift_ = (shift_ + (left ? 1 : ddram_cells - 1)) % ddram_cells;
}

void Hd44780::prefetch() {
  data_register_ = in_cgram_ ? cgram_[address_] : ddram_[address_];
  data_register_known_ = in_cgram_ ? cgram_.known(address_) : ddram_.known(address_);
  prefetched_ = true;
}

std::string Hd44780::describe_without_width(const Cycle& cycle) {
  if (cycle.transfer != Transfer::command || instruction_set.decode(cycle.value) != Op::function)
    return describe(cycle);
  return fmt::format("{}: {}", instruction_set.describe(cycle.value), lines_and_font(cycle.value));
}

std::string Hd44780::describe(const Cycle& cycle) {
  if (cycle.transfer == Transfer::command)
    return instruction_set.describe(cycle.value) + describe_options(cycle.value);
  if (cycle.transfer == Transfer::status) {
    return fmt::format("Status read: {}, AC 0x{:02X}", bit(cycle.value, 7) ? "busy" : "ready",
                       cycle.value & 0x7F);
  }
  const bool glyph = cycle.memory == cgram_memory;
  const bool ascii = !glyph && cycle.value >= 0x20 && cycle.value < 0x7E && cycle.value != 0x5C;
  return fmt::format("{} 0x{:02X}{} at {} 0x{:02X}", is_read(cycle.transfer) ? "Read" : "Write", cycle.value,
                     ascii ? fmt::format(" '{}'", static_cast<char>(cycle.value)) : "",
                     glyph ? "CGRAM" : "DDRAM", cycle.address);
}

}  // namespace lcdsim
