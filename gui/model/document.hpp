#pragma once

#include "gui/model/live_link.hpp"
#include "gui/model/loader.hpp"
#include "gui/model/playhead.hpp"

namespace lcdsim {

/// An open trace, and the user's place in it.
class Document {
 public:
  enum class Motion {
    paused,
    playing,
    /// Staying at the end as more arrives.
    following,
  };

  Document(ViewOptions options, const std::function<void()>& wake);
  /// Of a module's example, or of its sample script where it has none. Throws InputError.
  Document(const ModuleSpec& spec, const std::function<void()>& wake);
  /// Of a running program, which runs only while the document is following.
  Document(std::unique_ptr<LiveLink> link, const std::function<void()>& wake);

  /// Takes in what has been read, and plays on by `elapsed` of wall time. True if anything changed.
  bool update(Duration elapsed);

  /// The calls below this one need it to be true.
  bool is_ready() const { return playhead_.has_value(); }
  bool is_loading() const { return loader_.has_value(); }
  const std::string& error() const { return error_; }
  /// The channels of a recording that will never be ready, or null.
  const std::shared_ptr<const RawCapture>& raw() const { return raw_; }
  const ViewOptions& options() const { return options_; }

  /// Null for a trace.
  const LiveLink* link() const { return link_.get(); }
  /// The trace's or the program's.
  const std::string& name() const { return link_ ? link_->state().program : info_.name; }
  const SourceInfo& info() const { return info_; }
  const Setup& setup() const { return timeline_->simulation().setup(); }
  /// Those of the file and of the setup.
  std::vector<std::string> remarks() const;
  const Timeline& timeline() const { return *timeline_; }
  const Playhead& playhead() const { return *playhead_; }
  const Module& module() const { return playhead_->module(); }
  Time time() const { return playhead_->time(); }
  /// With those of the end once it is reached, or for a running program those that hold now.
  const std::vector<Finding>& findings() const { return report_.findings; }
  /// The finding that best explains a wrong or blank picture, or null.
  std::optional<Finding> cause() const { return report_.cause_as_finding(); }
  /// What holds those, with the cause's consequences and the picture after its fix.
  const Report& report() const { return report_; }
  /// Changes whenever that may have.
  std::uint64_t report_revision() const { return report_revision_; }
  /// Of all that has come so far, judged now. Its error is what the window shows as one. For a running
  /// program it has the run's policy, and a remark on what it leaves out.
  Report whole_report() const;
  /// Changes whenever the picture may have.
  std::uint64_t revision() const { return revision_; }
  /// The wall time that the last seek took.
  Duration seek_cost() const { return seek_cost_; }

  /// Pauses there.
  void go_to(Time time);
  void go_to_end();
  void toggle_play();
  void step_cycle(bool forward);
  /// Wraps round the ends. Returns the finding that it went to, if there are any.
  std::optional<Mark> step_finding(bool forward);
  /// Goes to the write that set a dot. False if there was none.
  bool go_to_write(int x, int y);
  /// Without `settings`, the recorded ones hold again.
  void adjust(const std::optional<Settings>& settings);
  /// Takes over the place and the settings of an earlier reading of the same file.
  void resume_from(const Document& earlier);

  Motion motion = Motion::following;
  double speed = 1;
  bool loops = false;

 private:
  bool receive();
  void seek(Time time);
  void collect_findings();
  Report judge() const;

  ViewOptions options_;
  std::unique_ptr<LiveLink> link_;
  std::optional<Loader> loader_;
  std::string error_;
  std::shared_ptr<const RawCapture> raw_;
  SourceInfo info_;
  std::optional<Timeline> timeline_;
  std::optional<Playhead> playhead_;
  Report report_;
  std::uint64_t report_revision_ = 0;
  /// For a running program: when its display was last judged, and how many findings had occurred by then.
  Time judged_at_;
  std::size_t marks_judged_ = 0;
  /// Where to stop once the trace has been read that far.
  std::optional<Time> wanted_time_;
  std::uint64_t revision_ = 0;
  Duration seek_cost_{};
};

}  // namespace lcdsim
