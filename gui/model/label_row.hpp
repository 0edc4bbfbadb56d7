#pragma once

#include <algorithm>
#include <vector>

namespace lcdsim {

/// A line of the screen, in which no label may cover another or pass its ends.
class LabelRow {
 public:
  LabelRow(float left, float right) : left_(left), right_(right) {}

  /// False, with nothing taken, if there is no room there.
  bool take(float left, float width) {
    const float right = left + width;
    const auto is_covered = [&](const auto& other) { return left < other.second && other.first < right; };
    if (left < left_ || right > right_ || std::ranges::any_of(taken_, is_covered)) return false;
    taken_.emplace_back(left, right);
    return true;
  }

 private:
  float left_;
  float right_;
  std::vector<std::pair<float, float>> taken_;
};

}  // namespace lcdsim
