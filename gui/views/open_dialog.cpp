#include "gui/views/open_dialog.hpp"

#include <fmt/format.h>

#include "gui/views/style.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* title = "Open a trace";

void assign(std::span<char> field, const std::string& text) {
  field[text.copy(field.data(), field.size() - 1)] = '\0';
}

std::vector<std::string> list_in(const char* field) {
  const auto pieces = split(trim(field), ',');
  return {pieces.begin(), pieces.end()};
}

}  // namespace

void OpenDialog::show(const ViewOptions& options) {
  shown_ = true;
  options_ = options;
  std::error_code ignored;
  const bool has_file = !options.input.empty() && options.input != "-";
  enter(has_file ? fs::absolute(options.input, ignored).parent_path() : fs::current_path(ignored));
  if (has_file) assign(path_, fs::absolute(options.input, ignored));
  assign(pins_, fmt::format("{}", fmt::join(options.wiring.pins, ",")));
  assign(ties_, fmt::format("{}", fmt::join(options.wiring.ties, ",")));
}

void OpenDialog::enter(const fs::path& folder) {
  folder_ = folder.lexically_normal();
  entries_ = {"../"};
  std::error_code error;
  for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    std::error_code ignored;
    const std::string name = entry->path().filename();
    if (!name.starts_with('.')) entries_.push_back(entry->is_directory(ignored) ? name + '/' : name);
  }
  std::ranges::sort(entries_, {},
                    [](const std::string& name) { return std::pair(!name.ends_with('/'), name); });
  assign(path_, folder_ / "");
}

bool OpenDialog::draw_files() {
  bool chosen = false;
  ImGui::BeginChild("files", {0, -5 * ImGui::GetFrameHeightWithSpacing()}, true);
  for (const std::string& name : entries_) {
    const std::string path = (folder_ / name).lexically_normal();
    ImGui::PushID(&name);
    if (ImGui::Selectable("##entry", path == path_.data(),
                          ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups)) {
      assign(path_, path);
      chosen = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    }
    ImGui::PopID();
    ImGui::SameLine(0, 0);
    show_text(printable(name), name.ends_with('/') ? colours::accent : colours::text);
  }
  ImGui::EndChild();
  return chosen;
}

void OpenDialog::draw_options() {
  constexpr const char* unnamed = "as the file says";
  if (ImGui::BeginCombo("Module", options_.module.empty() ? unnamed : options_.module.c_str())) {
    if (ImGui::Selectable(unnamed)) options_.module.clear();
    for (const ModuleSpec& spec : all_modules()) {
      if (ImGui::Selectable(fmt::format("{}: {}", spec.id, spec.summary).c_str()) &&
          options_.module != spec.id) {
        options_.module = spec.id;
        options_.settings.clear();
      }
    }
    ImGui::EndCombo();
  }
  if (ImGui::BeginCombo("Start", options_.start ? to_string(*options_.start).data() : unnamed)) {
    if (ImGui::Selectable(unnamed)) options_.start.reset();
    for (const Start start : {Start::power_on, Start::idle, Start::running}) {
      if (ImGui::Selectable(to_string(start).data())) options_.start = start;
    }
    ImGui::EndCombo();
  }
  ImGui::InputTextWithHint("Pins", "matched by name, or RS=Channel 0,E=Channel 1", pins_.data(),
                           pins_.size());
  ImGui::InputTextWithHint("Ties", "such as FS=0", ties_.data(), ties_.size());
}

ViewOptions OpenDialog::chosen_options() const {
  ViewOptions options = options_;
  options.input = folder_ / path_.data();
  options.at.reset();
  options.wiring.pins = list_in(pins_.data());
  options.wiring.ties = list_in(ties_.data());
  return options;
}

std::optional<ViewOptions> OpenDialog::draw() {
  if (!shown_) return std::nullopt;
  if (!ImGui::IsPopupOpen(title)) ImGui::OpenPopup(title);
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(48 * em(), screen.x), std::min(38 * em(), screen.y)});
  if (!ImGui::BeginPopupModal(title, &shown_, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove))
    return std::nullopt;

  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-1);
  bool chosen = ImGui::InputText("##path", path_.data(), path_.size(),
                                 ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  chosen |= draw_files();
  draw_options();
  chosen |= ImGui::Button("Open");
  ImGui::SameLine();
  if (ImGui::Button("Cancel")) shown_ = false;

  std::error_code ignored;
  if (chosen && fs::is_directory(folder_ / path_.data(), ignored)) {
    enter(folder_ / path_.data());
    chosen = false;
  }
  if (chosen) shown_ = false;
  if (!shown_) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
  return chosen ? std::optional(chosen_options()) : std::nullopt;
}

}  // namespace lcdsim
