#include "gui/model/loader.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "sim/text.hpp"

namespace lcdsim {

struct Loader::Mailbox {
  /// As much as the window can decode between two frames.
  static constexpr std::size_t capacity = 1 << 19;

  /// False once nobody is listening.
  template <class Fill>
  bool post(Fill fill) {
    std::unique_lock lock(mutex);
    emptied.wait(lock, [this] { return abandoned || delivery.changes.size() < capacity; });
    if (abandoned) return false;
    fill(delivery);
    wake();
    return true;
  }

  std::function<void()> wake;
  std::mutex mutex;
  std::condition_variable emptied;
  Delivery delivery;
  bool abandoned = false;
  /// Only the reading thread uses it.
  bool has_setup = false;
};

// The thread is detached because it may be waiting on a pipe for good.
Loader::Loader(const ViewOptions& options, const std::function<void()>& wake, std::function<Input()> open)
    : mailbox_(std::make_shared<Mailbox>()) {
  mailbox_->wake = wake;
  std::thread([options, open = std::move(open), mailbox = mailbox_] {
    std::string error;
    try {
      load(open ? open() : Input::open(options.input), options, *mailbox);
    } catch (const std::exception& failure) {
      error = printable(failure.what());
    }
    std::optional<RawCapture> raw = mailbox->has_setup || open ? std::nullopt : RawCapture::read(options);
    mailbox->post([&](Delivery& delivery) {
      delivery.error = error;
      if (raw) delivery.raw = std::make_shared<RawCapture>(std::move(*raw));
      delivery.finished = true;
    });
  }).detach();
}

Loader::~Loader() {
  const std::lock_guard lock(mailbox_->mutex);
  mailbox_->abandoned = true;
  mailbox_->emptied.notify_all();
}

void Loader::load(Input input, const ViewOptions& options, Mailbox& mailbox) {
  const auto prefix = std::make_shared<Prefix>(open_source(std::move(input)));
  const Setup setup = resolve(options, *prefix, Lookahead::what_has_arrived);
  mailbox.has_setup = true;
  mailbox.post([&](Delivery& delivery) {
    delivery.setup = setup;
    delivery.origin = [prefix](Time time) { return prefix->source().origin(time); };
    delivery.info = prefix->source().info();
  });
  for (Batch batch; !(batch = prefix->read(setup.remap)).empty();) {
    const auto add = [&](Delivery& delivery) {
      delivery.changes.insert(delivery.changes.end(), batch.changes.begin(), batch.changes.end());
      delivery.events.append(batch.events);
    };
    if (!mailbox.post(add)) return;
  }
  mailbox.post([&](Delivery& delivery) { delivery.info = prefix->source().info(); });
}

Loader::Delivery Loader::take() {
  const std::lock_guard lock(mailbox_->mutex);
  mailbox_->emptied.notify_all();
  return std::exchange(mailbox_->delivery, {});
}

}  // namespace lcdsim
