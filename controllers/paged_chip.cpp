#include "controllers/paged_chip.hpp"

namespace lcdsim {

constexpr std::uint8_t dummy_read = 1;

void ReadLatch::refill(std::uint8_t value, std::uint8_t known, Cycle& cycle) {
  lone_read_ = primed_ ? never : cycle.end;
  if (!primed_) cycle.meaning = dummy_read;
  value_ = value;
  known_ = known;
  primed_ = true;
}

void ReadLatch::report_lone_read(const Reporter& reporter) const {
  reporter.at(lone_read_)
      .say(Rule::dummy_read,
           "A single data read followed an address or a write. It returned the output register's old byte, "
           "not the addressed one.",
           "Make a dummy read first; the addressed byte comes with the second read.");
}

void ReadLatch::conclude(Ending ending, const Reporter& reporter) const {
  if (ending == Ending::complete && lone_read_ != never) report_lone_read(reporter);
}

Answer paged_status(bool busy, bool adc_normal, bool display_on, bool resetting) {
  const int value =
      (busy ? 0x80 : 0) | (adc_normal ? 0x40 : 0) | (display_on ? 0 : 0x20) | (resetting ? 0x10 : 0);
  return {.value = static_cast<std::uint8_t>(value), .certain = 0x6F, .ready_bits = 0x90, .ready_value = 0};
}

std::string describe_paged_access(const Cycle& cycle, std::uint8_t inverted_status) {
  if (cycle.transfer == Transfer::status) {
    return fmt::format("Status read 0x{:02X}: {}, display {}{}", cycle.value,
                       (cycle.value & 0x80) != 0 ? "busy" : "ready",
                       on_off(((cycle.value ^ inverted_status) & 0x20) == 0),
                       (cycle.value & 0x10) != 0 ? ", resetting" : "");
  }
  const std::string place = fmt::format("page {}, column {}", cycle.operands >> 8, cycle.operands & 0xFF);
  if (cycle.transfer == Transfer::write_data) return fmt::format("Write 0x{:02X} at {}", cycle.value, place);
  return fmt::format("{} 0x{:02X}, fetching {}", cycle.meaning == dummy_read ? "Dummy read" : "Read",
                     cycle.value, place);
}

void report_column_command_in_rmw(const Reporter& reporter) {
  reporter.say(Rule::undefined_command, "A column command is not allowed in read-modify-write mode.",
               "Leave the mode with End (0xEE) first.");
}

}  // namespace lcdsim
