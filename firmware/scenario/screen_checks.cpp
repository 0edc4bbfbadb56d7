#include "firmware/scenario/screen_checks.hpp"

#include <filesystem>

#include "replay/reports/terminal.hpp"
#include "sim/text.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {

std::string ScreenChecks::path_of(const ScenarioStep& step) const {
  return (std::filesystem::path(folder_) / step.subject).lexically_normal();
}

ScreenChecks::Picture ScreenChecks::load_picture(const std::string& path, const Module& module) const {
  std::error_code error;
  if (!std::filesystem::exists(path, error)) {
    if (!update_) refuse("{} does not exist; --update makes it", printable(path));
    at_place(printable(path), [&] { return encode_reference(module, path, {}); });
    return {};
  }
  // A file that is no reference at all is refused even with --update, since it may be something else of
  // value.
  Picture picture{Reference::load(path)};
  try {
    at_place(printable(path), [&] { return picture.reference->compare(module, {}); });
  } catch (const InputError&) {
    if (!update_) throw;
    picture.reference.reset();
  }
  return picture;
}

void ScreenChecks::prepare(const ScenarioStep& step, const Module& module) {
  if (step.verb == Verb::expect_text) {
    const TextRows rows = module.text();
    if (rows.empty()) refuse("the {} has no characters to read; use 'expect picture'", module.spec().id);
  } else if (step.verb == Verb::expect_picture && !pictures_.contains(path_of(step))) {
    pictures_[path_of(step)] = load_picture(path_of(step), module);
  } else if (step.verb == Verb::save) {
    const std::string extension = lower_case(std::filesystem::path(step.subject).extension().string());
    if (extension != ".png" && extension != ".pbm" && extension != ".txt")
      refuse("'save' writes a .png of the glass, a .pbm of the dots or a .txt of the text");
    if (extension == ".txt") encode_reference(module, step.subject, {});
    saved_.insert(path_of(step));
  }
}

std::vector<std::string> ScreenChecks::files_read() const {
  std::vector<std::string> paths;
  for (const auto& [path, picture] : pictures_) {
    if (!update_) paths.push_back(path);
  }
  return paths;
}

std::vector<std::string> ScreenChecks::files_written() const {
  std::vector<std::string> paths(saved_.begin(), saved_.end());
  for (const auto& [path, picture] : pictures_) {
    if (update_) paths.push_back(path);
  }
  return paths;
}

bool ScreenChecks::is_met(const ScenarioStep& step, const Module& module) {
  if (step.verb == Verb::expect_text) {
    const std::u32string wanted = from_utf8(step.subject);
    return std::ranges::any_of(module.text(),
                               [&](const std::u32string& row) { return row.find(wanted) != row.npos; });
  }
  Picture& picture = pictures_.at(path_of(step));
  if (!picture.reference) return false;
  // A comparison that fails draws its difference, which is too slow to do every millisecond.
  Dots dots = module.dots();
  if (picture.unlike == dots) return false;
  if (!picture.reference->compare(module, {}).matches) {
    picture.unlike = std::move(dots);
    return false;
  }
  picture.is_settled = true;
  return true;
}

StepResult ScreenChecks::give_up(const ScenarioStep& step, const Module& module, bool may_update) {
  if (step.verb == Verb::expect_text)
    return {.comparison = {false, "no row held it", describe_display(module)}};
  const std::string path = path_of(step);
  Picture& picture = pictures_.at(path);
  if (update_ && may_update && !picture.is_settled) {
    write_file(path, encode_reference(module, path, {}));
    picture = {Reference::load(path), true};
    return {.updated = true};
  }
  if (!picture.reference) return {.comparison = {false, "it was not written", describe_display(module)}};
  StepResult result{.comparison = picture.reference->compare(module, {})};
  if (result.comparison.matches) return result;
  if (!module.text().empty()) result.comparison.drawing += describe_display(module);
  try {
    write_file(path + ".diff.png", encode_png(*result.comparison.picture));
    result.picture_path = printable(path + ".diff.png");
  } catch (const InputError& error) {
    // References often live in a read-only checkout, and the mismatch matters more than its picture.
    result.comparison.drawing += fmt::format("{}\n", error.what());
  }
  result.comparison.picture.reset();
  return result;
}

void ScreenChecks::save(const ScenarioStep& step, const Module& module) const {
  const std::string path = path_of(step);
  write_file(path, lower_case(path).ends_with(".png")
                       ? encode_png(Renderer(module.spec().glass, scale_).render(module, Glass(module)))
                       : encode_reference(module, path, {}));
}

std::string describe_display(const Module& module) {
  std::string text = "The display showed:\n";
  const TextRows rows = module.text();
  if (rows.empty()) return text + draw_display(module, Terminal{});
  for (const std::u32string& row : rows) text += fmt::format("|{}|\n", printable(to_utf8(row)));
  return text;
}

}  // namespace lcdsim
