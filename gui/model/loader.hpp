#pragma once

#include <memory>

#include "engine/resolve/resolve.hpp"
#include "gui/model/raw_capture.hpp"
#include "sim/uncopyable.hpp"

namespace lcdsim {

/// Reads a trace on a thread of its own, so that neither a long file nor a slow pipe holds up the window.
class Loader : Uncopyable {
 public:
  /// What has come in since the last look.
  struct Delivery {
    /// Once, before any changes.
    std::optional<Setup> setup;
    FindingLog::Origin origin;
    std::vector<PinChange> changes;
    SourceEvents events;
    /// With the setup, and again at the end.
    std::optional<SourceInfo> info;
    bool finished = false;
    std::string error;
    /// With the error, for a recording that came to no setup.
    std::shared_ptr<const RawCapture> raw;
  };

  /// `wake` is called from the other thread, and so is `open`, which stands in for opening the options'
  /// input.
  Loader(const ViewOptions& options, const std::function<void()>& wake, std::function<Input()> open = {});
  ~Loader();

  Delivery take();

 private:
  struct Mailbox;

  static void load(Input input, const ViewOptions& options, Mailbox& mailbox);

  std::shared_ptr<Mailbox> mailbox_;
};

}  // namespace lcdsim
