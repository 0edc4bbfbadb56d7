#pragma once

#include <cstdint>
#include <cstdlib>

namespace lcdsim {

/// The order in which a host first fills whole pages. One that turns the picture over itself goes backwards.
class PageOrder {
 public:
  void see_data(std::uint8_t byte) {
    if (bytes_ < whole_page) ++bytes_;
    has_dots_ = has_dots_ || byte != 0;
  }
  void see_page_change(int from, int to) {
    if (from == to) return;
    int& steps = has_dots_ ? drawn_steps_ : blank_steps_;
    if (bytes_ == whole_page && std::abs(from - to) == 1 && steps < most_steps) {
      ++steps;
      // A clear may go either way, so one drawn page outweighs it.
      backwards_ += (from - to) * (has_dots_ ? 8 : 1);
    }
    bytes_ = 0;
    has_dots_ = false;
  }
  bool is_backwards() const { return backwards_ > 0; }

 private:
  /// The width of the narrowest glass.
  static constexpr int whole_page = 96;
  /// Of one clear, and of one picture. The answer must not change with the length of the run.
  static constexpr int most_steps = 7;

  int bytes_ = 0;
  bool has_dots_ = false;
  int blank_steps_ = 0;
  int drawn_steps_ = 0;
  int backwards_ = 0;
};

}  // namespace lcdsim
