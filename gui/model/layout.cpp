#include "gui/model/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iomanip>

#include "sim/error.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

constexpr std::string_view layout_mark = "lcdsim-window";
constexpr int layout_version = 1;

}  // namespace

int opening_length(int saved, int least, int usual) { return saved == 0 ? usual : std::max(least, saved); }

int zoomed_length(int length, float zoom) {
  return static_cast<int>(std::lround(static_cast<float>(length) * zoom));
}

float side_width(const Layout& layout, float room) {
  constexpr float least_side = 10;
  constexpr float least_display = 18;
  const float wanted = layout.side > 0 ? std::max(layout.side, least_side) : std::min(29.0F, room * 0.42F);
  return std::max(0.0F, std::min(wanted, room - least_display));
}

float waveform_height(const Layout& layout, float room, float whole, float least_above, float least) {
  const float wanted = layout.waveform > 0 ? layout.waveform : room * 0.46F;
  return std::max(0.0F, std::min({std::max(wanted, least), whole, room - least_above}));
}

std::filesystem::path layout_path() {
  for (const auto& [name, within] :
       {std::pair("XDG_STATE_HOME", "lcdsim/window"), std::pair("HOME", ".local/state/lcdsim/window")}) {
    const char* folder = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets any
    if (folder != nullptr && *folder == '/') return std::filesystem::path(folder) / within;
  }
  return {};
}

Layout load_layout(const std::filesystem::path& path) {
  constexpr int longest_name = 32;
  constexpr float largest = 20'000;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return {};
  std::ifstream file(path);
  std::string name;
  float value = 0;
  const auto read_line = [&] { return static_cast<bool>(file >> std::setw(longest_name) >> name >> value); };
  if (!read_line() || name != layout_mark || value != layout_version) return {};
  Layout layout;
  while (read_line()) {
    if (value < 0 || value > largest) continue;
    if (name == "width") layout.width = static_cast<int>(value);
    if (name == "height") layout.height = static_cast<int>(value);
    if (name == "side") layout.side = value;
    if (name == "waveform") layout.waveform = value;
  }
  return layout;
}

void save_layout(const std::filesystem::path& path, const Layout& layout) try {
  std::error_code ignored;
  const bool is_other_kind = exists(path, ignored) && !is_regular_file(path, ignored);
  if (path.empty() || is_other_kind) return;
  create_directories(path.parent_path(), ignored);
  OutputFile file(path);
  file.write(fmt::format("{} {}\nwidth {}\nheight {}\nside {:.2f}\nwaveform {:.2f}\n", layout_mark,
                         layout_version, layout.width, layout.height, layout.side, layout.waveform));
  file.commit();
} catch (const InputError&) {
  // The next window starts with the usual layout.
}

}  // namespace lcdsim
