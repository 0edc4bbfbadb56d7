#pragma once

#include "gui/shortcuts.hpp"
#include "gui/views/waveform_view.hpp"

namespace lcdsim {

/// Says what lcdsim had to guess about a trace, and the likely cause of a wrong picture. Takes no room if
/// there is neither. Returns what the user clicked.
Action draw_banner(Document& document, WaveformView& waveform);

}  // namespace lcdsim
