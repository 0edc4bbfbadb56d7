#include "reports/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

#include "sim/text.hpp"

namespace lcdsim {
namespace {

using Rows = std::vector<std::u32string>;

constexpr int fewest_columns = 20;

/// Leaves out colour codes, and counts a character of several bytes once.
int columns_of(std::string_view word) {
  int count = 0;
  bool in_code = false;
  for (const char c : word) {
    in_code = in_code || c == '\x1B';
    if (!in_code && (c & 0xC0) != 0x80) ++count;
    in_code = in_code && c != 'm';
  }
  return count;
}

std::string framed(const Rows& rows, std::size_t first, std::size_t count) {
  const std::string rule = to_utf8(std::u32string(rows[0].substr(first, count).size(), U'─'));
  std::string text = fmt::format("┌{}┐\n", rule);
  for (const std::u32string& row : rows) text += fmt::format("│{}│\n", to_utf8(row.substr(first, count)));
  return text + fmt::format("└{}┘\n", rule);
}

Rows as_blocks(const Dots& dots) {
  Rows rows((dots.height + 1) / 2);
  for (int y = 0; y < dots.height; y += 2) {
    for (int x = 0; x < dots.width; ++x)
      rows[y / 2] += U" ▀▄█"[dots.at(x, y) + (y + 1 < dots.height && dots.at(x, y + 1) ? 2 : 0)];
  }
  return rows;
}

Rows as_braille(const Dots& dots) {
  constexpr std::array<std::array<char32_t, 4>, 2> bits{{{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}}};
  Rows rows((dots.height + 3) / 4, std::u32string((dots.width + 1) / 2, U'\u2800'));
  for (int y = 0; y < dots.height; ++y) {
    for (int x = 0; x < dots.width; ++x) rows[y / 4][x / 2] |= dots.at(x, y) ? bits[x % 2][y % 4] : 0;
  }
  return rows;
}

Rows as_text(const Module& module) {
  Rows rows = module.text();
  // Fonts have nothing, or something misleading, for the private-use area.
  for (std::u32string& row : rows)
    std::ranges::replace_if(
        row, [](char32_t c) { return c >= 0xE000 && c <= 0xE0FF; }, U'▒');
  return rows;
}

}  // namespace

Terminal Terminal::of(std::FILE* stream) {
  Terminal terminal;
  if (isatty(fileno(stream)) == 0) return terminal;
  const char* no_colour = std::getenv("NO_COLOR");
  const char* kind = std::getenv("TERM");
  terminal.colour =
      (no_colour == nullptr || *no_colour == 0) && (kind == nullptr || std::string_view(kind) != "dumb");
  winsize size{};
  terminal.knows_width = ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  if (terminal.knows_width) terminal.columns = std::max<int>(size.ws_col, fewest_columns);
  return terminal;
}

std::string Terminal::paint(Ink ink, std::string_view text) const {
  return colour ? fmt::format("\x1B[{}m{}\x1B[0m", static_cast<int>(ink), text) : std::string(text);
}

std::string Terminal::wrap(std::string_view text) const {
  if (!knows_width) return std::string(text);
  std::string wrapped;
  for (std::string_view line : lines_of(text)) {
    const std::size_t indent = std::min<std::size_t>(line.find_first_not_of(' '), 4) + 2;
    for (int used = 0; !line.empty();) {
      // Options after a colon are there to be copied, so they stay together.
      const bool is_options = wrapped.ends_with(':') && line.starts_with(" --");
      std::string_view word = is_options ? line : line.substr(0, line.find(' ', line.find_first_not_of(' ')));
      line.remove_prefix(word.size());
      if (used > 0 && used + columns_of(word) > columns) {
        word = trim(word);
        wrapped += '\n' + std::string(indent, ' ');
        used = static_cast<int>(indent);
      }
      wrapped += word;
      used += columns_of(word);
    }
    wrapped += '\n';
  }
  return wrapped;
}

std::string draw_display(const Module& module, const Terminal& terminal) {
  const GlassSpec& glass = module.spec().glass;
  const Rows rows = glass.cell_width > 0                  ? as_text(module)
                    : glass.width + 2 <= terminal.columns ? as_blocks(module.dots())
                                                          : as_braille(module.dots());
  const std::size_t width = rows[0].size();
  const std::size_t room = terminal.columns - 2;
  const std::size_t strips = (width + room - 1) / room;
  const std::size_t strip = (width + strips - 1) / strips;
  std::string text;
  for (std::size_t first = 0; first < width; first += strip) {
    if (strips > 1) text += fmt::format("Part {} of {}, from the left:\n", first / strip + 1, strips);
    text += framed(rows, first, strip);
  }
  return text;
}

std::string draw_table(const std::vector<std::vector<std::string>>& rows, unsigned right_aligned) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::size_t width = column + 1 == row.size() ? 0 : widths[column];
      text += (right_aligned >> column & 1) != 0 ? fmt::format("  {:>{}}", row[column], width)
                                                 : fmt::format("  {:<{}}", row[column], width);
    }
    text += '\n';
  }
  return text;
}

}  // namespace lcdsim
