#include "gui/views/parts_view.hpp"

#include <cmath>
#include <numbers>

#include "sim/text.hpp"

namespace lcdsim {
namespace {

using Part = LiveState::Part;

constexpr ImU32 cap = IM_COL32(74, 80, 94, 255);
constexpr ImU32 cap_under_pointer = IM_COL32(94, 102, 120, 255);

/// The keyboard's key for a button, by the button's name.
constexpr auto named_keys = std::to_array<std::pair<std::string_view, SDL_Keycode>>({
    {"up", SDLK_UP},
    {"down", SDLK_DOWN},
    {"left", SDLK_LEFT},
    {"right", SDLK_RIGHT},
    {"ok", SDLK_RETURN},
    {"select", SDLK_RETURN},
    {"enter", SDLK_RETURN},
    {"start", SDLK_RETURN},
    {"back", SDLK_BACKSPACE},
    {"cancel", SDLK_BACKSPACE},
    {"*", SDLK_COMMA},
    {"#", SDLK_PERIOD},
});
constexpr auto spare_keys = std::to_array<SDL_Keycode>(
    {SDLK_RETURN, SDLK_z, SDLK_x, SDLK_c, SDLK_v, SDLK_b, SDLK_h, SDLK_j, SDLK_k, SDLK_l});
constexpr auto turning_keys =
    std::to_array<std::pair<SDL_Keycode, SDL_Keycode>>({{SDLK_LEFT, SDLK_RIGHT},
                                                        {SDLK_DOWN, SDLK_UP},
                                                        {SDLK_LEFTBRACKET, SDLK_RIGHTBRACKET},
                                                        {SDLK_MINUS, SDLK_EQUALS}});

std::size_t key_count(const Part& part) { return part.kind == "button" ? 1 : part.keys.size(); }
const std::string& label_of(const Part& part, std::size_t key) {
  return part.keys.empty() ? part.name : part.keys[key];
}
std::string target_of(const Part& part, std::size_t key) {
  return part.keys.empty() ? part.name : fmt::format("{}.{}", part.name, part.keys[key]);
}

SDL_Keycode natural_key(const std::string& label) {
  const std::string name = lower_case(label);
  for (const auto& [known, key] : named_keys) {
    if (known == name) return key;
  }
  return name.size() == 1 ? SDL_Keycode{name[0]} : SDL_Keycode{SDLK_UNKNOWN};
}

/// Where a key lies among its part's, as column and row.
ImVec2 place_of(const Part& part, std::size_t key) {
  // Right, up, down, left and select, as on the shield.
  constexpr std::array<std::array<float, 2>, 5> shield{{{3, 0.5}, {2, 0}, {2, 1}, {1, 0.5}, {0, 0.5}}};
  if (part.kind != "matrix") return {shield.at(key % shield.size())[0], shield.at(key % shield.size())[1]};
  const auto [row, column] = std::div(static_cast<int>(key), std::max(1, part.columns));
  return {static_cast<float>(column), static_cast<float>(row)};
}

ImVec2 key_size(const Part& part) {
  float widest = em();
  for (const std::string& key : part.keys) widest = std::max(widest, ImGui::CalcTextSize(key.c_str()).x);
  return {std::floor(widest + 1.3F * em()), std::floor(1.8F * em())};
}

/// Without its caption.
ImVec2 size_of(const Part& part) {
  const auto sliders = static_cast<float>(part.quantities.size());
  if (sliders > 0) return {11 * em(), std::max(3.2F * em(), sliders * ImGui::GetFrameHeightWithSpacing())};
  if (part.keys.empty())
    return {(part.kind == "encoder"                        ? 6.6F
             : part.kind == "button" || part.kind == "led" ? 3.2F
                                                           : 5.5F) *
                em(),
            3.2F * em()};
  ImVec2 size;
  for (std::size_t key = 0; key < part.keys.size(); ++key) {
    size.x = std::max(size.x, (place_of(part, key).x + 1) * key_size(part).x);
    size.y = std::max(size.y, (place_of(part, key).y + 1) * key_size(part).y);
  }
  return size;
}

void centre_text(const std::string& text, ImVec2 centre, ImU32 colour) {
  const ImVec2 size = ImGui::CalcTextSize(text.c_str());
  ImGui::GetWindowDrawList()->AddText({std::floor(centre.x - size.x / 2), std::floor(centre.y - size.y / 2)},
                                      colour, text.c_str());
}

void draw_sliders(const LiveLink& link, const Part& part, ImVec2 corner, ImVec2 size) {
  const float pitch = ImGui::GetFrameHeightWithSpacing();
  corner.y += (size.y - pitch * static_cast<float>(part.quantities.size())) / 2;
  ImGui::PushStyleColor(ImGuiCol_FrameBg, colours::well);
  for (const LiveState::Quantity& quantity : part.quantities) {
    ImGui::SetCursorScreenPos(corner);
    corner.y += pitch;
    ImGui::SetNextItemWidth(size.x);
    const bool is_voltage = quantity.name == "volts";
    const int decimals = quantity.step >= 1 ? 0 : quantity.step >= 0.1 && quantity.step != 0.25 ? 1 : 2;
    const std::string format = fmt::format("%.{}f {}", decimals, is_voltage ? "V" : quantity.name);
    double value = quantity.value;
    // A wide range would leave the small values out of reach.
    const ImGuiSliderFlags flags = quantity.most > 1e4 ? ImGuiSliderFlags_Logarithmic : ImGuiSliderFlags_None;
    if (slider(("##" + quantity.name).c_str(), value, quantity.least, quantity.most, format.c_str(), 1,
               flags)) {
      link.send(is_voltage ? fmt::format("set {} {:.2f}V", part.name, value)
                           : fmt::format("set {} {}={:.{}f}", part.name, quantity.name, value, decimals));
    }
  }
  ImGui::PopStyleColor();
}

/// A lamp, or a chip that has nothing to work.
void draw_passive(const Part& part, ImVec2 corner, ImVec2 size) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImVec2 centre{corner.x + size.x / 2, corner.y + size.y / 2};
  canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::well, em() / 3);
  part.kind == "led"
      ? canvas.AddCircleFilled(centre, size.y * 0.25F, part.closed != 0 ? colours::error : cap, 32)
      : centre_text(part.kind, centre, colours::faint);
}

}  // namespace

