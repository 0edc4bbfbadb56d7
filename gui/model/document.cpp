#include "gui/model/document.hpp"

#include "engine/programs.hpp"
#include "engine/sample_script.hpp"

namespace lcdsim {

Document::Document(ViewOptions options, const std::function<void()>& wake)
    : options_(std::move(options)), loader_(std::in_place, options_, wake), wanted_time_(options_.at) {}

Document::Document(std::unique_ptr<LiveLink> link, const std::function<void()>& wake)
    : link_(std::move(link)), loader_(std::in_place, options_, wake, link_->take_pins()) {}

Document::Document(const ModuleSpec& spec, const std::function<void()>& wake) {
  const std::filesystem::path example = examples_folder() / (spec.id + ".lcd");
  std::error_code ignored;
  if (std::filesystem::exists(example, ignored)) {
    options_.input = example;
    loader_.emplace(options_, wake);
  } else {
    loader_.emplace(options_, wake,
                    [&spec] { return Input::from_memory(spec.id + " sample", sample_script(spec)); });
  }
}

bool Document::receive() {
  if (!loader_) return false;
  const Loader::Delivery delivery = loader_->take();
  if (delivery.info) info_ = *delivery.info;
  if (delivery.setup) playhead_.emplace(timeline_.emplace(*delivery.setup, delivery.origin));
  if (timeline_) timeline_->append({delivery.changes, delivery.events});
  if (delivery.finished) {
    error_ = delivery.error;
    raw_ = delivery.raw;
    if (link_) {
      link_->update();
      if (!link_->output().empty()) error_ = link_->output();
    }
    loader_.reset();
  }
  const bool changed = delivery.setup || delivery.finished || !delivery.changes.empty();
  if (changed && is_ready()) collect_findings();
  return changed;
}

bool Document::update(Duration elapsed) {
  bool received = receive();
  if (link_) {
    received |= link_->update();
    link_->set_paused(motion != Motion::following);
    link_->set_speed(speed);
  }
  if (!is_ready()) return received;
  const Time end = timeline_->end();
  if (wanted_time_ && (*wanted_time_ <= end || !is_loading())) {
    go_to(*wanted_time_);
  } else if (motion == Motion::following) {
    if (received || time() != end) seek(end);
    if (!is_loading()) motion = Motion::paused;
  } else if (motion == Motion::playing) {
    seek(loops && time() == end ? timeline_->begin() : time() + scale(elapsed, speed));
    if (time() == end && !loops) go_to_end();
    return true;
  }
  return received;
}

void Document::collect_findings() {
  // A program never ends, and whoever watches a blank display wants to know why, once it has had time to
  // start.
  if (is_loading() && (!link_ || timeline_->end() < Time{2s})) {
    report_ = timeline_->simulation().report_so_far();
    return;
  }
  if (is_loading() && timeline_->end() < judged_at_ + 1s && timeline_->marks().size() == marks_judged_)
    return;
  judged_at_ = timeline_->end();
  marks_judged_ = timeline_->marks().size();
  report_ = judge();
  ++report_revision_;
}

Report Document::whole_report() const {
  Report report = judge();
  report.source.name = name();
  report.error = error_.empty() && link_ ? link_->state().failure : error_;
  if (!link_) return report;
  report.policy = link_->state().policy;
  for (std::vector<std::string>* remarks : {&report.source.remarks, &report.guesses}) {
    remarks->insert(remarks->begin(),
                    "the window judged only the display's pins, so the run's own verdict may differ. This "
                    "leaves out findings about the program itself, expectations, the steps of a scenario "
                    "that did not fail, and the serial log; run with --html for the whole report");
  }
  return report;
}

Report Document::judge() const {
  Simulation copy = timeline_->simulation();
  copy.watch(nullptr);
  if (const std::optional<Settings>& adjusted = playhead_->adjusted()) copy.configure(*adjusted);
  return copy.finish(info_, is_loading()     ? std::optional(copy.ending_now())
                            : error_.empty() ? std::nullopt
                                             : std::optional(Ending::interrupted));
}

std::vector<std::string> Document::remarks() const {
  std::vector<std::string> all = info_.remarks;
  all.insert(all.end(), setup().remarks.begin(), setup().remarks.end());
  return all;
}

void Document::seek(Time time) {
  const auto started = std::chrono::steady_clock::now();
  playhead_->seek(time);
  seek_cost_ = std::chrono::steady_clock::now() - started;
  ++revision_;
}

void Document::go_to(Time time) {
  wanted_time_.reset();
  motion = Motion::paused;
  seek(time);
}

void Document::go_to_end() {
  go_to(timeline_->end());
  if (is_loading()) motion = Motion::following;
}

void Document::toggle_play() {
  const bool resumes = motion == Motion::paused;
  go_to(resumes && time() == timeline_->end() && !is_loading() ? timeline_->begin() : time());
  if (resumes) motion = Motion::playing;
}

void Document::step_cycle(bool forward) {
  const auto& cycles = timeline_->cycles();
  const std::size_t ended = timeline_->cycles_until(forward ? time() : time() - Duration{1});
  if (forward) {
    go_to(ended < cycles.size() ? cycles[ended].end : timeline_->end());
  } else {
    go_to(ended > 0 ? cycles[ended - 1].end : timeline_->begin());
  }
}

std::optional<Mark> Document::step_finding(bool forward) {
  // Those that way come first, the nearest leading, and then the others from the far end.
  const auto rank = [&](const Mark& mark) {
    const Duration ahead = forward ? mark.time - time() : time() - mark.time;
    return std::pair(ahead <= Duration{}, ahead);
  };
  std::optional<Mark> best;
  const auto consider = [&](const Mark& mark) {
    const bool is_kept = mark.time >= timeline_->begin();
    if (is_kept && (!best || rank(mark) < rank(*best))) best = mark;
  };
  const auto& marks = timeline_->marks();
  const auto here = std::ranges::lower_bound(marks, time(), {}, &Mark::time);
  const auto later = std::ranges::upper_bound(marks, time(), {}, &Mark::time);
  if (later != marks.end()) consider(*later);
  if (here != marks.begin()) consider(*std::prev(here));
  if (!marks.empty()) consider(forward ? marks.front() : marks.back());
  for (const Finding& finding : findings()) consider(mark_of(finding));
  if (best) go_to(best->time);
  return best;
}

bool Document::go_to_write(int x, int y) {
  RamSources sources = module().board().sources(x, y);
  // Where layers overlap, one whose own bit is set is the reason that the dot shows.
  const std::vector<Inspection> chips = module().inspect();
  const RamBit first = sources.empty() ? RamBit{} : *sources.begin();
  if (first.bit >= 0 && (chips[first.chip].memories[first.memory].bytes[first.address] >> first.bit & 1) != 0)
    sources = first;
  const Cycle* write = timeline_->last_write(sources, time());
  if (write != nullptr) go_to(write->end);
  return write != nullptr;
}

void Document::adjust(const std::optional<Settings>& settings) {
  playhead_->adjust(settings);
  judged_at_ = never;
  ++revision_;
  collect_findings();
}

void Document::resume_from(const Document& earlier) {
  speed = earlier.speed;
  if (earlier.playhead().adjusted() && &earlier.module().spec() == &module().spec() &&
      earlier.module().settings().seed == module().settings().seed)
    adjust(earlier.playhead().adjusted());
  wanted_time_.reset();
  if (!link_ && earlier.time() != earlier.timeline().end()) wanted_time_ = earlier.time();
}

}  // namespace lcdsim
