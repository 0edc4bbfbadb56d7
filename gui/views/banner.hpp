#pragma once

#include "gui/shortcuts.hpp"
#include "gui/views/waveform_view.hpp"

namespace lcdsim {

/// Says the likely cause of a wrong picture, and what lcdsim had to guess about a trace. It takes no room if
/// there is neither, and cuts its words short in a small window.
class Banner {
 public:
  /// Returns what the user clicked.
  Action draw(Document& document, WaveformView& waveform);

 private:
  std::string closed_note_;
};

}  // namespace lcdsim