void PartsView::bind(const LiveState& state) {
  if (std::exchange(parts_bound_, state.parts.size()) == state.parts.size()) return;
  bindings_.clear();
  const auto is_free = [&](SDL_Keycode key) {
    return key != SDLK_UNKNOWN && std::ranges::count(bindings_, key, &Binding::key) == 0;
  };
  std::vector<std::string> unbound;
  for (const Part& part : state.parts) {
    for (std::size_t key = 0; key < key_count(part); ++key) {
      const SDL_Keycode natural = natural_key(label_of(part, key));
      is_free(natural) ? bindings_.push_back({natural, target_of(part, key)})
                       : unbound.push_back(target_of(part, key));
    }
  }
  for (const std::string& target : unbound) {
    const auto* const spare = std::ranges::find_if(spare_keys, is_free);
    if (spare != spare_keys.end()) bindings_.push_back({*spare, target});
  }
  for (const Part& part : state.parts) {
    const auto* const pair = std::ranges::find_if(
        turning_keys, [&](auto keys) { return is_free(keys.first) && is_free(keys.second); });
    if (part.kind == "encoder" && pair != turning_keys.end())
      bindings_.insert(bindings_.end(), {{pair->first, part.name, -1}, {pair->second, part.name, 1}});
  }
}

std::string PartsView::keys_of(const std::string& target) const {
  std::string names;
  for (const Binding& binding : bindings_) {
    if (binding.target == target)
      names += fmt::format("{}{}", names.empty() ? "" : "   ", SDL_GetKeyName(binding.key));
  }
  return names;
}

bool PartsView::handle(const SDL_KeyboardEvent& event, const LiveLink& link) {
  const auto binding = std::ranges::find(bindings_, event.keysym.sym, &Binding::key);
  if (binding == bindings_.end()) return false;
  if (event.type == SDL_KEYUP) {
    if (held_by_keys_.erase(binding->target) > 0) link.send("release " + binding->target);
  } else if ((event.keysym.mod & KMOD_CTRL) != 0) {
    return false;
  } else if (binding->detents != 0) {
    link.send(fmt::format("turn {} {}", binding->target, binding->detents));
  } else if (held_by_keys_.insert(binding->target).second) {
    link.send("hold " + binding->target);
  }
  return true;
}

void PartsView::draw_key(const LiveLink& link, const Part& part, std::size_t index, ImVec2 corner,
                         ImVec2 size) {
  const std::string target = target_of(part, index);
  ImGui::SetCursorScreenPos(corner);
  ImGui::PushID(static_cast<int>(index));
  ImGui::InvisibleButton("key", size);
  ImGui::PopID();
  if (ImGui::IsItemActivated()) link.send("hold " + target);
  if (ImGui::IsItemDeactivated()) link.send("release " + target);
  const bool closed = (part.closed >> index % 64 & 1) != 0;
  const ImU32 colour = closed ? colours::accent : ImGui::IsItemHovered() ? cap_under_pointer : cap;
  const ImVec2 centre{corner.x + size.x / 2, corner.y + size.y / 2};
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  if (part.keys.empty()) {
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, colours::well, em() / 3);
    canvas.AddCircleFilled(centre, size.y * (closed ? 0.33F : 0.36F), colour, 32);
    return;
  }
  canvas.AddRectFilled({corner.x + 2, corner.y + 2}, {corner.x + size.x - 2, corner.y + size.y - 2}, colour,
                       em() / 4);
  centre_text(part.keys[index], centre, closed ? colours::well : colours::text);
  if (ImGui::IsItemHovered() && !keys_of(target).empty())
    ImGui::SetTooltip("Key: %s", keys_of(target).c_str());
}

