#pragma once

#include "gui/shortcuts.hpp"
#include "gui/views/waveform_view.hpp"

namespace lcdsim {

/// The decoded cycles around the playhead, under a field that searches them.
class InstructionList {
 public:
  /// Returns what the user clicked.
  Action draw(Document& document, WaveformView& waveform);
  void start_search() { wants_keys_ = true; }

 private:
  Action draw_search(Document& document, WaveformView& waveform);
  void draw_rows(Document& document, WaveformView& waveform);

  std::array<char, 128> wanted_{};
  bool wants_keys_ = false;
  bool found_nothing_ = false;
  /// The playhead for which the list was last scrolled, and the cycle that it then began with.
  std::optional<Time> listed_at_;
  std::size_t first_listed_ = 0;
};

}  // namespace lcdsim
