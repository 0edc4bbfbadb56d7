// The calls of the C API that look at a module.

#include "hosts/c_api/handle.hpp"
#include "reports/dots_file.hpp"
#include "sim/text.hpp"

using namespace lcdsim;
#include "reports/expectation.hpp"
#include "reports/text_report.hpp"

namespace {

static_assert(LCDSIM_NOTE == static_cast<int>(Severity::note) &&
              LCDSIM_ERROR == static_cast<int>(Severity::error));

template <class Body>
const char* check(lcdsim_module* lcd, Body body) {
  const char* result =
      guarded(lcd, static_cast<const char*>(nullptr), [&] { return (lcd->text = body()).c_str(); });
  return result != nullptr ? result : lcdsim_last_error();
}

std::string describe(const Comparison& comparison) {
  return comparison.matches ? "" : comparison.summary + '\n' + comparison.drawing;
}

/// The result points into `message`.
lcdsim_finding to_c(const Finding& finding, const std::string& message, const Policy& policy) {
  // Rule names are string literals, and so end with a zero.
  return {to_string(finding.rule).data(),
          static_cast<lcdsim_severity>(finding.severity),
          finding.count,
          finding.first.time_since_epoch().count(),
          message.c_str(),
          policy.waives(finding.rule) ? 1 : 0};
}

}  // namespace

int lcdsim_width(const lcdsim_module* lcd) {
  return guarded(lcd, -1, [&] { return lcd->live.spec().glass.width; });
}

int lcdsim_height(const lcdsim_module* lcd) {
  return guarded(lcd, -1, [&] { return lcd->live.spec().glass.height; });
}

lcdsim_status lcdsim_dots(lcdsim_module* lcd, uint8_t* dots, size_t size) {
  return attempt(lcd, [&] {
    const Dots shown = lcd->live.module().dots();
    if (dots == nullptr || size < shown.cells.size())
      refuse("the dots need a buffer of {} bytes", shown.cells.size());
    std::ranges::copy(shown.cells, dots);
  });
}

int lcdsim_text_rows(lcdsim_module* lcd) {
  return guarded(lcd, -1, [&] { return static_cast<int>(lcd->live.module().text().size()); });
}

const char* lcdsim_text(lcdsim_module* lcd, int row) {
  return guarded(lcd, static_cast<const char*>(nullptr), [&] {
    const TextRows rows = lcd->live.module().text();
    if (row < 0 || row >= std::ssize(rows))
      refuse("the {} has no row {} of text; it has {}", lcd->live.spec().id, row, rows.size());
    return (lcd->text = to_utf8(rows[row])).c_str();
  });
}

int lcdsim_ram(lcdsim_module* lcd, int chip, int memory, uint8_t* bytes, size_t size) {
  return guarded(lcd, -1, [&] {
    const std::vector<Inspection> chips = lcd->live.module().inspect();
    if (chip < 1 || chip > std::ssize(chips) || memory < 0 ||
        memory >= std::ssize(chips[chip - 1].memories)) {
      refuse("the {} has no memory {} on chip {}; chips count from 1, memories from 0", lcd->live.spec().id,
             memory, chip);
    }
    if (bytes == nullptr && size > 0) refuse("the buffer is NULL");
    const auto contents = chips[chip - 1].memories[memory].bytes;
    std::ranges::copy(contents.first(std::min(size, contents.size())), bytes);
    return static_cast<int>(contents.size());
  });
}

lcdsim_status lcdsim_save_dots(lcdsim_module* lcd, const char* path) {
  return attempt(lcd, [&] {
    const std::string name = required(path, "path");
    OutputGuard().write({name, FileKind::dots(name)}, encode_dots(lcd->live.module().dots(), name));
  });
}

lcdsim_status lcdsim_save_png(lcdsim_module* lcd, const char* path, int scale) {
  return attempt(lcd, [&] {
    if (scale < 1 || scale > largest_scale)
      refuse("the scale must be from 1 to {}, not {}", largest_scale, scale);
    OutputGuard().write({required(path, "path"), FileKind::png()},
                        encode_png(render_settled(lcd->live.module(), scale)));
  });
}

int lcdsim_finding_count(lcdsim_module* lcd) {
  return guarded(lcd, -1, [&] {
    const std::vector<Finding> findings = lcd->live.findings(Ending::complete);
    lcd->findings.clear();
    lcd->messages.assign(findings.size(), "");
    for (const Finding& finding : findings) {
      std::string& message = lcd->messages[lcd->findings.size()];
      message = finding.message(lcd->live.spec().vocabulary);
      lcd->findings.push_back(to_c(finding, message, lcd->policy));
    }
    return static_cast<int>(findings.size());
  });
}

const lcdsim_finding* lcdsim_finding_at(lcdsim_module* lcd, int index) {
  return guarded(lcd, static_cast<const lcdsim_finding*>(nullptr), [&] {
    if (index < 0 || index >= std::ssize(lcd->findings))
      refuse("there is no finding {}; lcdsim_finding_count gave {}", index, lcd->findings.size());
    return &lcd->findings[index];
  });
}

lcdsim_status lcdsim_on_finding(lcdsim_module* lcd, lcdsim_finding_callback callback, void* context) {
  return attempt(lcd, [&] {
    lcd->live.on_finding([lcd, callback, context](const Finding& finding) {
      if (callback == nullptr) return;
      const std::string message = finding.message(lcd->live.spec().vocabulary);
      const lcdsim_finding found = to_c(finding, message, lcd->policy);
      callback(&found, context);
    });
  });
}

lcdsim_status lcdsim_waive(lcdsim_module* lcd, const char* rule) {
  return attempt(lcd, [&] { lcd->policy.waived.push_back(parse_rule(required(rule, "rule's name"))); });
}

const char* lcdsim_check_findings(lcdsim_module* lcd, int least_severity) {
  return check(lcd, [&] {
    std::string text;
    for (const Finding& finding : lcd->live.findings(Ending::complete)) {
      if (static_cast<int>(finding.severity) < least_severity || lcd->policy.waives(finding.rule)) continue;
      text += finding_text(finding, lcd->live.spec().id, lcd->live.spec().vocabulary, Terminal{});
    }
    return text;
  });
}

const char* lcdsim_check_text(lcdsim_module* lcd, const char* rows) {
  return check(lcd, [&] {
    return describe(Reference::from_text(required(rows, "text")).compare(lcd->live.module(), {}));
  });
}

const char* lcdsim_check_file(lcdsim_module* lcd, const char* path) {
  return check(
      lcd, [&] { return describe(Reference::load(required(path, "path")).compare(lcd->live.module(), {})); });
}
