#include "reports/frame_writer.hpp"

namespace lcdsim {
namespace {

std::string frame_path(const std::string& folder, int number) {
  return std::filesystem::path(folder) / fmt::format("frame-{:04}.png", number);
}

std::vector<int> frames_in(const std::filesystem::path& folder) {
  std::vector<int> numbers;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with("frame-") || name.size() != frame_path("", 0).size()) continue;
    const int number = std::atoi(name.c_str() + name.find('-') + 1);
    if (name == frame_path("", number)) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace

void reserve_frames(const Job& job, OutputGuard& guard) {
  // The first stands for all in the note about a write outside a settings file's folder.
  guard.reserve({frame_path(job.frames, 0), FileKind::png(), job.origin_of(job.frames).path});
  for (const int number : frames_in(guard.locate(job.frames))) {
    if (number != 0) guard.reserve({frame_path(job.frames, number), FileKind::png()});
  }
}

void plan_pictures(Simulation& simulation, const Job& job, const OutputGuard& guard) {
  if (job.wants_html()) simulation.keep_waveforms();
  if (job.frames.empty()) {
    if (job.at && (!job.png.empty() || job.wants_html())) simulation.take_pictures({job.at});
    return;
  }
  for (const int number : frames_in(guard.locate(job.frames)))
    guard.remove_earlier({frame_path(job.frames, number), FileKind::png()});
  const auto renderer = std::make_shared<Renderer>(simulation.module().spec().glass, job.scale);
  simulation.take_pictures(
      {job.at, job.fps, [&job, &guard, renderer](int number, const Module& module, const Glass& glass) {
         guard.write({frame_path(job.frames, number), FileKind::png()},
                     encode_png(renderer->render(module, glass)));
       }});
}

}  // namespace lcdsim
