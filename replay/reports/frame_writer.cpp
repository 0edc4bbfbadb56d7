#include "replay/reports/frame_writer.hpp"

#include <filesystem>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

constexpr int most_frames = 10'000;

}  // namespace

FrameWriter::FrameWriter(const Job& job, const Module& module)
    : folder_(job.frames),
      input_(job.input),
      fps_(job.fps),
      start_(module.now()),
      glass_(module),
      renderer_(module.spec().glass, job.scale) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) refuse("{}: cannot make the folder: {}", printable(folder_), error.message());
}

void FrameWriter::play(Module& module, std::span<const PinChange> changes, Time until, Observer& observer) {
  if (to_seconds(until - start_) * fps_ >= most_frames) {
    refuse(
        "--frames: {} at {:g} frames a second passes the limit of {} frames; lower --fps, or stop with --at",
        to_string(until - start_), fps_, most_frames);
  }
  for (; frame_time() <= until; ++frame_) {
    glass_.play(module, take_until(changes, frame_time()), frame_time(), observer);
    const std::string path = std::filesystem::path(folder_) / fmt::format("frame-{:04}.png", frame_);
    check_outputs({path}, {input_});
    write_file(path, encode_png(renderer_.render(module, glass_)));
  }
  glass_.play(module, changes, until, observer);
}

void FrameWriter::finish(Module module) {
  Observer nobody;
  const Time last_allowed = start_ + scale(1s, (most_frames - 1) / fps_);
  play(module, {}, std::max(module.now(), std::min(module.now() + glass_.memory(), last_allowed)), nobody);
}

}  // namespace lcdsim