void PartsView::draw_encoder(const LiveLink& link, const Part& part, ImVec2 corner, ImVec2 size) {
  constexpr int detents_a_turn = 20;
  ImGui::SetCursorScreenPos(corner);
  ImGui::InvisibleButton("knob", size);
  const ImVec2 centre{corner.x + size.x / 2, corner.y + size.y / 2};
  const int side = ImGui::GetMousePos().x < centre.x ? -1 : 1;
  int detents = ImGui::IsItemActivated() ? side : 0;
  if (ImGui::IsItemHovered()) {
    wheel_ += ImGui::GetIO().MouseWheel;
    detents += static_cast<int>(wheel_);
    wheel_ -= std::trunc(wheel_);
  }
  if (detents != 0) link.send(fmt::format("turn {} {}", part.name, detents));

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const auto around = [&](double detent, float radius) {
    const auto angle = static_cast<float>(2 * std::numbers::pi * detent / detents_a_turn);
    return ImVec2(centre.x + radius * size.y * std::sin(angle), centre.y - radius * size.y * std::cos(angle));
  };
  canvas.AddCircleFilled(centre, size.y / 2, colours::well, 40);
  canvas.AddCircleFilled(centre, size.y * 0.42F, ImGui::IsItemHovered() ? cap_under_pointer : cap, 40);
  canvas.AddLine(around(part.detents, 0.16F), around(part.detents, 0.38F), colours::text, em() / 6);
  for (const int way : {-1, 1}) {
    const auto at = [&](float x, float y) {
      return ImVec2(centre.x + static_cast<float>(way) * x * em(), centre.y + y * em());
    };
    canvas.AddTriangleFilled(at(2.9F, 0), at(2.2F, 0.5F * static_cast<float>(way)),
                             at(2.2F, -0.5F * static_cast<float>(way)),
                             ImGui::IsItemHovered() && way == side ? colours::accent : colours::faint);
  }
}

void PartsView::draw_part(const LiveLink& link, const Part& part, ImVec2 corner, ImVec2 size) {
  if (part.kind == "encoder") {
    draw_encoder(link, part, corner, size);
  } else if (part.kind == "button") {
    draw_key(link, part, 0, corner, size);
  } else if (!part.quantities.empty()) {
    draw_sliders(link, part, corner, size);
  } else if (part.keys.empty()) {
    draw_passive(part, corner, size);
  }
  const ImVec2 key_room = key_size(part);
  for (std::size_t key = 0; key < part.keys.size(); ++key) {
    const ImVec2 place = place_of(part, key);
    draw_key(link, part, key, {corner.x + place.x * key_room.x, corner.y + place.y * key_room.y}, key_room);
  }
}

float PartsView::height(const LiveState& state) {
  float tallest = 0;
  for (const Part& part : state.parts) tallest = std::max(tallest, size_of(part).y);
  return state.parts.empty() ? 0 : std::floor(tallest + 4.2F * em());
}

void PartsView::draw(const LiveLink& link, ImVec2 size) {
  const LiveState& state = link.state();
  bind(state);
  const auto room_for = [&](const Part& part) {
    return em() * 1.5F + std::max({size_of(part).x, ImGui::CalcTextSize(part.name.c_str()).x,
                                   ImGui::CalcTextSize(keys_of(part.name).c_str()).x});
  };
  float width = 0;
  for (const Part& part : state.parts) width += room_for(part);
  ImGui::SetNextWindowContentSize({width, 0});
  ImGui::PushStyleColor(ImGuiCol_ChildBg, colours::bench);
  ImGui::PushStyleVar(ImGuiStyleVar_ChildRounding, ImGui::GetStyle().FrameRounding);
  ImGui::BeginChild("parts", size, false,
                    ImGuiWindowFlags_HorizontalScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleVar();
  ImGui::PopStyleColor();
  ImGui::BeginDisabled(!state.can_work || state.has_ended);
  ImVec2 corner = ImGui::GetCursorScreenPos();
  corner.x += std::max(0.0F, size.x - width) / 2;
  const float caption = corner.y + size.y - 2.5F * em();
  for (const Part& part : state.parts) {
    const ImVec2 own = size_of(part);
    const float middle = corner.x + room_for(part) / 2;
    ImGui::PushID(&part);
    draw_part(link, part, {std::floor(middle - own.x / 2), std::floor((corner.y + caption - own.y) / 2)},
              own);
    ImGui::PopID();
    centre_text(part.name, {middle, caption}, colours::text);
    if (state.can_work) centre_text(keys_of(part.name), {middle, caption + 1.15F * em()}, colours::faint);
    corner.x += room_for(part);
  }
  ImGui::EndDisabled();
  ImGui::EndChild();
}

}  // namespace lcdsim
