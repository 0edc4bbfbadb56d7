#include "gui/window.hpp"

#include <SDL_opengl.h>
#include <backends/imgui_impl_opengl2.h>
#if __has_include(<backends/imgui_impl_sdl2.h>)
#include <backends/imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_sdl.h>
#endif

#include <cmath>
#include <filesystem>

#include "gui/views/style.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

constexpr int least_width = 640;
constexpr int least_height = 420;

/// Wayland scales a window itself. X11 leaves that to the program.
float desktop_zoom() {
  for (const char* name : {"LCDSIM_ZOOM", "GDK_SCALE"}) {
    if (const char* value = SDL_getenv(name)) return std::clamp(std::strtof(value, nullptr), 1.0F, 4.0F);
  }
  float dpi = 0;
  if (std::string_view(SDL_GetCurrentVideoDriver()) != "x11" ||
      SDL_GetDisplayDPI(0, nullptr, &dpi, nullptr) != 0)
    return 1;
  return std::clamp(std::floor(dpi / 48) / 2, 1.0F, 3.0F);
}

void add_font(std::string_view file, float size) {
  static const std::array<ImWchar, 5> glyphs{0x20, 0x52F, 0x2010, 0x2030, 0};
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  for (const char* folder :
       {"/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/dejavu", "/usr/share/fonts/TTF"}) {
    const std::filesystem::path path = std::filesystem::path(folder) / file;
    if (!std::filesystem::exists(path)) continue;
    atlas.AddFontFromFileTTF(path.c_str(), size, nullptr, glyphs.data());
    return;
  }
  ImFontConfig built_in;
  built_in.SizePixels = size;
  atlas.AddFontDefault(&built_in);
}

[[noreturn]] void refuse_for_lack_of(std::string_view what) {
  refuse("there is no {} for the window; 'lcdsim replay' needs none, and its --png writes the same picture",
         what);
}

}  // namespace

Window::Window(const Layout& layout) {
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  const auto is_set = [](const char* name) { return SDL_getenv(name) != nullptr && *SDL_getenv(name) != 0; };
  if (!(is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || is_set("SDL_VIDEODRIVER")) ||
      SDL_Init(SDL_INIT_VIDEO) != 0)
    refuse_for_lack_of("display");
  // Left to itself, SDL falls back on a driver that shows nothing.
  const std::string_view driver = SDL_GetCurrentVideoDriver();
  if ((driver == "offscreen" || driver == "dummy") && !is_set("SDL_VIDEODRIVER"))
    refuse_for_lack_of("display");

  zoom_ = desktop_zoom();
  SDL_Rect screen{0, 0, 1440, 900};
  SDL_GetDisplayUsableBounds(0, &screen);
  const auto zoomed = [this](int length, int most) { return std::min(most, zoomed_length(length, zoom_)); };
  width_ = zoomed(opening_length(layout.width, least_width, 1360), screen.w);
  height_ = zoomed(opening_length(layout.height, least_height, 860), screen.h);
  window_ = SDL_CreateWindow("lcdsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width_, height_,
                             SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
  if (window_ != nullptr) context_ = SDL_GL_CreateContext(window_);
  if (context_ == nullptr) refuse_for_lack_of(fmt::format("OpenGL ({})", SDL_GetError()));
  SDL_SetWindowMinimumSize(window_, zoomed(least_width, screen.w), zoomed(least_height, screen.h));
  SDL_GL_SetSwapInterval(1);

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  apply_style(zoom_);
  ImGui_ImplSDL2_InitForOpenGL(window_, context_);
  ImGui_ImplOpenGL2_Init();
}

Window::~Window() {
  ImGui_ImplOpenGL2_Shutdown();
  ImGui_ImplSDL2_Shutdown();
  ImGui::DestroyContext();
  SDL_GL_DeleteContext(context_);
  SDL_DestroyWindow(window_);
  SDL_Quit();
}

void Window::wake() {
  SDL_Event event{};
  event.type = SDL_USEREVENT;
  SDL_PushEvent(&event);
}

bool Window::next_event(SDL_Event& event, int wait_ms) {
  if ((wait_ms > 0 ? SDL_WaitEventTimeout(&event, wait_ms) : SDL_PollEvent(&event)) == 0) return false;
  ImGui_ImplSDL2_ProcessEvent(&event);
  return true;
}

void Window::measure(Layout& layout) {
  const std::pair before{width_, height_};
  SDL_GetWindowSize(window_, &width_, &height_);
  if (before == std::pair{width_, height_}) return;
  layout.width = zoomed_length(width_, 1 / zoom_);
  layout.height = zoomed_length(height_, 1 / zoom_);
}

void Window::load_fonts(float pixel_density) {
  ImGuiIO& io = ImGui::GetIO();
  io.Fonts->Clear();
  add_font("DejaVuSans.ttf", std::round(15 * zoom_ * pixel_density));
  add_font("DejaVuSansMono.ttf", std::round(14 * zoom_ * pixel_density));
  io.FontGlobalScale = 1 / pixel_density;
  if (pixel_density_ != 0) {
    ImGui_ImplOpenGL2_DestroyFontsTexture();
    ImGui_ImplOpenGL2_CreateFontsTexture();
  }
  pixel_density_ = pixel_density;
}

void Window::begin_frame() {
  int width = 0;
  int pixels = 0;
  SDL_GetWindowSize(window_, &width, nullptr);
  SDL_GL_GetDrawableSize(window_, &pixels, nullptr);
  const float density = std::max(
      1.0F, std::round(4.0F * static_cast<float>(pixels) / static_cast<float>(std::max(width, 1))) / 4);
  if (density != pixel_density_) load_fonts(density);
  ImGui_ImplOpenGL2_NewFrame();
  ImGui_ImplSDL2_NewFrame();
#if IMGUI_VERSION_NUM < 18700
  // This back end asks for the global position, which SDL leaves stale when a program moves the pointer.
  if (int x = 0, y = 0; SDL_GetMouseFocus() == window_) {
    SDL_GetMouseState(&x, &y);
    ImGui::GetIO().MousePos = {static_cast<float>(x), static_cast<float>(y)};
  }
#endif
  ImGui::NewFrame();
}

std::optional<Image> Window::end_frame(bool capture) {
  int width = 0;
  int height = 0;
  SDL_GL_GetDrawableSize(window_, &width, &height);
  ImGui::Render();
  glViewport(0, 0, width, height);
  const ImVec4 background = ImGui::ColorConvertU32ToFloat4(colours::background);
  glClearColor(background.x, background.y, background.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL2_RenderDrawData(ImGui::GetDrawData());

  std::optional<Image> image;
  if (capture) {
    image.emplace(width, height);
    for (int y = 0; y < height; ++y)
      glReadPixels(0, height - 1 - y, width, 1, GL_RGBA, GL_UNSIGNED_BYTE, &image->at(0, y));
    for (Pixel& pixel : image->pixels) pixel.a = 255;
  }
  SDL_GL_SwapWindow(window_);
  return image;
}

void Window::set_title(const std::string& title) {
  if (title != title_) SDL_SetWindowTitle(window_, title.c_str());
  title_ = title;
}

}  // namespace lcdsim
