#include "gui/views/raw_view.hpp"

#include <fmt/format.h>

#include <cmath>

namespace lcdsim {

void RawView::show(std::shared_ptr<const RawCapture> capture, const Request& request, std::string refusal) {
  if (!capture_ || capture_->name != capture->name) waveform = {};
  capture_ = std::move(capture);
  refusal_ = std::move(refusal);
  // The refusal rests on another stretch of the capture, so a second account could disagree with it.
  constexpr std::string_view account = "The signals show";
  facts_ = capture_->facts;
  if (refusal_.find(account) != std::string::npos)
    std::erase_if(facts_, [&](const std::string& fact) { return fact.starts_with(account); });
  form_.show(request, nullptr);
}

std::string RawView::diagnosis() const { return fmt::format("{}\n{}\n", refusal_, fmt::join(facts_, "\n")); }

std::optional<Request> RawView::draw(Layout& layout, float footer) {
  constexpr float least_above = 11;
  // The channels are what this screen is for, even if a trace's waveform was dragged shut.
  constexpr std::size_t least_rows = 6;
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const float gap = ImGui::GetStyle().ItemSpacing.y;
  const float shared = room.y - footer - gap;
  const float lower =
      std::floor(em() * waveform_height(layout, shared / em(), WaveformView::height(*capture_) / em(),
                                        least_above, WaveformView::least_height(least_rows) / em()));

  ImGui::BeginChild("why", {std::floor(room.x * 0.45F), shared - lower}, true);
  show_wrapped(refusal_, colours::error);
  for (const std::string& fact : facts_) show_wrapped(fact);
  ImGui::EndChild();
  ImGui::SameLine();
  ImGui::BeginChild("form", {0, shared - lower}, true);
  std::optional<Request> request = form_.draw_in_place();
  ImGui::EndChild();
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  splitter("waveform edge", {corner.x, corner.y - gap}, {room.x, gap}, lower, layout.waveform);
  waveform.draw(*capture_, lower);
  return request;
}

}  // namespace lcdsim
