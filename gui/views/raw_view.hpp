#pragma once

#include "gui/views/open_dialog.hpp"
#include "gui/views/waveform_view.hpp"

namespace lcdsim {

/// The screen for a recording that could not be opened: why, its channels, and a choice of module and pins.
class RawView {
 public:
  /// `request` is the one that failed. The waveform keeps its place if the file is the same.
  void show(std::shared_ptr<const RawCapture> capture, const Request& request, std::string refusal);
  void hide() { capture_.reset(); }
  /// Null while it is not shown.
  const RawCapture* capture() const { return capture_.get(); }
  /// The refusal and what the signals say.
  std::string diagnosis() const;

  /// Fills the rest of the window but for `footer`. Returns a request to try.
  std::optional<Request> draw(Layout& layout, float footer);

  WaveformView waveform;

 private:
  std::shared_ptr<const RawCapture> capture_;
  std::string refusal_;
  std::vector<std::string> facts_;
  OpenDialog form_;
};

}  // namespace lcdsim
