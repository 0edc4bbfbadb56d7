#include "gui/views/panel_view.hpp"

#include <cmath>

namespace lcdsim {
namespace {

/// How much of the bezel stays in view around the glass.
constexpr double rim_mm = 2.5;

/// Null if it is shown settled.
const Glass* glass_of(const Document& document, const PanelOptions& options) {
  const bool is_settled = options.settle_when_paused && document.motion == Document::Motion::paused;
  return is_settled ? nullptr : &document.playhead().glass();
}

Image draw_plain_dots(const Dots& dots, const Geometry& geometry) {
  constexpr std::array<Pixel, 3> shades{{{15, 16, 20}, {34, 37, 44}, {236, 240, 244}}};
  const auto dots_along = [](const Axis& axis) {
    std::vector<std::optional<int>> found;
    for (int pixel = 0; pixel < axis.size; ++pixel) {
      const auto dot = axis.dot_at(pixel + 0.5);
      const bool is_gap = axis.pitch >= 3 && dot != axis.dot_at(pixel + 1.5);
      found.push_back(is_gap ? std::nullopt : dot);
    }
    return found;
  };
  const auto columns = dots_along(geometry.x);
  const auto rows = dots_along(geometry.y);
  Image image(geometry.x.size, geometry.y.size, shades[0]);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; rows[y] && x < image.width; ++x) {
      if (columns[x]) image.at(x, y) = shades[dots.at(*columns[x], *rows[y]) ? 2 : 1];
    }
  }
  return image;
}

template <class Use>
auto with_picture(Renderer& renderer, const Module& module, const Glass* glass, const PanelOptions& options,
                  Use use) {
  if (options.plain_dots) return use(draw_plain_dots(module.dots(), renderer.geometry()));
  return use(glass != nullptr ? renderer.render(module, *glass) : renderer.render(module, Glass(module)));
}

double largest_scale_in(const GlassSpec& glass, bool whole_module, ImVec2 pixels) {
  const Millimetres size = whole_module
                               ? glass.body.outline
                               : Millimetres{glass.window.x + 2 * rim_mm, glass.window.y + 2 * rim_mm};
  return std::clamp(std::min((pixels.x - 2) / size.x, (pixels.y - 2) / size.y) * glass.pitch.x, 0.5, 32.0);
}

}  // namespace

Image PanelView::picture(const Document& document, const PanelOptions& options, double scale) {
  Renderer renderer(document.module().spec().glass, scale);
  return with_picture(renderer, document.module(), glass_of(document, options), options,
                      [](const Image& image) { return image; });
}

std::optional<PanelView::Dot> PanelView::draw(const Document& document, const PanelOptions& options,
                                              ImVec2 size) {
  const bool is_flat = options.plain_dots || !document.module().settings().view;
  return draw(
      {document.module(), glass_of(document, options), document.revision(), is_flat && !document.loops},
      options, size);
}

std::optional<PanelView::Dot> PanelView::draw(const Subject& subject, const PanelOptions& options,
                                              ImVec2 size) {
  const GlassSpec& glass = subject.module.spec().glass;
  // Tilted, the glass leaves the place to which the picture would be cut.
  const bool is_whole = options.whole_module || (subject.module.settings().view && !options.plain_dots);
  const float density = ImGui::GetIO().DisplayFramebufferScale.x;
  const double scale = largest_scale_in(glass, is_whole, {size.x * density, size.y * density});
  if (scale != scale_ || !renderer_) {
    fit_ = fit_to_pixels(glass, scale);
    renderer_.emplace(fit_->glass, fit_->scale);
    scale_ = scale;
    drawn_.reset();
  }
  const Geometry& geometry = renderer_->geometry();
  const auto margin = [&](const Axis& axis) {
    return is_whole ? 0 : std::max(0, axis.window_begin - static_cast<int>(rim_mm * geometry.pixels_per_mm));
  };
  shown_ = {margin(geometry.x), margin(geometry.y), geometry.x.size - 2 * margin(geometry.x),
            geometry.y.size - 2 * margin(geometry.y)};

  const std::tuple wanted{subject.revision, options, subject.glass == nullptr};
  if (drawn_ != wanted)
    with_picture(*renderer_, subject.module, subject.glass, options,
                 [this](const Image& image) { texture_.upload(image, shown_); });
  drawn_ = wanted;

  const ImVec2 origin = ImGui::GetCursorScreenPos();
  ImGui::InvisibleButton("panel", {std::max(size.x, 1.0F), std::max(size.y, 1.0F)});
  const ImVec2 corner{std::floor((origin.x + size.x / 2) * density - shown_.width / 2.0F),
                      std::floor((origin.y + size.y / 2) * density - shown_.height / 2.0F)};
  const auto on_screen = [&](double x, double y) {
    return ImVec2((corner.x + static_cast<float>(x) - shown_.x) / density,
                  (corner.y + static_cast<float>(y) - shown_.y) / density);
  };
  texture_.draw(on_screen(shown_.x, shown_.y), on_screen(shown_.x + shown_.width, shown_.y + shown_.height));
  if (!subject.has_dots_to_pick || !ImGui::IsItemHovered()) return std::nullopt;

  const auto x = geometry.x.dot_at(ImGui::GetMousePos().x * density - corner.x + shown_.x + 0.5);
  const auto y = geometry.y.dot_at(ImGui::GetMousePos().y * density - corner.y + shown_.y + 0.5);
  if (!x || !y) return std::nullopt;
  const double left = geometry.x.dot_begins[*x];
  const double top = geometry.y.dot_begins[*y];
  ImGui::GetWindowDrawList()->AddRect(on_screen(left - 1, top - 1),
                                      on_screen(left + geometry.x.pitch + 1, top + geometry.y.pitch + 1),
                                      colours::error);
  return Dot{*x, *y};
}

void show_dot_tooltip(const Module& module, PanelView::Dot dot) {
  const std::vector<Inspection> chips = module.inspect();
  const RamSources sources = module.board().sources(dot.x, dot.y);
  ImGui::BeginTooltip();
  show_text(fmt::format("Dot ({}, {}) is {}", dot.x, dot.y, on_off(module.dots().at(dot.x, dot.y))));
  for (const RamBit& source : sources) {
    const MemoryView& memory = chips[source.chip].memories[source.memory];
    show_text(fmt::format(
                  "{}: {} 0x{:04X}{} = 0x{:02X}{}", module.spec().vocabulary.chips[source.chip], memory.name,
                  source.address, source.bit >= 0 ? fmt::format(", bit {}; byte", source.bit) : "",
                  memory.bytes[source.address], memory.known[source.address] == 0 ? " (never written)" : ""),
              colours::accent);
  }
  show_text(sources.empty() ? "No RAM is shown here now."
                            : "Click to go to the write that set it, or drag to tilt.",
            colours::faint);
  ImGui::EndTooltip();
}

}  // namespace lcdsim
