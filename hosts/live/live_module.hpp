#pragma once

#include "engine/simulation.hpp"
#include "hosts/live/window_link.hpp"
#include "reports/output_guard.hpp"

namespace lcdsim {

/// Makes a running program the source of a simulation, and of a recording and the window too. Pins that are
/// set at one instant reach the module together, when time moves on or the host looks. Everything here throws
/// InputError.
class LiveModule {
 public:
  /// `grain` is a step that all times are multiples of.
  explicit LiveModule(Setup setup, FindingLog::Origin origin = {}, Duration grain = Duration{1});

  // Only before the first instant is over.
  void set_start(Start start);
  void record(const Output& output, const OutputGuard& guard = {});
  void watch();

  /// "NAME=VALUE". One that brings other pins, as a backpack does, puts those at their resting levels.
  void configure(std::string_view assignment);

  // For a host that sets the module's pins itself.
  void set(PinSet pins, Pins levels) { pins_.take(pins, levels); }
  void advance_to(Time time) {
    if (time == now_) return;
    if (time < now_ || time > next_check_) check_time(time);
    flush();
    now_ = time;
  }
  /// DB, SCL and SDA as the host reads them: its own level where it drives a line, else the chip's.
  Pins sample(Intent intent);

  // For a host whose lines lead through the circuit.
  void drive_port(std::size_t port, PortState host, Time time);
  /// Passes on what the parts now do to the lines that they share with the module.
  void follow_parts(Time time);
  /// The levels of a port's data lines.
  std::uint8_t sample_port(std::size_t port, Intent intent, Time time);
  /// One line's level. The module is looked at only if it can drive the line, since that counts as a read.
  bool read_line(std::size_t line, PortState host, Intent intent, Time time, bool pulls_down = false);

  /// Up to date with the pins and the time.
  Simulation& simulation();
  const Module& module() { return simulation().module(); }
  /// Those so far, and those that would hold if the host stopped here.
  std::vector<Finding> findings(Ending ending) { return simulation().finish({}, ending).findings; }

  /// The listener must not use the module.
  void on_finding(FindingLog::Listener listener) { simulation_.on_finding(std::move(listener)); }

  WindowLink* window() { return window_ ? &*window_ : nullptr; }
  /// Completes the recording.
  void stop(Ending ending = Ending::complete);
  /// Returns once the user has closed the window, if there is one.
  void wait_for_window();

  Circuit& circuit() { return simulation_.circuit(); }
  const Setup& setup() const { return simulation_.setup(); }
  const ModuleSpec& spec() const { return simulation_.module().spec(); }
  const Settings& settings() const { return simulation_.module().settings(); }
  Time now() const { return now_; }
  Pins pins() const { return pins_; }
  bool window_was_closed() const { return window_ && !window_->is_open(); }

 private:
  void flush() {
    if (!started_ || pins_ != simulation_.module().pins()) apply_pins();
  }
  void apply_pins();
  void restart(Setup setup);
  void require_unstarted(std::string_view what) const;
  VcdPlan vcd_plan() const;
  void begin();
  void check_time(Time time);
  void advance_port_to(Time time);
  void record_pins();

  Simulation simulation_;
  Duration grain_;
  Pins pins_;
  Time now_;
  Time next_check_{time_range};
  bool started_ = false;
  /// In a file or the window.
  bool is_recorded_ = false;
  bool wants_window_ = false;
  /// Pin::host_read, which only the recordings have.
  bool read_mark_ = false;

  std::optional<OutputFile> file_;
  std::optional<VcdWriter> recorder_;
  std::optional<WindowLink> window_;
};

/// An undefined line reads as 1, which makes a host that misses the busy flag wait rather than rush on.
inline std::uint8_t bus_byte(Pins bus) { return static_cast<std::uint8_t>(~bus.low().data()); }

}  // namespace lcdsim
