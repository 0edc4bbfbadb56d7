#include "gui/views/open_dialog.hpp"

#include <fmt/format.h>

#include "gui/views/style.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* title = "Open a trace or a program";

void assign(std::span<char> field, const std::string& text) {
  field[text.copy(field.data(), field.size() - 1)] = '\0';
}

}  // namespace

void OpenDialog::show(const Request& request, const Document* document) {
  shown_ = true;
  request_ = request;
  ViewOptions& options = request_.options;
  std::error_code ignored;
  const bool has_file = !options.input.empty() && options.input != "-";
  enter(has_file ? fs::absolute(options.input, ignored).parent_path() : fs::current_path(ignored));
  if (has_file) assign(path_, fs::absolute(options.input, ignored));
  options.input = chosen_path();
  assign(pins_, fmt::format("{}", fmt::join(options.wiring.pins, ",")));
  assign(ties_, fmt::format("{}", fmt::join(options.wiring.ties, ",")));
  assign(settings_, fmt::format("{}", fmt::join(options.settings, ",")));
  assign(parts_, fmt::format("{}", fmt::join(request.parts, ",")));
  found_module_ = document != nullptr && has_file ? document->module().spec().id : "";
  was_worked_out_ = !found_module_.empty() && document->setup().module_is_detected;
  read_signals(has_file ? document : nullptr);
}

// A report that is shared should not show the folders above the current one.
std::string OpenDialog::chosen_path() const {
  std::error_code ignored;
  const fs::path whole = (folder_ / path_.data()).lexically_normal();
  const std::string near = whole.lexically_relative(fs::current_path(ignored));
  return near.empty() || near.starts_with('.') || near.starts_with('-') ? whole.string() : near;
}

void OpenDialog::read_signals(const Document* document) try {
  wiring_.reset();
  wiring_changed_ = false;
  const ViewOptions& options = request_.options;
  std::error_code ignored;
  if (request_.is_program() || !fs::is_regular_file(options.input, ignored)) return;
  const auto trace = open_source(Input::open(options.input));
  if (found_module_.empty()) found_module_ = trace->info().hints.module;
  SetupOptions setup = options;
  setup.settings = split_list(settings_.data());
  if (setup.module.empty() && trace->info().hints.module.empty()) setup.module = found_module_;
  if (trace->signals() == nullptr) return;
  const auto spec = document != nullptr ? document->module().spec().shared_from_this()
                                        : resolve(setup, trace->info().hints).spec;
  wiring_.emplace(*trace->signals(), spec->pinout, options.wiring,
                  document != nullptr ? document->setup().connections : std::vector<Connection>{});
} catch (const InputError&) {
  // Opening the file will say what is wrong with it.
}

// The module and the pins stay, since the next file is often another capture from the same bench.
void OpenDialog::follow_path() {
  const std::string path = chosen_path();
  if (path == request_.options.input) return;
  request_.options.input = path;
  found_module_.clear();
  was_worked_out_ = false;
  const SettingsOrigin settings = request_.is_program() ? settings_beside(path) : SettingsOrigin{};
  std::error_code ignored;
  if (!settings.path.empty() && fs::exists(path, ignored)) {
    try {
      return show(Request::from_settings(settings, path), nullptr);
    } catch (const InputError&) {
      request_.settings = settings;
    }
  }
  read_signals(nullptr);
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
  ImGui::BeginChild("files", {ImGui::GetContentRegionAvail().x * 0.36F, -ImGui::GetFrameHeightWithSpacing()},
                    true);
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

void OpenDialog::draw_module() {
  ViewOptions& options = request_.options;
  const std::string unnamed = request_.is_program()   ? "choose one"
                              : found_module_.empty() ? "automatic"
                                                      : fmt::format("automatic: {}", found_module_);
  if (!ImGui::BeginCombo("Module", (options.module.empty() ? unnamed : options.module).c_str(),
                         ImGuiComboFlags_HeightLarge))
    return;
  const std::string before = options.module;
  if (ImGui::Selectable(unnamed.c_str())) options.module.clear();
  for (const ModuleSpec& spec : all_modules()) {
    if (ImGui::Selectable(fmt::format("{}: {}", spec.id, spec.summary).c_str(), spec.id == before))
      options.module = spec.id;
  }
  ImGui::EndCombo();
  if (options.module == before) return;
  settings_[0] = '\0';
  read_signals(nullptr);
}

void OpenDialog::draw_options() {
  constexpr const char* unnamed = "automatic";
  ViewOptions& options = request_.options;
  ImGui::BeginChild("options", {0, -ImGui::GetFrameHeightWithSpacing()});
  ImGui::PushItemWidth(-5 * em());
  draw_module();
  if (ImGui::BeginCombo("Start", options.start ? to_string(*options.start).data() : unnamed)) {
    if (ImGui::Selectable(unnamed)) options.start.reset();
    for (const Start start : {Start::power_on, Start::idle, Start::running}) {
      if (ImGui::Selectable(to_string(start).data())) options.start = start;
    }
    ImGui::EndCombo();
  }
  ImGui::InputTextWithHint("Settings", "such as vdd=3.3V or backpack=pcf8574", settings_.data(),
                           settings_.size());
  if (ImGui::IsItemDeactivatedAfterEdit()) read_signals(nullptr);
  if (request_.is_program()) {
    ImGui::InputTextWithHint("Pins", "such as RS=8,E=9,DB4=4,DB5=5,DB6=6,DB7=7", pins_.data(), pins_.size());
    ImGui::InputTextWithHint("Parts", "such as ok=button:4,knob=encoder:2+3", parts_.data(), parts_.size());
  }
  if (!wiring_) ImGui::InputTextWithHint("Ties", "such as FS=0", ties_.data(), ties_.size());
  ImGui::PopItemWidth();
  if (request_.is_program() && !request_.settings.path.empty())
    show_wrapped("Other options come from " + printable(request_.settings.path), colours::faint);
  if (wiring_) {
    ImGui::Separator();
    wiring_changed_ |= edit_wiring(*wiring_);
  } else if (!request_.is_program() && options.module.empty()) {
    show_wrapped("Choose a recording's module to assign its pins by hand.", colours::faint);
  }
  ImGui::EndChild();
}

Request OpenDialog::chosen_request() const {
  Request request = request_;
  ViewOptions& options = request.options;
  options.at.reset();
  options.settings = split_list(settings_.data());
  options.wiring.ties = split_list(ties_.data());
  if (request.is_program()) {
    options.wiring.pins = split_list(pins_.data());
    request.parts = split_list(parts_.data());
  } else if (wiring_ && (wiring_changed_ || !options.wiring.pins.empty())) {
    if (options.module.empty() && was_worked_out_) options.module = found_module_;
    wiring_->write_to(options.wiring);
  } else {
    options.wiring.pins.clear();
  }
  return request;
}

std::optional<Request> OpenDialog::draw_in_place() {
  draw_options();
  return ImGui::Button("Try again") ? std::optional(chosen_request()) : std::nullopt;
}

std::optional<Request> OpenDialog::draw() {
  if (!shown_) return std::nullopt;
  if (!ImGui::IsPopupOpen(title)) ImGui::OpenPopup(title);
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(68 * em(), screen.x), std::min(36 * em(), screen.y)});
  if (!ImGui::BeginPopupModal(title, &shown_, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove))
    return std::nullopt;

  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-1);
  bool chosen = ImGui::InputText("##path", path_.data(), path_.size(),
                                 ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  chosen |= draw_files();
  follow_path();
  ImGui::SameLine();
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
  return chosen ? std::optional(chosen_request()) : std::nullopt;
}

}  // namespace lcdsim
