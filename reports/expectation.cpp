#include "reports/expectation.hpp"

#include "reports/dots_file.hpp"
#include "reports/dots_picture.hpp"
#include "sim/error.hpp"
#include "sim/look_alikes.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"
#include "traces/io/input.hpp"

namespace lcdsim {
namespace {

bool is_text_path(const std::string& path) { return lower_case(path).ends_with(".txt"); }

TextRows text_of(const Module& module) {
  TextRows rows = module.text();
  if (rows.empty()) refuse("the {} shows no text; compare its dots with a .pbm or .png", module.spec().id);
  return rows;
}

Rect checked_region(const std::optional<Rect>& region, int width, int height, std::string_view unit) {
  const Rect area = region.value_or(Rect{0, 0, width, height});
  if (area.x + area.width > width || area.y + area.height > height) {
    refuse("the region reaches outside the display's {} x {} {}", width, height, unit);
  }
  return area;
}

Rect checked_region(const std::optional<Rect>& region, const TextRows& text) {
  return checked_region(region, static_cast<int>(text[0].size()), static_cast<int>(text.size()),
                        "characters");
}

/// The reference at the display's size; outside `area` it is what is shown.
Dots fit(const Dots& reference, const Dots& shown, Rect area) {
  const int zoom = reference.width / shown.width;
  const bool whole =
      zoom > 0 && reference.width == zoom * shown.width && reference.height == zoom * shown.height;
  if (!whole && (reference.width != area.width || reference.height != area.height)) {
    refuse(
        "the reference is {} x {}, but the display has {} x {} dots. It must hold plain dots, as --dots or "
        "--update writes them, and not a picture of the module",
        reference.width, reference.height, shown.width, shown.height);
  }
  Dots expected = shown;
  for (int y = area.y; y < area.y + area.height; ++y) {
    for (int x = area.x; x < area.x + area.width; ++x) {
      expected.set(x, y,
                   whole ? reference.at(x * zoom + zoom / 2, y * zoom + zoom / 2)
                         : reference.at(x - area.x, y - area.y));
    }
  }
  return expected;
}

std::string draw_difference(const Dots& shown, const Dots& expected, int first_x, int first_y) {
  const int left = std::clamp(first_x - 24, 0, shown.width - std::min(shown.width, 96));
  const int rows = std::min(shown.height, 24);
  const int top = std::clamp(first_y - 4, 0, shown.height - rows);
  std::string drawing = fmt::format("From x = {}, y = {}; '+' should be off, '-' should be on:\n", left, top);
  for (int y = top; y < top + rows; ++y) {
    for (int x = left; x < std::min(shown.width, left + 96); ++x)
      drawing += ".-+#"[2 * shown.at(x, y) + expected.at(x, y)];
    drawing += '\n';
  }
  return drawing;
}

Comparison compare_dots(const Dots& reference, const Dots& shown, const std::optional<Rect>& region) {
  const Dots expected = fit(reference, shown, checked_region(region, shown.width, shown.height, "dots"));
  if (expected == shown) return {};
  const auto first =
      static_cast<int>(std::ranges::mismatch(shown.cells, expected.cells).in1 - shown.cells.begin());
  int count = 0;
  for (std::size_t dot = 0; dot < shown.cells.size(); ++dot) count += shown.cells[dot] ^ expected.cells[dot];
  const auto colour_of = [&](int x, int y) {
    return std::array{both_off, only_expected, only_shown, both_on}[2 * shown.at(x, y) + expected.at(x, y)];
  };
  return {false,
          fmt::format("{} {}, the first at ({}, {})", count, count == 1 ? "dot differs" : "dots differ",
                      first % shown.width, first / shown.width),
          draw_difference(shown, expected, first % shown.width, first / shown.width),
          paint_dots(shown, colour_of), expected};
}

Comparison compare_text(TextRows reference, const Module& module, const std::optional<Rect>& region) {
  const TextRows shown = text_of(module);
  const auto columns = static_cast<int>(shown[0].size());
  const auto rows = static_cast<int>(shown.size());
  const Rect area = checked_region(region, shown);
  for (std::u32string& row : reference) {
    row = spell_for_rom(row, module.spec().character);
    row.erase(row.find_last_not_of(U" \t") + 1);
  }
  const bool has_every_row = std::ssize(reference) == rows;
  while (!reference.empty() && reference.back().empty()) reference.pop_back();
  const auto too_wide = [&](int width) {
    return std::ranges::any_of(reference, [&](const std::u32string& row) { return std::ssize(row) > width; });
  };
  if (std::ssize(reference) > rows || too_wide(columns)) {
    refuse("the reference has more than the display's {} rows of {} characters", rows, columns);
  }
  const bool whole = (has_every_row ? rows : std::ssize(reference)) > area.height || too_wide(area.width);

  TextRows expected = shown;
  Comparison result;
  for (int y = area.y; y < area.y + area.height; ++y) {
    const int row = whole ? y : y - area.y;
    std::u32string line = row < std::ssize(reference) ? reference[row] : U"";
    line.resize(columns, U' ');
    expected[y].replace(area.x, area.width, line, whole ? area.x : 0, area.width);
    if (expected[y] == shown[y]) continue;
    std::string marks;
    for (int x = 0; x < columns; ++x) marks += expected[y][x] == shown[y][x] ? ' ' : '^';
    if (result.matches)
      result.summary =
          fmt::format("the text differs, first in row {}, column {}", y + 1, marks.find('^') + 1);
    result.matches = false;
    result.drawing +=
        fmt::format("row {:2} expected |{}|\n{:>15} |{}|\n{:17}{}\n", y + 1, printable(to_utf8(expected[y])),
                    "shown", to_utf8(shown[y]), "", marks.substr(0, marks.rfind('^') + 1));
  }
  if (result.matches) return result;
  const Dots dots = module.dots();
  result.picture = paint_dots(dots, [&](int x, int y) {
    const int column = x * columns / dots.width;
    const int row = y * rows / dots.height;
    const bool wrong = expected[row][column] != shown[row][column];
    return std::array{both_off, both_on, wrong_cell, only_shown}[2 * wrong + dots.at(x, y)];
  });
  return result;
}

}  // namespace

Reference Reference::load(const std::string& path) {
  Input input = Input::open(path);
  const std::string bytes = input.read_all();
  return at_place(input.name(),
                  [&] { return is_text_path(path) ? from_text(bytes) : Reference(decode_dots(bytes)); });
}

Reference Reference::from_text(std::string_view text) {
  TextRows rows;
  for (const std::string_view line : lines_of(text)) {
    rows.push_back(
        at_place(fmt::format("line {}", rows.size() + 1), [&] { return from_utf8(decode_typed(line)); }));
  }
  return Reference(rows);
}

Comparison Reference::compare(const Module& module, const std::optional<Rect>& region) const {
  if (const auto* dots = std::get_if<Dots>(&content_)) return compare_dots(*dots, module.dots(), region);
  return compare_text(std::get<TextRows>(content_), module, region);
}

bool shows_text(const Module& module, std::string_view text, int row) {
  std::u32string typed;
  while (!text.empty()) {
    const auto [code, length] = decode_first(text);
    typed += length == 0 || code < U' ' ? first_raw_code + static_cast<unsigned char>(text[0]) : code;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  const CharacterRom rom = module.spec().character;
  const std::u32string wanted = spell_for_rom(typed, rom);
  const auto is_same = [&](char32_t shown, char32_t code) {
    const bool is_raw = code >= first_raw_code && code <= first_raw_code + 0xFF;
    return shown == code || (is_raw && shown == rom(static_cast<std::uint8_t>(code)));
  };
  const TextRows rows = module.text();
  return std::ranges::any_of(row == 0 ? rows : TextRows{rows.at(row - 1)}, [&](const std::u32string& shown) {
    return std::search(shown.begin(), shown.end(), wanted.begin(), wanted.end(), is_same) != shown.end();
  });
}

std::string encode_reference(const Module& module, const std::string& path,
                             const std::optional<Rect>& region) {
  if (!is_text_path(path)) return encode_dots(module.dots(), path);
  // Only the region is written, since a whole text with short rows could be taken for the region's.
  const TextRows rows = text_of(module);
  const Rect area = checked_region(region, rows);
  std::string text;
  for (int y = area.y; y < area.y + area.height; ++y) {
    const std::u32string row = rows[y].substr(area.x, area.width);
    text += to_utf8(row.substr(0, row.find_last_not_of(U' ') + 1)) + '\n';
  }
  return text;
}

}  // namespace lcdsim
