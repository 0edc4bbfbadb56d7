#pragma once

#include "gui/views/chips_view.hpp"
#include "gui/views/instruction_list.hpp"

namespace lcdsim {

/// The tabs beside the panel: findings, instructions, margins, chips and pins.
class Inspector {
 public:
  enum class Tab { findings, instructions, margins, chips, pins };

  /// Returns what the user clicked.
  Action draw(Document& document, WaveformView& waveform);
  void open(Tab tab) { wanted_ = tab; }
  void start_search() {
    open(Tab::instructions);
    instructions_.start_search();
  }

 private:
  std::optional<Tab> wanted_;
  InstructionList instructions_;
  ChipsView chips_;
};

}  // namespace lcdsim
