#pragma once

#include <string>
#include <vector>

#include "engine/options/setup_options.hpp"
#include "gui/model/levels.hpp"

namespace lcdsim {

/// The beginning of a recording as its channels are, with no module in mind.
class RawCapture final : public Levels {
 public:
  struct Channel {
    std::string name;
    PinSet line;
    std::size_t edges = 0;
  };

  static constexpr std::size_t most_changes = 1 << 20;

  /// Nothing for a script, a pipe, or a file that cannot be read.
  static std::optional<RawCapture> read(const SetupOptions& options);

  Time begin() const override { return changes_.front().time; }
  Time end() const override { return changes_.back().time; }
  std::size_t size() const override { return changes_.size(); }
  const PinChange& operator[](std::size_t index) const override { return changes_[index]; }
  std::size_t count_until(Time time) const override {
    return std::ranges::upper_bound(changes_, time, {}, &PinChange::time) - changes_.begin();
  }
  Pins pins_after(std::size_t count) const override { return changes_[count == 0 ? 0 : count - 1].pins; }

  std::string name;
  std::vector<Channel> channels;
  /// What the signals say, each as a sentence.
  std::vector<std::string> facts;

 private:
  RawCapture() = default;
  void count_edges();

  std::vector<PinChange> changes_;
};

}  // namespace lcdsim
