#pragma once

#include <functional>
#include <memory>

#include "sim/bus_layout.hpp"
#include "sim/chip.hpp"
#include "sim/findings.hpp"
#include "traces/io/input.hpp"
#include "traces/matching/wiring.hpp"

namespace lcdsim {

/// What a script, or a VCD that lcdsim wrote, says about its module. Options override it.
struct SourceHints {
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
  /// Where it stands in the file.
  std::string place;
};

/// What a script needs to know of its module to play the host.
struct ScriptTarget {
  const Pinout* pinout = nullptr;
  bool has_nibble_bus = false;
  int chips = 1;
  std::function<BusLayout(Pins)> layout;
  std::function<Duration(bool data, std::uint8_t byte)> execution_time;
  bool asks_wait_margin = false;
  Duration power_on_wait{};
  Duration reset_wait{};
  char32_t (*character)(std::uint8_t code) = nullptr;
};

/// A stretch of which the file has no record.
struct Gap {
  Time from;
  Time to;
  /// The levels when the record resumes.
  Pins after;
  /// Where it begins in the file.
  std::string place;
};

/// What happens besides changes of level. Each event is handed out no later than the first change after it.
struct SourceEvents {
  std::vector<Gap> gaps;
  std::vector<SettingChange> settings;

  void append(const SourceEvents& later) {
    gaps.insert(gaps.end(), later.gaps.begin(), later.gaps.end());
    settings.insert(settings.end(), later.settings.begin(), later.settings.end());
  }
};

/// One change for each timestamp, in rising order of time; only the recording of a live run may have several
/// for one. A source's first change is its first instant, and its last is its end. A change may repeat the
/// levels before it, to say how far the source has come.
struct Batch {
  std::span<const PinChange> changes;
  SourceEvents events;

  bool empty() const { return changes.empty(); }
};

struct SourceInfo {
  std::string name;
  /// "VCD (Icarus Verilog)", "sigrok session", "CSV (DSView)"
  std::string format;
  SourceHints hints;
  bool from_analyser = false;
  /// The answers to reads are what the author expects, not what a chip gave.
  bool is_script = false;
  /// Reading may have to wait for another program.
  bool is_stream = false;

  // Known once connected.
  SamplePeriod sample_period{};
  /// Things the user should know, such as that the sample period was inferred.
  std::vector<std::string> remarks;

  // Known at the end.
  /// The place where the file was cut off, if it was.
  std::optional<std::string> truncation;
  /// From the recording of a live run.
  std::vector<Finding> host_findings;
  std::optional<Ending> ending;
};

/// Levels on numbered signals, from a recording or a script. Everything here throws InputError.
class Source {
 public:
  virtual ~Source() = default;

  virtual const SourceInfo& info() const = 0;
  /// What a recording holds; null for a script.
  virtual const SignalList* signals() const { return nullptr; }

  /// Must come before the first read. Each tap's signal then appears at its pin's place in a change, not
  /// inverted, and the other places hold `wiring.initial`. `resolution` overrides the sample period; zero
  /// means exact times.
  virtual void connect(const Wiring& wiring, std::optional<SamplePeriod> resolution,
                       const ScriptTarget& target = {}) = 0;
  /// The changes are valid until the next call, and empty at the end. On a pipe it returns what has arrived
  /// rather than wait for more.
  virtual Batch read() = 0;

  // These two are safe to call while another thread reads.
  virtual std::optional<double> progress() const { return std::nullopt; }
  /// The place in the file that made the change at `time`, where that is worth saying.
  virtual std::string origin(Time /*time*/) const { return {}; }
};

/// Recognises a script, a VCD, a sigrok session or a CSV by its content, and reads its header.
std::unique_ptr<Source> open_source(Input input);

}  // namespace lcdsim
