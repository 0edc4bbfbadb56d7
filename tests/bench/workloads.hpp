#pragma once

#include "panels/module_spec.hpp"
#include "sim/bus_master.hpp"

namespace lcdsim::bench {

enum class Pace {
  /// Twice each limit, with the execution times waited out.
  legal,
  /// The same, but every strobe is too short.
  violating,
  /// The fastest legal cycle, and the shortest waits that drop nothing.
  fastest,
};

/// Starts a module, then redraws its whole screen with new pseudo-random contents until `cycles` have passed.
void redraw(const ModuleSpec& spec, Pace pace, std::uint64_t cycles,
            const std::function<void(const PinChange&)>& take);

std::vector<PinChange> redraw_changes(const ModuleSpec& spec, Pace pace, std::uint64_t cycles);
/// With a 1 ps time scale and a wire for each pin.
void write_vcd(const ModuleSpec& spec, Pace pace, std::uint64_t cycles, const std::string& path);

enum class Capture {
  /// The nhd-0440 on a 4-bit bus, on eight channels with its pins' names.
  named,
  /// The same on sixteen channels named D0 to D15, two of which carry something else.
  raw,
  /// A 16x2 behind a PCF8574 at 100 kHz.
  backpack,
};
/// Sampled at 24 MHz, in 4 MB members as sigrok writes them.
void write_sigrok(Capture capture, std::uint64_t samples, const std::string& path);

}  // namespace lcdsim::bench
