// What App saves and copies.

#include "gui/app.hpp"
#include "gui/model/instructions.hpp"
#include "reports/dots_file.hpp"
#include "reports/formats.hpp"
#include "reports/text_report.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

/// "lcdsim-001", or the first after it that names no file with any of the extensions.
std::string unused_stem(std::initializer_list<const char*> extensions) {
  for (int number = 1;; ++number) {
    std::string stem = fmt::format("lcdsim-{:03}", number);
    std::error_code ignored;
    if (std::ranges::none_of(extensions,
                             [&](const char* end) { return std::filesystem::exists(stem + end, ignored); }))
      return stem;
  }
}

std::string saved_notice(const std::string& path) {
  std::error_code ignored;
  return "Saved " + printable(std::filesystem::absolute(path, ignored).string());
}

}  // namespace

void App::save_report() {
  if (shown() == nullptr) return;
  const std::string path = unused_stem({".html"}) + ".html";
  Report report = document_->whole_report();
  // The page has its remarks far down, and its verdict must not pass for the run's.
  if (document_->link() != nullptr) report.source.name += " (pins only; --html gives the whole report)";
  OutputGuard().write({path, FileKind::html_report()}, to_html(report));
  workbench_.notice = saved_notice(path);
}

void App::copy_diagnosis() {
  if (shown() == nullptr && !shows_raw()) return;
  std::string text;
  if (shows_raw()) {
    text = raw_.diagnosis();
  } else {
    const Report report = document_->whole_report();
    text = (report.error.empty() ? "" : report.error + '\n') + to_text(report, {}, Detail::usual);
  }
  if (SDL_SetClipboardText(text.c_str()) != 0) refuse("cannot copy to the clipboard: {}", SDL_GetError());
  workbench_.notice = "Copied the diagnosis.";
}

void App::export_instructions() {
  if (shown() == nullptr) return;
  const std::string path = unused_stem({".txt"}) + ".txt";
  // The name is new, so there is no earlier list to replace.
  OutputFile file =
      OutputGuard().open({path, {"a list of instructions", [](std::string_view) { return false; }}});
  write_instructions(document_->timeline(), file);
  file.commit();
  workbench_.notice = missing_instructions(document_->timeline()) + saved_notice(path);
}

void App::save(const Image& image) try {
  const std::string path = unused_stem({".png"}) + ".png";
  OutputGuard().write({path, FileKind::png()}, encode_png(image));
  workbench_.notice = saved_notice(path);
} catch (const InputError& error) {
  error_ = error.what();
}

void App::save_scenario() {
  if (!has_presses()) return;
  const std::string stem = unused_stem({".scenario", ".pbm"});
  const Module& module = document_->module();
  const OutputGuard guard;
  if (module.text().empty())
    guard.write({stem + ".pbm", FileKind::dots(".pbm")}, encode_dots(module.dots(), stem + ".pbm"));
  guard.write({stem + ".scenario", FileKind::scenario()},
              document_->link()->state().scenario(module, stem + ".pbm"));
  workbench_.notice = saved_notice(stem + ".scenario");
}

}  // namespace lcdsim
