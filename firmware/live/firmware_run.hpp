#pragma once

#include "firmware/live/host_lines.hpp"
#include "replay/options/live_options.hpp"

namespace lcdsim {

/// What `lcdsim run` and a sketch program share: a module wired to a microcontroller, its console, and the
/// report at the end. Everything here throws InputError.
class FirmwareRun {
 public:
  struct Machine {
    /// For the report: "atmega328p at 16 MHz".
    std::string description;
    SignalList lines;
    /// A step that all its times are multiples of.
    Duration grain;
    FindingLog::Origin origin;
  };

  FirmwareRun(LiveOptions options, const std::string& settings_path, Machine machine);

  HostLines& lines() { return lines_; }
  const LiveOptions& options() const { return options_; }
  /// When --for runs out.
  Time end() const { return end_; }
  /// Lets time pass with no pin changing. False if the user has asked to stop.
  bool keep_going(Time time);

  /// A byte from the firmware's serial port.
  void print(char byte);
  /// Reports, and returns the exit status. `crash` says what went wrong, if anything did.
  int finish(Time time, const std::string& reason, const std::optional<Explanation>& crash = {});

 private:
  void flush_line();

  LiveOptions options_;
  Machine machine_;
  std::FILE* console_;
  const ModuleSpec& spec_;
  Examiner examiner_;
  Wiring wiring_;
  LiveModule live_;
  HostLines lines_;
  Time end_;
  std::string line_;
};

}  // namespace lcdsim
