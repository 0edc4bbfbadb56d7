#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/pin_source.hpp"
#include "sim/pinout.hpp"
#include "traces/input.hpp"

namespace lcdsim {

struct TraceOptions {
  /// "PIN=SIGNAL" and "PIN=0", one assignment an element, as the user typed them.
  std::vector<std::string> pins;
  std::vector<std::string> ties;
  /// Overrides what the file states or implies.
  std::optional<SamplePeriod> resolution;
};

/// Where one pin's level comes from.
struct Connection {
  enum class Kind { signal, tied, assumed };

  Pin pin;
  Kind kind;
  /// For a signal: its name as --pin would take it, such as "tb.lcd_db[3]" or "!nE". Otherwise what the
  /// level means ("write", "idle"), or empty.
  std::string text;
  Level level = Level::floating;
};

struct TraceInfo {
  /// For the user: "VCD (Icarus Verilog)", "sigrok session", "CSV (Saleae Logic 2)".
  std::string format;
  bool from_analyser = false;
  SamplePeriod sample_period{};
  /// One for each pin of the module, in the pinout's order.
  std::vector<Connection> connections;
  /// Things the user should know, such as that the sample period was inferred.
  std::vector<std::string> remarks;
  /// Once the source has ended: the place where the file was cut off, if it was.
  std::optional<std::string> truncation;
};

/// An open trace whose signals are wired to a module's pins.
class Trace : public PinSource {
 public:
  virtual const TraceInfo& info() const = 0;
};

/// Recognises a VCD, a sigrok session or a CSV by its content. Throws InputError.
std::unique_ptr<Trace> open_recording(std::unique_ptr<Input> input, const Pinout& pinout,
                                      const TraceOptions& options);

}  // namespace lcdsim
