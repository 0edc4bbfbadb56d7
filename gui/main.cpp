// lcdsim-gui, which `lcdsim view` starts.

#include <unistd.h>

#include <thread>

#include "engine/options/command_line.hpp"
#include "engine/window_protocol.hpp"
#include "gui/app.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

using Clock = std::chrono::steady_clock;

constexpr Clock::duration frame_time = 16'666us;
/// ImGui needs a few frames to settle its layout after any change.
constexpr int frames_after_change = 3;
/// How often a still window looks at its file.
constexpr int idle_wait_ms = 250;

/// ImGui reads the state of keys and buttons once a frame, so each press and release gets a frame of its own.
bool needs_own_frame(const SDL_Event& event) {
  return event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP || event.type == SDL_KEYDOWN ||
         event.type == SDL_KEYUP;
}

/// The app is made once there is a window, which its threads wake.
void run(const std::function<App()>& make_app) {
  const std::filesystem::path layout_file = layout_path();
  Layout saved = load_layout(layout_file);
  Layout layout = saved;
  Window window(layout);
  App app = make_app();
  int frames_owed = frames_after_change;
  double seconds_a_frame = 1.0 / 60;
  for (Clock::time_point last = Clock::now(), due = last; !app.wants_to_quit();) {
    const bool was_still = frames_owed == 0 && !app.is_animating();
    const bool was_animating = app.is_animating();
    SDL_Event event;
    for (int wait_ms = was_still ? idle_wait_ms : 0; Window::next_event(event, wait_ms); wait_ms = 0) {
      app.handle(event);
      frames_owed = frames_after_change;
      if (needs_own_frame(event)) break;
    }
    const Clock::duration elapsed = Clock::now() - last;
    last += elapsed;
    if (was_animating)
      seconds_a_frame += 0.05 * (std::chrono::duration<double>(elapsed).count() - seconds_a_frame);
    if (app.update(was_animating ? Duration{std::min<Clock::duration>(elapsed, 1s)} : Duration{}))
      frames_owed = frames_after_change;
    if (frames_owed == 0 && !app.is_animating()) continue;

    app.draw(window, layout, 1 / seconds_a_frame);
    window.measure(layout);
    if (layout != saved && !ImGui::IsAnyMouseDown()) save_layout(layout_file, saved = layout);
    frames_owed = std::max(0, frames_owed - 1);
    // For screens that do not pace the program themselves.
    due = std::max(due + frame_time, Clock::now() - frame_time);
    std::this_thread::sleep_until(due);
  }
}

int view_main(const std::vector<std::string>& arguments) {
  if (arguments.size() == 1 && arguments[0] == window_protocol::window_argument) {
    run([] { return App(std::make_unique<LiveLink>(STDIN_FILENO, Window::wake)); });
    return exit_passed;
  }
  const auto line = parse_command_line<ViewOptions>({"lcdsim view",
                                                     "Open a trace or a program in the desktop window; - "
                                                     "follows standard input. With none, show the gallery.",
                                                     "TRACE"},
                                                    arguments);
  if (!line) return exit_passed;
  if (line->operands.size() > 1) refuse("the window shows one trace at a time");
  const Request request{line->options_for(line->operands.empty() ? "" : line->operands[0]), line->settings};
  run([&] { return App(request); });
  return exit_passed;
}

}  // namespace
}  // namespace lcdsim

int main(int count, char** arguments) {
  const int status = lcdsim::guarded_main([&] {
    return lcdsim::view_main({arguments + 1, arguments + count});
  });
  // A reader may still be waiting on its pipe, and must not see the statics destroyed.
  std::fflush(nullptr);
  std::_Exit(status);
}
