#include "gui/shortcuts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "gui/views/style.hpp"

namespace lcdsim {
namespace {

struct Shortcut {
  Action action;
  SDL_Keycode key;
  std::string_view meaning;
  int modifiers = 0;
};

constexpr auto shortcuts = std::to_array<Shortcut>({
    {Action::play_or_pause, SDLK_SPACE, "Play or pause"},
    {Action::next_cycle, SDLK_RIGHT, "Next bus cycle"},
    {Action::previous_cycle, SDLK_LEFT, "Previous bus cycle"},
    {Action::next_finding, SDLK_n, "Next finding"},
    {Action::previous_finding, SDLK_p, "Previous finding"},
    {Action::go_to_start, SDLK_HOME, "Go to the start"},
    {Action::go_to_end, SDLK_END, "Go to the end, and follow a live stream"},
    {Action::faster, SDLK_PAGEUP, "Ten times faster"},
    {Action::slower, SDLK_PAGEDOWN, "Ten times slower"},
    {Action::zoom_in, SDLK_UP, "Zoom the waveform in (or the wheel)"},
    {Action::zoom_out, SDLK_DOWN, "Zoom it out"},
    {Action::zoom_to_fit, SDLK_0, "Fit the whole trace in it"},
    {Action::set_cursor_a, SDLK_a, "Set cursor A (or right-click)"},
    {Action::set_cursor_b, SDLK_b, "Set cursor B"},
    {Action::clear_cursors, SDLK_DELETE, "Remove the cursors"},
    {Action::plain_dots, SDLK_d, "Plain dots, or the display as it looks"},
    {Action::whole_module, SDLK_m, "Whole module or the display alone"},
    {Action::panel_only, SDLK_f, "Fill the window with the panel; Esc leaves"},
    {Action::show_fixed, SDLK_x, "Show or hide the picture after the fix"},
    {Action::straight_view, SDLK_v, "Look straight at it; a drag tilts it"},
    {Action::search, SDLK_SLASH, "Search the instructions"},
    {Action::show_findings, SDLK_1, "Findings"},
    {Action::show_instructions, SDLK_2, "Instructions"},
    {Action::show_margins, SDLK_3, "Margins"},
    {Action::show_chips, SDLK_4, "Chips"},
    {Action::show_pins, SDLK_5, "Pins"},
    {Action::save_panel, SDLK_s, "Save a picture of the module"},
    {Action::save_window, SDLK_s, "Save a picture of the window", KMOD_SHIFT},
    {Action::save_report, SDLK_h, "Save the report as an HTML page"},
    {Action::copy_diagnosis, SDLK_c, "Copy the diagnosis as text"},
    {Action::export_instructions, SDLK_e, "Save the instructions as text"},
    {Action::save_scenario, SDLK_t, "Save what was pressed as a scenario"},
    {Action::reset_program, SDLK_F5, "Reset the microcontroller"},
    {Action::open, SDLK_o, "Open a trace, a program or settings"},
    {Action::reload, SDLK_r, "Read or run the file again"},
    {Action::gallery, SDLK_g, "Gallery of the modules"},
    {Action::help, SDLK_F1, "These shortcuts"},
    {Action::quit, SDLK_q, "Quit", KMOD_CTRL},
});

std::string key_name(const Shortcut& shortcut) {
  const char* prefix = shortcut.modifiers == KMOD_SHIFT  ? "Shift+"
                       : shortcut.modifiers == KMOD_CTRL ? "Ctrl+"
                                                         : "";
  return fmt::format("{}{}", prefix, SDL_GetKeyName(shortcut.key));
}

}  // namespace

// A shortcut with no modifier takes any, so that Ctrl+O and Ctrl+S work too.
Action action_for(const SDL_Keysym& key) {
  Action action = Action::none;
  for (const Shortcut& shortcut : shortcuts) {
    if (shortcut.key == key.sym && (shortcut.modifiers == 0 || (shortcut.modifiers & key.mod) != 0))
      action = shortcut.action;
  }
  return action;
}

std::string hint_for(Action action) {
  const Shortcut& shortcut = *std::ranges::find(shortcuts, action, &Shortcut::action);
  return fmt::format("{} ({})", shortcut.meaning, key_name(shortcut));
}

void draw_shortcut_table() {
  const int columns = ImGui::GetIO().DisplaySize.x < 60 * em() ? 1 : 2;
  const std::size_t rows = (shortcuts.size() + columns - 1) / columns;
  if (!ImGui::BeginTable("shortcuts", 2 * columns, ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_RowBg))
    return;
  for (std::size_t place = 0; place < shortcuts.size(); ++place) {
    const Shortcut& shortcut = shortcuts[place / columns + place % columns * rows];
    ImGui::TableNextColumn();
    show_text(key_name(shortcut), colours::accent);
    ImGui::TableNextColumn();
    show_text(fmt::format("{}    ", shortcut.meaning));
  }
  ImGui::EndTable();
  show_text("Where a key works one of a running program's parts, hold Ctrl for its shortcut.",
            colours::faint);
}

}  // namespace lcdsim
