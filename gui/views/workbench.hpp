#pragma once

#include "gui/views/banner.hpp"
#include "gui/views/inspector.hpp"
#include "gui/views/panel_view.hpp"
#include "gui/views/parts_view.hpp"
#include "gui/views/serial_console.hpp"
#include "gui/views/waveform_view.hpp"

namespace lcdsim {

/// The screen for one trace: the panel, its parts and sliders, the inspector, the transport and the waveform.
class Workbench {
 public:
  /// Fills the rest of the window but for `footer`. Returns what the user clicked.
  Action draw(Document& document, Layout& layout, float footer);
  /// Does nothing for an action that is not its own.
  void perform(Action action, Document& document);
  /// For a new document. A file that was only read again keeps its place in the waveform.
  void change_document(bool same_file);
  void leave_full_view() { panel_only_ = false; }
  bool is_full_view() const { return panel_only_; }
  const Cursors& cursors() const { return waveform_.cursors(); }

  PartsView parts;
  PanelOptions options;
  /// A remark for the status line.
  std::string notice;

 private:
  static constexpr double slowest = 1e-6;
  static constexpr double fastest = 100;

  void step_finding(Document& document, bool forward);
  /// By a drag on the last item.
  void tilt(Document& document);
  void draw_panels(Document& document, ImVec2 size);
  void draw_panel(Document& document, ImVec2 size);
  void draw_gadget(Document& document, ImVec2 size);
  Action draw_side(Document& document, float height);
  void draw_optics(Document& document, bool is_stacked);
  /// `needs_look_button` adds a button for the sliders, which have no room under the panel.
  Action draw_transport(Document& document, bool needs_look_button);

  Banner banner_;
  PanelView panel_;
  PanelView fixed_panel_;
  Inspector inspector_;
  SerialConsole console_;
  WaveformView waveform_;
  bool panel_only_ = false;
  bool shows_fixed_ = true;
  ViewAngle tilted_from_{};
  /// The latest press ended a tilt, so its release picks no dot.
  bool press_straightened_ = false;
};

}  // namespace lcdsim
