#include "diagnosis/detect/scorer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lcdsim {
namespace {

/// Setting up a host's pins often makes a strobe or two of its own.
constexpr int forgiven_strays = 2;

bool is_address(Role role) {
  return role >= Role::page && role <= Role::glyph_address && role != Role::scroll;
}

/// The start line moves by up to a page at a time, and wraps after 32 or 64 lines.
bool is_scroll_step(int previous, int code) { return previous >= 0 && (code - previous + 72) % 32 <= 16; }

}  // namespace

Score& Score::operator+=(const Score& other) {
  if (other.peak > peak) {
    peak = other.peak;
    bytes_to_peak = commands + data + other.bytes_to_peak;
  }
  before_data = std::max(before_data, other.before_data);
  in_favour += other.in_favour;
  against += other.against;
  commands += other.commands;
  data += other.data;
  usual_commands += other.usual_commands;
  has_st7920_rows = has_st7920_rows || other.has_st7920_rows;
  starts_up = starts_up || other.starts_up;
  fingerprint ^= other.fingerprint;
  return *this;
}

void Scorer::count(std::size_t event, float bits) {
  std::uint8_t& seen = counts_[event];
  if (seen == 0xFF) return;
  if (bits < -1 && score_.commands + score_.data <= forgiven_strays && score_.in_favour == 0) bits = -1;
  const double weighed = ++seen == 1 ? bits : bits * 0.7 / seen;
  (weighed > 0 ? score_.in_favour : score_.against) += std::abs(weighed);
}

float Scorer::worth(bool data, std::uint8_t byte) const {
  if (!data) return operands_due_ > 0 ? 0 : prior_->commands[byte].bits;
  if (!prior_->takes_text() || prior_->foreign) return 0;
  if (in_glyphs_) return byte < 0x20 ? 1.5F : std::min(text_bits(byte), 0.0F) - 0.5F;
  return text_bits(byte);
}

void Scorer::add(bool data, std::uint8_t byte) {
  if (data && score_.data == 0) score_.before_data = score_.bits();
  ++(data ? score_.data : score_.commands);
  score_.fingerprint = score_.fingerprint * 1099511628211U + (data ? 0x100 : 0x200) + byte;
  data ? add_data(byte) : add_command(byte);
  last_was_command_ = !data;
  if (score_.bits() <= score_.peak) return;
  score_.peak = score_.bits();
  score_.bytes_to_peak = score_.commands + score_.data;
}

void Scorer::add_data(std::uint8_t byte) {
  ++data_run_;
  commands_since_data_ = 0;
  // Printing the font in order is as usual as any words.
  const bool is_next_code = byte == std::exchange(last_data_, byte) + 1;
  if (prior_->takes_text())
    count(0x100 + byte, is_next_code ? std::max(worth(true, byte), 0.0F) : worth(true, byte));
  if (score_.commands == 0) began_in_mid_picture_ = true;
  if (!last_was_command_ || prior_->like == ChipFamily::t6963c) return;
  if ((last_command_ & 0x87) == 0x80) text_starts_ |= 1U << (last_command_ >> 3 & 0x0F);
  if (operands_due_ > 0) count(operands_wrong, -4);
  if (!prior_->takes_text())
    is_address(last_role_) ? count(addressed_data, 1.5F) : count(unaddressed_data, -1);
  roles_since_data_ = 0;
  operands_due_ = 0;
}

