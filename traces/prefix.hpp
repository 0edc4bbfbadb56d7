#pragma once

#include "traces/io/output_file.hpp"
#include "traces/remap.hpp"
#include "traces/source.hpp"

namespace lcdsim {

/// A source with its beginning buffered, so that it can be analysed and then played. Everything here throws
/// InputError.
class Prefix {
 public:
  explicit Prefix(std::unique_ptr<Source> source) : source_(std::move(source)) {}

  Source& source() const { return *source_; }

  /// The first `count` changes, or all that there are, with the lines in `ignored` held at their first
  /// levels. The source must be connected, and is read as far as is needed, within a limit.
  std::vector<PinChange> view(std::size_t count, PinSet ignored = {});

  /// Of a view, a stretch with no gap in it: the first, which may hold the start-up, unless another is over
  /// four times as long.
  std::span<const PinChange> unbroken_part(std::span<const PinChange> view) const;

  /// The source from its first instant on, through `remap`. No view may follow.
  Batch read(const std::optional<Remap>& remap);

 private:
  /// Some of the buffered changes from `first` on, valid until the next call. Empty at the end of the buffer.
  std::span<const PinChange> buffered(std::size_t first);
  /// False at the end of the source, or at the limit.
  bool buffer_more();

  std::unique_ptr<Source> source_;
  std::size_t size_ = 0;
  /// The first changes. The rest, which only a clock or PWM makes necessary, go to a temporary file.
  std::vector<PinChange> in_memory_;
  FileHandle overflow_;
  std::vector<PinChange> read_back_;
  SourceEvents events_;
  std::size_t handed_out_ = 0;
  std::vector<PinChange> remapped_;
};

}  // namespace lcdsim
