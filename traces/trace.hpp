#pragma once

#include <functional>
#include <memory>

#include "sim/bus_layout.hpp"
#include "sim/chip.hpp"
#include "sim/findings.hpp"
#include "sim/pin_source.hpp"
#include "sim/start.hpp"
#include "traces/io/input.hpp"
#include "traces/matching/wiring.hpp"

namespace lcdsim {

/// What a script, or a VCD that lcdsim wrote, says about its module. Options override it.
struct TraceHints {
  std::string module;
  /// The text of the module's file, if it is the user's own.
  std::string description;
  /// Each is "NAME=VALUE", with the place where it stands.
  struct Setting {
    std::string assignment;
    std::string place;
  };
  std::vector<Setting> settings;
  std::optional<Start> start;
  /// It records a live host: DB is the host's side alone, Pin::host_read marks its reads, and one timestamp
  /// may hold several steps.
  bool live = false;
};

/// A setting that a live host changed as it ran.
struct SettingChange {
  Time time;
  std::string assignment;
};

/// The module that a trace is to drive. A recording needs only its pinout; a script also has to play its
/// host.
struct TraceTarget {
  const Pinout* pinout = nullptr;
  bool has_nibble_bus = false;
  int chips = 1;
  std::function<BusLayout(Pins)> layout;
  std::function<Duration(bool data, std::uint8_t byte)> execution_time;
  Duration power_on_wait{};
  Duration reset_wait{};
  char32_t (*character)(std::uint8_t code) = nullptr;
};

struct TraceOptions {
  /// "PIN=SIGNAL" and "PIN=0", one assignment an element.
  std::vector<std::string> pins;
  std::vector<std::string> ties;
  /// Overrides what the file states or implies; zero means exact times.
  std::optional<SamplePeriod> resolution;
};

/// A stretch of which the file has no record.
struct Gap {
  Time from;
  Time to;
  /// Where it begins in the file.
  std::string place;
};

struct TraceInfo {
  std::string name;
  /// "VCD (Icarus Verilog)", "sigrok session", "CSV (DSView)"
  std::string format;
  TraceHints hints;
  bool from_analyser = false;
  /// The answers to reads are what the author expects, not what a chip gave.
  bool is_script = false;
  /// Reading may have to wait for another program.
  bool is_stream = false;

  // Known once connected.
  SamplePeriod sample_period{};
  PinSet unwired;
  std::vector<Connection> connections;
  /// Things the user should know, such as that the sample period was inferred.
  std::vector<std::string> remarks;

  /// Known at the end: the place where the file was cut off, if it was.
  std::optional<std::string> truncation;
  /// Known at the end: the first `limits::gaps` of them.
  std::vector<Gap> gaps;
  /// From the recording of a live run; each is known once the reader has passed it.
  std::vector<SettingChange> setting_changes;
  /// The host's own findings, and what the diagnosis finds wrong with the wiring or the capture.
  std::vector<Finding> host_findings;
  std::optional<Ending> ending;
};

/// An open trace. Everything here throws InputError.
class Trace : public PinSource {
 public:
  virtual const TraceInfo& info() const = 0;
  /// Must come before the first read.
  virtual void connect(const TraceTarget& target, const TraceOptions& options) = 0;

  /// What a recording holds; null for a script.
  virtual const SignalList* signals() const { return nullptr; }
  /// In place of `connect`, to look at a recording's channels with no module in mind: each tap, which points
  /// into `signals()`, feeds any Pin, and the other pins float.
  virtual void probe(std::span<const Tap> /*taps*/, std::optional<SamplePeriod> /*resolution*/) {}

  // These two are safe to call while another thread reads.
  virtual std::optional<double> progress() const { return std::nullopt; }
  /// The place in the file that made the change at `time`, where that is worth saying.
  virtual std::string origin(Time /*time*/) const { return {}; }
};

/// Recognises a script, a VCD, a sigrok session or a CSV by its content, and reads its header.
std::unique_ptr<Trace> open_trace(Input input);

}  // namespace lcdsim
