#pragma once

#include "diagnosis/detect/opcode_prior.hpp"

namespace lcdsim {

/// How much some traffic looks like a driver's, as evidence in bits: 10 means a thousand times likelier than
/// noise.
struct Score {
  double in_favour = 0;
  double against = 0;
  int commands = 0;
  int data = 0;
  /// The commands that drivers usually send.
  int usual_commands = 0;
  /// Its text went to an ST7920's rows, and to no second line of an HD44780.
  bool has_st7920_rows = false;
  /// It has a start-up command before its first data, or draws from the first page and then switches on.
  bool starts_up = false;
  /// The highest that the balance came, and the bytes up to there.
  double peak = 0;
  int bytes_to_peak = 0;
  /// The balance when the first data came.
  double before_data = 0;
  /// Equal for equal bytes.
  std::uint64_t fingerprint = 0;

  double bits() const { return in_favour - against; }
  /// After a correct start-up, much traffic may hold more that is odd, such as text full of symbols.
  bool is_clean() const { return against <= (bits() >= 60 && before_data >= 12 ? 0.65 : 0.4) * in_favour; }
  bool is_spotless() const { return against < 0.15 * in_favour; }
  /// Text alone, or a picture's bytes, can be found in anything.
  bool has_real_commands() const { return usual_commands >= 2; }
  Score& operator+=(const Score& other);
};

/// Weighs bytes one by one. Each kind of event counts in full once and then less and less, so that neither an
/// idle line nor one odd habit of a driver outweighs the rest.
class Scorer {
 public:
  explicit Scorer(const OpcodePrior& prior) : prior_(&prior) {}

  /// What a byte would be worth now, leaving its order aside.
  float worth(bool data, std::uint8_t byte) const;
  void add(bool data, std::uint8_t byte);
  /// It uses the address as a write does.
  void add_data_read() { roles_since_data_ = 0; }
  /// A strobe of a 4-wire HD44780 that is still in 8-bit mode.
  void add_lone_nibble(bool data, std::uint8_t nibble);
  /// The register select changed between the nibbles of a byte, or a serial byte was cut short.
  void add_broken_byte() { count(broken_byte, -6); }

  double bits() const { return score_.bits(); }
  Score finish() const;

 private:
  /// After the 256 commands and the 256 characters.
  enum Event : std::uint16_t {
    addressed_data = 512,
    unaddressed_data,
    address_pair,
    address_unused,
    column_in_step,
    operands_right,
    operands_wrong,
    auto_mode_broken,
    broken_byte,
    wake_up,
    nibble_switch,
    event_count,
  };

  bool has_column_nibbles() const { return prior_->like == ChipFamily::st7565; }
  void count(std::size_t event, float bits);
  void add_command(std::uint8_t code);
  void add_data(std::uint8_t byte);
  void follow_t6963c(std::uint8_t code);

  const OpcodePrior* prior_;
  Score score_;
  std::array<std::uint8_t, event_count> counts_{};
  Role last_role_ = Role::plain;
  bool last_was_command_ = false;
  /// One bit a Role.
  unsigned roles_since_data_ = 0;
  int operands_due_ = 0;
  int data_run_ = 0;
  int commands_since_data_ = 0;
  int page_code_ = -1;
  int scroll_code_ = -1;
  std::uint8_t last_command_ = 0;
  /// One bit for each multiple of 8 among the addresses at which text began.
  unsigned text_starts_ = 0;
  std::uint8_t last_data_ = 0xFF;
  unsigned pages_in_order_ = 0;
  bool in_glyphs_ = false;
  bool has_two_lines_ = false;
  bool began_in_mid_picture_ = false;
  bool in_auto_mode_ = false;
  bool switched_on_ = false;
  bool in_extended_set_ = false;
};

}  // namespace lcdsim
