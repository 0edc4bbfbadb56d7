#pragma once

#include "traces/io/output_file.hpp"
#include "traces/trace.hpp"

namespace lcdsim {

struct VcdPlan {
  const Pinout* pinout;
  /// The pins to write.
  PinSet pins;
  /// A power of ten. Times are rounded to it.
  Duration tick{1};
  /// Its hints and sample period are written down, so that the file replays as its source did.
  TraceInfo source;
};

/// Writes pin changes as a VCD of one-bit wires, which every viewer reads.
class VcdWriter {
 public:
  VcdWriter(const std::string& path, VcdPlan plan) : file_(path), plan_(std::move(plan)) {}

  /// A change that moves no pin still marks the time.
  void write(const PinChange& change);
  void flush();
  void commit();

 private:
  void write_header(Time first);

  OutputFile file_;
  VcdPlan plan_;
  std::string text_;
  std::optional<Pins> last_;
  std::int64_t zero_tick_ = 0;
  std::int64_t last_tick_ = -1;
};

/// Writes all that remains of a connected trace, with the coarsest tick that loses nothing: PulseView makes a
/// sample of every tick.
void convert_to_vcd(Trace& trace, const std::string& path, VcdPlan plan);

}  // namespace lcdsim
