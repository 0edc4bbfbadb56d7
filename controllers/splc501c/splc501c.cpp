#include "controllers/splc501c/splc501c.hpp"

#include <utility>

namespace lcdsim {

Sequence Splc501c::start_up(const Mounting& mounting) {
  using splc501c::Op;
  const InstructionSet<Op>& set = mounting.variant->instructions;
  return command_sequence(
      {set.encode(Op::adc, mounting.adc_normal ? 0 : 1), set.encode(Op::com, mounting.com_normal ? 0 : 8),
       set.encode(Op::start_line, mounting.start_line), set.encode(Op::bias, mounting.low_bias ? 1 : 0),
       set.encode(Op::ratio, mounting.regulator.ratio), set.encode(Op::volume),
       static_cast<std::uint8_t>(mounting.regulator.volume), set.encode(Op::power, all_power_circuits),
       set.encode(Op::display, 1)});
}

Sequence Splc501c::go_to(int address) {
  using splc501c::Op;
  const InstructionSet<Op>& set = splc501c::variant_named("splc501c").instructions;
  const int column = address % columns;
  return command_sequence({set.encode(Op::page, address / columns), set.encode(Op::column, 16 + column / 16),
                           set.encode(Op::column, column % 16)});
}

int Splc501c::largest_step_up(Volts vdd) const {
  if (variant_->step_ups[0] != 0) return variant_->step_ups.at(hard_.booster);
  return vdd <= Volts{3} ? 4 : vdd <= Volts{4} ? 3 : 2;
}

Splc501c::Splc501c(const ChipStart& start, const Mounting& mounting)
    : variant_(mounting.variant),
      duty_(mounting.duty),
      ram_(start),
      hard_{.advanced = variant_->advanced},
      origin_(start.origin),
      is_powering_up_(start.start == Start::power_on) {
  if (start.start != Start::running) return;
  hard_.display_on = true;
  hard_.adc_normal = mounting.adc_normal;
  hard_.low_bias = mounting.low_bias;
  hard_.power = all_power_circuits;
  soft_ = {
      .start_line = mounting.start_line, .com_normal = mounting.com_normal, .regulator = mounting.regulator};
  latch_.assume_primed();
}

Answer Splc501c::answer(bool data, Time now) const {
  if (data) return latch_.answer(address_valid() ? ram_[soft_.page * columns + soft_.column] : 0);
  Answer status = paged_status(is_resetting(now), hard_.adc_normal, hard_.display_on, is_resetting(now));
  status.value = (status.value ^ variant_->inverted_status) & ~variant_->absent_status;
  return status;
}

void Splc501c::execute(Cycle& cycle, const Reporter& reporter) {
  if (is_data(cycle.transfer)) access_ram(cycle, reporter);
  if (cycle.transfer == Transfer::command) pending_ != 0 ? second_byte(cycle) : command(cycle, reporter);
  if (is_data(cycle.transfer) && pending_ != 0) report_missing_operand(reporter);
  if (cycle.transfer == Transfer::write_data) page_order_.see_data(cycle.value);
  if (first_directions_) return;
  has_drawn_ = has_drawn_ || (cycle.transfer == Transfer::write_data && cycle.value != 0);
  if (has_drawn_ && hard_.display_on && hard_.power == all_power_circuits)
    first_directions_ = first_directions();
}

void Splc501c::report_missing_operand(const Reporter& reporter) const {
  reporter.raise(Rule::missing_operand, "", [&] {
    return Explanation{
        fmt::format(
            "Data came after \"{}\", where only its operand may; the next command will be taken for that.",
            variant_->instructions.describe(pending_)),
        "Send the operand as a command, with A0 low."};
  });
}

void Splc501c::check_power_on_wait(const Reporter& reporter) const {
  const Duration waited = reporter.time() - origin_;
  const Duration needed = variant_->power_on_reset;
  if (!reporter.sampling().provably_shorter(waited, needed)) return;
  reporter.raise(Rule::init_sequence, Measurement{"power-on", origin_, reporter.time(), needed}, [&] {
    return Explanation{
        fmt::format("The first command came {} after power-on, while the chip may still be resetting itself.",
                    brief(waited)),
        fmt::format("Wait at least {}. If the trace began long after power-on, use --start idle.",
                    to_string(needed))};
  });
}

void Splc501c::report_unlisted_code(Cycle& cycle, const Reporter& reporter) const {
  if (!variant_->ignores_unlisted_codes) return report_undefined_command(cycle, reporter);
  cycle.outcome = Outcome::ignored;
  reporter.raise(Rule::undefined_command, Severity::note, "unlisted", std::nullopt, [&] {
    return Explanation{
        fmt::format("0x{:02X} is not an instruction of this chip, which ignores it.", cycle.value),
        "None is needed, unless the driver is for another controller."};
  });
}

void Splc501c::command(Cycle& cycle, const Reporter& reporter) {
  using splc501c::Op;
  const std::uint8_t code = cycle.value;
  const bool option = (code & 1) != 0;
  if (std::exchange(is_powering_up_, false)) check_power_on_wait(reporter);
  if (variant_->instructions.takes_operand(code)) pending_ = code;
  switch (variant_->instructions.decode(code)) {
    case Op::column: set_column(cycle, reporter); break;
    case Op::ratio:
      soft_.regulator.ratio = code & 7;
      soft_.ratio_set = true;
      break;
    case Op::power: hard_.power = code & 7; break;
    case Op::start_line: soft_.start_line = code & 0x3F; break;
    case Op::adc: set_adc(!option); break;
    case Op::bias: hard_.low_bias = option; break;
    case Op::all_on: hard_.all_on = option; break;
    case Op::inverse: hard_.inverse = option; break;
    case Op::indicator_off: soft_.indicator_on = false; break;
    case Op::display: hard_.display_on = option; break;
    case Op::page:
      page_order_.see_page_change(soft_.page, code & 0x0F);
      soft_.page = code & 0x0F;
      soft_.column_stopped = false;
      latch_.invalidate(reporter);
      if (soft_.page >= pages)
        reporter.say(Rule::address_range, "The chip has no such page.", "Use pages 0 to 8.");
      break;
    case Op::com: soft_.com_normal = (code & 8) == 0; break;
    case Op::begin_rmw: soft_.saved_column = soft_.column; break;
    case Op::end_rmw:
      if (soft_.saved_column) latch_.invalidate(reporter);
      soft_.column = soft_.saved_column.value_or(soft_.column);
      soft_.column_stopped = soft_.column_stopped && !soft_.saved_column;
      soft_.saved_column.reset();
      break;
    case Op::reset:
      soft_ = {};
      latch_.invalidate(reporter);
      break;
    case Op::test:
      cycle.outcome = Outcome::ignored;
      reporter.in(Layer::wrong_bytes)
          .say(Rule::undefined_command,
               "This is a factory test code, which the datasheet forbids: the chip may stay in a test mode "
               "until a No operation (0xE3) or a reset.",
               "Leave it out: 0xF8 is no command on the SPLC501C, and 0xFA is one only on the UC1701. If the "
               "driver does not send it, release CS1 while other devices use the bus.");
      break;
    case Op::undefined: report_unlisted_code(cycle, reporter); break;
    default: break;
  }
}

void Splc501c::second_byte(Cycle& cycle) {
  using splc501c::Op;
  cycle.meaning = std::exchange(pending_, 0);
  switch (variant_->instructions.decode(cycle.meaning)) {
    case Op::volume: soft_.regulator.volume = cycle.value & 0x3F; break;
    case Op::driving_mode: hard_.driving_mode = cycle.value >> 6; break;
    case Op::booster: hard_.booster = cycle.value & 3; break;
    case Op::page_blink: soft_.blinking_pages = cycle.value; break;
    case Op::advanced: hard_.advanced = cycle.value; break;
    case Op::indicator_on:
      soft_.indicator_on = true;
      soft_.indicator_mode = cycle.value & 3;
      break;
    default: break;
  }
}

// The RAM is kept in the order of the host's columns. So where the picture must stay put, the RAM turns
// round.
void Splc501c::set_adc(bool normal) {
  if (std::exchange(hard_.adc_normal, normal) == normal || !variant_->adc_acts_on_writes) return;
  for (std::size_t page = 0; page < pages; ++page) ram_.reverse(page * columns, columns);
}

void Splc501c::step_column() {
  if (soft_.column < columns - 1) {
    ++soft_.column;
  } else if ((hard_.advanced & wraps_columns) != 0) {
    soft_.column = 0;
    soft_.column_stopped = false;
    if ((hard_.advanced & wraps_pages) != 0) soft_.page = (soft_.page + 1) % pages;
  }
}

void Splc501c::set_column(Cycle& cycle, const Reporter& reporter) {
  // What the chip does with it is unknown, but drivers that never leave the mode work.
  if (soft_.saved_column) report_column_command_in_rmw(reporter);
  soft_.column_stopped = false;
  const int nibble = cycle.value & 0x0F;
  soft_.column = cycle.value < 0x10 ? (soft_.column & 0xF0) | nibble : (soft_.column & 0x0F) | nibble << 4;
  latch_.invalidate(reporter);
}

// Half-loaded columns pass through invalid values, so the column is judged only when it is used.
void Splc501c::access_ram(Cycle& cycle, const Reporter& reporter) {
  locate(cycle, soft_.page, soft_.column, columns);
  const bool reading = is_read(cycle.transfer);
  if (!address_valid()) {
    if (reading) latch_.refill(0, 0, cycle);
    cycle.outcome = Outcome::ignored;
    reporter.raise(Rule::address_range, "access", [&] {
      return Explanation{fmt::format("Page {}, column {} is outside the RAM.", soft_.page, soft_.column),
                         "Use pages 0 to 8 and columns 0 to 131."};
    });
    return;
  }
  // The icon page has only bit 0.
  const std::uint8_t bits = soft_.page == pages - 1 ? 0x01 : 0xFF;
  if (reading) {
    latch_.refill(ram_[cycle.address] & bits, ram_.known(cycle.address) & bits, cycle);
    if (soft_.saved_column) return;
  } else {
    ram_.store(cycle.address, cycle.value & bits);
    cycle.stored = 1;
    if (soft_.column_stopped) {
      reporter.in(Layer::placing)
          .say(Rule::address_range,
               "The column counter has stopped at 131, so the byte replaced the one before it.",
               "Set the page and the column for each page; the counter does not carry.");
    }
    soft_.column_stopped = soft_.column == columns - 1;
    latch_.invalidate(reporter);
  }
  step_column();
}

void Splc501c::enter_reset() {
  PagedChip::enter_reset();
  set_adc(true);
  is_powering_up_ = false;
  hard_ = {.advanced = variant_->advanced};
  soft_ = {};
  pending_ = 0;
}

RamBit Splc501c::shown_at(int segment, int common) const {
  const int line = (soft_.start_line + (soft_.com_normal ? common : duty_ - 2 - common)) % lines;
  return line_bit(line, hard_.adc_normal ? segment : columns - 1 - segment, columns);
}

std::uint8_t Splc501c::blanked_pages(Time now) const {
  return (now - origin_) / blink_phase % 2 == 0 ? 0 : soft_.blinking_pages;
}

Inspection Splc501c::inspect(Time now) const {
  const char* save = soft_.indicator_on ? "standby" : "sleep";
  Inspection inspection{
      {{"Display", power_save() ? save : on_off(hard_.display_on)},
       {"Page", std::to_string(soft_.page)},
       {"Column", std::to_string(soft_.column)},
       {"Start line", std::to_string(soft_.start_line)},
       {"ADC", hard_.adc_normal ? "normal" : "reverse"},
       {"COM scan", soft_.com_normal ? "normal" : "reverse"},
       {"Inverse", on_off(hard_.inverse)},
       {"All points", on_off(hard_.all_on)},
       {"Bias", fmt::format("1/{}", bias())},
       {"Power control", fmt::format("{:03b}", hard_.power)},
       {"Resistor ratio", std::to_string(soft_.regulator.ratio)},
       {"Electronic volume", std::to_string(soft_.regulator.volume)},
       {"Static indicator", fmt::format("{}, mode {}", on_off(soft_.indicator_on), soft_.indicator_mode)},
       {"Page blink", hex_byte(soft_.blinking_pages)},
       {"Driving mode", fmt::format("{:02b}", hard_.driving_mode)},
       {"Read-modify-write", on_off(soft_.saved_column.has_value())},
       {"Output latch", hex_byte(latch_.value())},
       {"Status", hex_byte(answer(false, now).value)}},
      {ram_.view("Display RAM", columns)}};
  if (variant_->advanced != 0) inspection.registers.push_back({"Advanced control", hex_byte(hard_.advanced)});
  return inspection;
}

}  // namespace lcdsim