void Scorer::add_command(std::uint8_t code) {
  if (operands_due_ > 0) {
    --operands_due_;
    return;
  }
  const OpcodePrior::Command& command = prior_->commands[code];
  const Role role = command.role;
  const unsigned role_bit = 1U << static_cast<unsigned>(role);
  const bool paged = !prior_->takes_text() && prior_->like != ChipFamily::t6963c;
  ++commands_since_data_;
  const bool may_follow_counter =
      prior_->takes_text() ? is_address(role) : role == Role::column && !has_column_nibbles();
  const bool is_next_address =
      may_follow_counter && role == last_role_ && data_run_ > 0 && code == last_command_ + data_run_;
  if (is_next_address && paged) count(column_in_step, 2);
  last_command_ = code;
  if (command.bits > 0) ++score_.usual_commands;
  const bool repeats_role = (is_address(role) || role == Role::scroll) && (roles_since_data_ & role_bit) != 0;
  if ((role == Role::scroll && is_scroll_step(std::exchange(scroll_code_, code), code)) || is_next_address) {
    // Scrolling speaks neither for a reading nor against it. Nor does an address that the chip is at already,
    // which some drivers send before each byte.
  } else if (repeats_role && (paged || (prior_->takes_text() && commands_since_data_ > 12))) {
    // A text display's host does move its cursor about, but not for long.
    count(address_unused, -3);
    if (command.bits < 0) count(code, command.bits);
  } else {
    count(code, command.bits);
    if (paged && last_was_command_ && is_address(role) && is_address(last_role_)) count(address_pair, 2);
  }
  roles_since_data_ |= role_bit;
  // Most drivers draw their pages in order.
  if (paged && role == Role::page) {
    const unsigned page_bit = 1U << (code & 7);
    if (code == page_code_ + 1 && (pages_in_order_ & page_bit) == 0) score_.in_favour += 2.2;
    if (code == page_code_ + 1) pages_in_order_ |= page_bit;
    if (page_code_ < 0 && (code & 7) != 0) began_in_mid_picture_ = true;
    page_code_ = code;
  }
  if (role == Role::address || role == Role::glyph_address) in_glyphs_ = role == Role::glyph_address;
  if (role == Role::display_on) switched_on_ = true;
  if ((code & 0xE4) == 0x24 && score_.commands <= 16) in_extended_set_ = true;
  if (role == Role::set_up) has_two_lines_ = (code & 0x08) != 0;
  // An ST7565 shows nothing without its set-up, so a host that only switches it on has sent that before.
  const bool may_draw_first = !began_in_mid_picture_ && prior_->like != ChipFamily::st7565;
  if ((role == Role::set_up && (score_.data == 0 || prior_->like == ChipFamily::t6963c)) ||
      (role == Role::display_on && !prior_->takes_text() && may_draw_first))
    score_.starts_up = true;
  if (prior_->like == ChipFamily::t6963c) {
    follow_t6963c(code);
  } else {
    operands_due_ = command.operands;
  }
  last_role_ = role;
  data_run_ = 0;
}

void Scorer::follow_t6963c(std::uint8_t code) {
  if (in_auto_mode_) {
    if (code != 0xB2) count(auto_mode_broken, -4);
  } else if (score_.commands > 1) {
    const bool is_right = data_run_ == prior_->commands[code].operands;
    is_right ? count(operands_right, data_run_ > 0 ? 3 : 0) : count(operands_wrong, -4);
    // Each further command that comes with just its operands is fresh evidence.
    if (is_right && data_run_ > 0 && counts_[code] == 1) score_.in_favour += 3;
  }
  in_auto_mode_ = code == 0xB0 || code == 0xB1;
}

void Scorer::add_lone_nibble(bool data, std::uint8_t nibble) {
  ++score_.commands;
  score_.fingerprint = score_.fingerprint * 1099511628211U + nibble;
  if (data || (nibble != 2 && nibble != 3)) {
    // Not discounted: a host that goes on like this has not started up.
    score_.against += score_.commands <= forgiven_strays ? 1 : 3;
    return;
  }
  // Each of the three wake-up nibbles that the datasheet asks for counts in full.
  if (nibble == 3 && counts_[wake_up] < 3) {
    ++counts_[wake_up];
    score_.in_favour += 3;
  }
  if (nibble == 2) count(nibble_switch, 2);
  score_.starts_up = true;
}

Score Scorer::finish() const {
  Score score = score_;
  // An ST7920 draws only after a Function Set with its RE bit.
  if (prior_->foreign && prior_->like == ChipFamily::hd44780 && !in_extended_set_)
    score.against += score.in_favour;
  // Its rows begin at 0x00, 0x10, 0x08 and 0x18.
  score.has_st7920_rows = prior_->takes_text() && score.starts_up && !has_two_lines_ && text_starts_ < 0x10 &&
                          (text_starts_ & 0b0101) == 0b0101 && (text_starts_ & 0b1010) != 0;
  if (score.starts_up && score.data > 0 && !switched_on_ && prior_->takes_text()) score.against += 5;
  return score;
}

}  // namespace lcdsim
