#include "reports/screen_checks.hpp"

#include <filesystem>

#include "reports/terminal.hpp"
#include "sim/text.hpp"

namespace lcdsim {

std::string file_of_step(const std::string& scenario, const ScenarioStep& step) {
  return (std::filesystem::path(scenario).parent_path() / step.subject).lexically_normal();
}

Artifacts ScreenChecks::artifacts_of(const ScenarioStep& step) const {
  return {config_.artifacts, fmt::format("{}-{}", path_for(config_.scenario, "{}"), step.line), guard_};
}

Output ScreenChecks::output_at(const std::string& path, const Module& module) const {
  return {path, reference_kind(path, &module), config_.scenario};
}

Output ScreenChecks::difference_for(const std::string& path) const {
  return {config_.may_write ? path + ".diff.png" : "", FileKind::png(), config_.scenario};
}

ScreenChecks::Picture ScreenChecks::load_picture(const std::string& path, const Module& module) const {
  std::error_code error;
  if (!std::filesystem::exists(path, error)) {
    if (!config_.update) refuse("{} does not exist; --update makes it", printable(path));
    at_place(printable(path), [&] { return encode_reference(module, path, {}); });
    return {};
  }
  // A file that is no reference at all is refused even with --update, since it may be something else of
  // value.
  Picture picture{Reference::load(path)};
  try {
    at_place(printable(path), [&] { return picture.reference->compare(module, {}); });
  } catch (const InputError&) {
    if (!config_.update) throw;
    picture.reference.reset();
  }
  return picture;
}

void ScreenChecks::prepare(const ScenarioStep& step, const Module& module) {
  if (step.is_expectation()) artifacts_.push_back(artifacts_of(step));
  if (step.verb == Verb::expect_text || step.verb == Verb::expect_no_text) {
    const TextRows rows = module.text();
    if (rows.empty()) refuse("the {} has no characters to read; use 'expect picture'", module.spec().id);
    if (step.row > std::ssize(rows)) refuse("the {} has no row {}", module.spec().id, step.row);
  } else if (step.verb == Verb::expect_picture && !pictures_.contains(path_of(step))) {
    pictures_[path_of(step)] = load_picture(path_of(step), module);
  } else if (step.verb == Verb::save) {
    const std::string extension = extension_of(step.subject);
    if (extension != ".png" && extension != ".pbm" && extension != ".txt")
      refuse("'save' writes a .png of the display, a .pbm of the dots or a .txt of the text");
    if (extension == ".png") check_picture_size(module.spec().glass, config_.scale);
    if (extension == ".txt") encode_reference(module, step.subject, {});
    if (config_.may_write) saved_.insert(path_of(step));
  }
}

std::vector<std::string> ScreenChecks::files_read() const {
  std::vector<std::string> paths;
  for (const auto& [path, picture] : pictures_) {
    if (!config_.update) paths.push_back(path);
  }
  return paths;
}

std::vector<Output> ScreenChecks::files_written(const Module& module) const {
  std::vector<Output> outputs;
  outputs.reserve(saved_.size());
  for (const std::string& path : saved_) outputs.push_back(output_at(path, module));
  for (const auto& [path, picture] : pictures_) {
    if (config_.update) outputs.push_back(output_at(path, module));
  }
  return outputs;
}

void ScreenChecks::remove_earlier_differences() const {
  for (const auto& [path, picture] : pictures_) guard_.remove_earlier(difference_for(path));
  for (const Artifacts& artifacts : artifacts_) artifacts.remove_earlier();
}

bool ScreenChecks::is_met(const ScenarioStep& step, const Module& module) {
  if (step.verb != Verb::expect_picture)
    return shows_text(module, step.subject, step.row) == (step.verb == Verb::expect_text);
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
  if (step.verb != Verb::expect_picture) {
    artifacts_of(step).write(module, {});
    const std::string summary = step.verb == Verb::expect_no_text ? "it appeared"
                                : step.verb == Verb::expect_on    ? "it was off"
                                : step.verb == Verb::expect_off   ? "it was on"
                                : step.row == 0                   ? "no row held it"
                                                : fmt::format("row {} did not hold it", step.row);
    return {.comparison = {false, summary, describe(module)}};
  }
  const std::string path = path_of(step);
  Picture& picture = pictures_.at(path);
  if (config_.update && may_update && !picture.is_settled) {
    guard_.write(output_at(path, module), encode_reference(module, path, {}));
    picture = {Reference::load(guard_.locate(path)), true};
    return {.updated = true};
  }
  if (!picture.reference) return {.comparison = {false, "it was not written", describe(module)}};
  Comparison comparison = picture.reference->compare(module, {});
  if (comparison.matches) return {};
  artifacts_of(step).write(module, comparison);
  if (!module.text().empty()) comparison.drawing += describe(module);
  std::string picture_path;
  try {
    const Output difference = difference_for(path);
    if (config_.may_write) guard_.write(difference, encode_png(comparison.picture.value()));
    picture_path = printable(difference.path);
  } catch (const InputError& error) {
    // References often live in a read-only checkout, and the mismatch matters more than its picture.
    comparison.drawing += fmt::format("{}\n", error.what());
  }
  return {.comparison = comparison, .picture_path = picture_path};
}

void ScreenChecks::save(const ScenarioStep& step, const Module& module) const {
  if (!config_.may_write) return;
  const std::string path = path_of(step);
  guard_.write(output_at(path, module),
               lower_case(path).ends_with(".png")
                   ? encode_png(Renderer(module.spec().glass, config_.scale).render(module, Glass(module)))
                   : encode_reference(module, path, {}));
}

std::string ScreenChecks::describe(const Module& module) const {
  std::string text = "The display showed:\n";
  const TextRows rows = module.text();
  if (rows.empty()) return text + draw_display(module, Terminal{});
  for (const std::u32string& row : rows) text += fmt::format("|{}|\n", printable(to_utf8(row)));
  return text;
}

}  // namespace lcdsim
