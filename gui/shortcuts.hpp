#pragma once

#include <SDL.h>

#include <string>

namespace lcdsim {

/// What a key or a button asks for.
enum class Action {
  none,
  play_or_pause,
  next_cycle,
  previous_cycle,
  next_finding,
  previous_finding,
  go_to_start,
  go_to_end,
  faster,
  slower,
  zoom_in,
  zoom_out,
  zoom_to_fit,
  set_cursor_a,
  set_cursor_b,
  clear_cursors,
  plain_dots,
  whole_module,
  panel_only,
  show_fixed,
  straight_view,
  search,
  show_findings,
  show_instructions,
  show_margins,
  show_chips,
  show_pins,
  save_panel,
  save_window,
  save_report,
  copy_diagnosis,
  export_instructions,
  save_scenario,
  reset_program,
  open,
  reload,
  gallery,
  help,
  quit,
};

Action action_for(const SDL_Keysym& key);
/// "Next bus cycle (Right)"
std::string hint_for(Action action);
void draw_shortcut_table();

}  // namespace lcdsim
