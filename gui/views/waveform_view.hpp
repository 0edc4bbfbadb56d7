#pragma once

#include "gui/model/document.hpp"
#include "gui/model/layout.hpp"
#include "gui/shortcuts.hpp"
#include "gui/views/waveform_lanes.hpp"

namespace lcdsim {

/// The pins around the playhead, with the decoded cycles and any broken interval; or a recording's channels.
class WaveformView {
 public:
  /// What would show every row. In less, they scroll under the ruler.
  static float height(const Document& document);
  static float height(const RawCapture& capture);
  /// For the ruler and so many rows. In less than for one, nothing is drawn.
  static float least_height(std::size_t rows);

  void draw(Document& document, float height);
  void draw(const RawCapture& capture, float height);
  /// Zooms and sets cursors, at the playhead if there is one. Does nothing for other actions.
  void perform(Action action, std::optional<Time> playhead = {});
  /// Zooms so that both edges of a finding's interval can be told apart.
  void show(const Mark& mark);
  /// Zooms in, if need be, until the cycles at the playhead can be read.
  void show_cycles(const Document& document);

  const Cursors& cursors() const { return cursors_; }

 private:
  /// Where the rows and the band above them are, while they are drawn.
  struct Frame {
    Plot plot;
    /// Of the band under the ruler, and of the first row, which may have scrolled out of view.
    float band_top;
    float rows_top;
    std::optional<Time> clicked;
  };

  void zoom(double factor, Time around);
  void fit(const Levels& levels);
  void follow(Time playhead);
  void handle_pointer(const Levels& levels, const std::vector<Lane>& lanes, Frame& frame);
  /// Draws the ruler, the names and the lanes. `draw_more` then draws within the rows.
  Frame draw_frame(const Levels& levels, const std::vector<Lane>& lanes,
                   const std::vector<std::string>& names, float band, float height,
                   const std::function<void(const Frame&)>& draw_more);

  Time begin_;
  Duration span_ = 1ms;
  bool chosen_ = false;
  std::optional<Time> followed_;
  Cursors cursors_;
  std::size_t dragged_cursor_ = 0;
  /// The edge or the time that the pointer is at.
  std::optional<Time> pointed_;
};

/// The whole trace as a bar to drag along, with its findings.
void draw_scrubber(Document& document, float width);

}  // namespace lcdsim
