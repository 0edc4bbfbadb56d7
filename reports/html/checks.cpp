// Expectations and a scenario's steps, with their pictures.

#include "reports/dots_picture.hpp"
#include "reports/html/parts.hpp"
#include "reports/markup.hpp"
#include "sim/text.hpp"

namespace lcdsim::html {
namespace {

std::string captioned(const Image& image, std::string_view caption) {
  return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>", picture(image, caption), caption);
}

std::string dots_figure(const Dots& dots, std::string_view caption) {
  const auto colour_of = [&](int x, int y) { return dots.at(x, y) ? Pixel{30, 30, 30} : both_off; };
  // The browser enlarges it.
  return captioned(paint_dots(dots, colour_of, 1), caption);
}

std::string legend(std::initializer_list<std::pair<Pixel, std::string_view>> entries) {
  std::string markup;
  for (const auto& [colour, meaning] : entries) {
    markup += fmt::format(
        R"(<span><svg width="12" height="12"><rect width="12" height="12" fill="#{:02x}{:02x}{:02x}"/></svg>{}</span>)",
        colour.r, colour.g, colour.b, meaning);
  }
  return fmt::format("<p class=\"legend faint\">{}</p>\n", markup);
}

std::string screen_markup(const Screen& screen) {
  std::string rows;
  for (const std::u32string& row : screen.text) rows += escaped(to_utf8(row)) + '\n';
  // A T6963C's text may be blank beside its graphics.
  const bool is_all_text = !screen.text.empty() && screen.text.size() <= 4;
  return is_all_text ? fmt::format("<pre class=\"screen\">{}</pre>\n", rows)
                     : fmt::format("<div class=\"dots\">{}</div>\n", dots_figure(screen.dots, "Shown"));
}

std::string mismatch_markup(const Comparison& comparison, const std::optional<Screen>& shown) {
  std::string markup = fmt::format("<p>{}</p>\n", escaped(comparison.summary));
  if (comparison.picture && !comparison.expected)
    markup += fmt::format("<pre>{}</pre>\n", escaped(comparison.drawing));
  if (!shown) return markup;
  if (!comparison.picture) return markup + screen_markup(*shown);
  markup += fmt::format("<div class=\"dots\">{}{}{}</div>\n",
                        comparison.expected ? dots_figure(*comparison.expected, "Expected") : "",
                        dots_figure(shown->dots, "Actual"), captioned(*comparison.picture, "Difference"));
  return markup +
         (comparison.expected
              ? legend({{only_shown, "on, but should be off"},
                        {only_expected, "off, but should be on"},
                        {both_on, "on in both"}})
              : legend({{wrong_cell, "a wrong character"}, {only_shown, "its dots"}, {both_on, "right"}}));
}

std::string check_card(std::string_view kind, std::string_view word, std::string_view what,
                       std::string_view where, std::string_view detail) {
  return fmt::format(
      "<div class=\"card {}\"><p>{} <code>{}</code> <span class=\"faint\">{}</span></p>\n{}</div>\n", kind,
      badge(kind, word), escaped(what), escaped(where), detail);
}

std::string step_card(const StepResult& step) {
  using enum StepResult::Outcome;
  if (step.outcome == not_reached) return check_card("idle", "not reached", step.statement, step.place, "");
  const std::string where = fmt::format("{}, at {}", step.place, brief(step.at));
  if (step.outcome == failed)
    return check_card("error", "failed", step.statement, where, mismatch_markup(step.comparison, step.shown));
  return check_card("good", step.updated ? "updated" : "passed", step.statement, where,
                    step.shown ? screen_markup(*step.shown) : "");
}

std::string steps_section(std::span<const StepResult> steps) {
  // Of a long scenario, the first steps and those around the last one that was reached.
  constexpr std::ptrdiff_t most_first = 100;
  constexpr std::ptrdiff_t most_around = 10;
  if (steps.empty()) return "";
  const std::ptrdiff_t reached =
      std::ranges::find(steps, StepResult::Outcome::not_reached, &StepResult::outcome) - steps.begin();
  std::string markup = "<h2>Scenario</h2>\n";
  std::ptrdiff_t left_out = 0;
  const auto end_gap = [&] {
    if (left_out > 0)
      markup += fmt::format("<p class=\"faint\">Steps left out here: {}.</p>\n", std::exchange(left_out, 0));
  };
  for (std::ptrdiff_t index = 0; index < std::ssize(steps); ++index) {
    if (index >= most_first && std::abs(index - reached) > most_around) {
      ++left_out;
      continue;
    }
    end_gap();
    markup += step_card(steps[index]);
  }
  end_gap();
  return markup;
}

std::string expectations_section(const Report& report) {
  constexpr int most_pictured = 10;
  if (report.expectations.empty()) return "";
  const Module& module = report.module.value();
  std::string markup = "<h2>Expectations</h2>\n";
  int pictured = 0;
  for (const ExpectationResult& result : report.expectations) {
    if (result.comparison.matches) {
      markup += check_card("good", result.updated ? "updated" : "matches", result.name, "", "");
      continue;
    }
    const bool is_pictured = result.comparison.picture && pictured++ < most_pictured;
    markup += check_card(
        "error", "differs", result.name, "",
        mismatch_markup(result.comparison,
                        is_pictured ? std::optional(Screen{module.dots(), module.text()}) : std::nullopt));
  }
  return markup;
}

}  // namespace

std::string checks_sections(const Report& report) {
  return expectations_section(report) + steps_section(report.steps);
}

}  // namespace lcdsim::html
