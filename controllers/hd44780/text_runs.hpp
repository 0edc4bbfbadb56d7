#pragma once

#include <utility>

namespace lcdsim::hd44780 {

/// Tells where a host puts text on purpose from where text merely runs on. Some drivers set the address
/// before every character.
class TextRuns {
 public:
  void see_address() { is_addressed_ = true; }
  /// For each character that is stored.
  bool begins_at(int address) {
    const bool runs_on = std::exchange(next_address_, address + 1) == address && was_addressed_;
    was_addressed_ = std::exchange(is_addressed_, false);
    return was_addressed_ && !runs_on;
  }

 private:
  bool is_addressed_ = false;
  bool was_addressed_ = false;
  int next_address_ = 0;
};

}  // namespace lcdsim::hd44780
