#include "replay/read_ahead.hpp"

namespace lcdsim {

ReadAhead::~ReadAhead() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    finished_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void ReadAhead::produce() {
  std::exception_ptr failure;
  try {
    for (auto changes = source_.read(); !changes.empty(); changes = source_.read()) {
      std::unique_lock lock(mutex_);
      // Each side waits for half the ring rather than one batch, since waking a thread costs as much as a
      // batch.
      if (produced_ - taken_ == depth - 1)
        changed_.wait(lock, [this] { return finished_ || produced_ - taken_ <= depth / 2; });
      if (finished_) return;
      lock.unlock();
      ring_[produced_ % depth].assign(changes.begin(), changes.end());
      lock.lock();
      if (++produced_ - taken_ == depth / 2) changed_.notify_all();
    }
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  failure_ = failure;
  finished_ = true;
  changed_.notify_all();
}

std::span<const PinChange> ReadAhead::read() {
  if (read_directly_++ < batches_before_thread) return source_.read();
  if (!thread_.joinable()) thread_ = std::thread(&ReadAhead::produce, this);
  std::unique_lock lock(mutex_);
  if (produced_ == taken_)
    changed_.wait(lock, [this] { return finished_ || produced_ - taken_ >= depth / 2; });
  if (produced_ - taken_ == depth / 2 + 1) changed_.notify_all();
  if (produced_ > taken_) return ring_[taken_++ % depth];
  if (failure_) std::rethrow_exception(failure_);
  return {};
}

}  // namespace lcdsim
