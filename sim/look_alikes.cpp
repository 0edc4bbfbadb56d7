#include "sim/look_alikes.hpp"

#include <algorithm>
#include <array>

#include "sim/typed_text.hpp"

namespace lcdsim {
namespace {

/// A combining mark, the letters that it follows, and the single characters for those pairs.
struct Accent {
  char32_t mark;
  std::u32string_view letters;
  std::u32string_view composed;
};

/// Those that some ROM has.
constexpr auto accents = std::to_array<Accent>({
    {0x0300, U"AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
    {0x0301, U"AEIOUYaeiouy", U"ÁÉÍÓÚÝáéíóúý"},
    {0x0302, U"AEIOUaeiou", U"ÂÊÎÔÛâêîôû"},
    {0x0303, U"ANOano", U"ÃÑÕãñõ"},
    {0x0306, U"И", U"Й"},
    {0x0308, U"AEIOUaeiouy", U"ÄËÏÖÜäëïöüÿ"},
    {0x030A, U"Aa", U"Åå"},
    {0x0327, U"Cc", U"Çç"},
});

/// ROM A00 shows these as a letter and a mark, in a cell each.
constexpr auto voiced_kana = std::to_array<Accent>({
    {0x3099, U"カキクケコサシスセソタチツテトハヒフヘホウワヲ",
     U"ガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヺ"},
    {0x309A, U"ハヒフヘホ", U"パピプペポ"},
});

/// In the order of their half-width forms.
constexpr char32_t first_half_width = 0xFF61;
constexpr std::u32string_view full_width_kana =
    U"。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタ"
    U"チツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
static_assert(full_width_kana.size() == 0xFFA0 - first_half_width);

/// In each group, the first that the ROM has stands in for one that it lacks.
constexpr auto look_alike_groups = std::to_array<std::u32string_view>({
    U"\u03BC\u00B5",                    // mu, micro
    U"\u03A9\u2126",                    // omega, ohm
    U"\u00B0\uFF9F\u00BA\u02DA\u309A",  // degree, A00's 0xDF, ordinal, ring, combining kana mark
    U"\uFF9E\u3099",                    // A00's 0xDE, combining kana mark
    U"\u00B7\uFF65\u2219\u22C5",        // middle dots
    U"\u03A3\u2211",                    // sigma, sum
    U"\u03B2\u00DF",                    // beta, sharp s
    U"\u00C5\u212B",                    // A with a ring, angstrom
    U"\u0393\u0413",                    // gamma, Cyrillic ghe
    U"K\u212A",                         // kelvin
    U"¥￥",
    U"'‘’′",
    U"\"“”„″",
});

/// ROM A02 has only the Cyrillic capitals that differ from Latin ones.
constexpr std::u32string_view cyrillic_capitals = U"АВЕКМНОРСТХ";
constexpr std::u32string_view latin_capitals = U"ABEKMHOPCTX";

/// Adds a character, so that each one in `text` takes one cell.
void append_cells(std::u32string& text, char32_t code) {
  if (is_invisible(code)) return;
  if (code == U'℃' || code == U'℉') {
    text += code == U'℃' ? U"°C" : U"°F";
    return;
  }
  for (const Accent& accent : accents) {
    const std::size_t letter =
        code == accent.mark && !text.empty() ? accent.letters.find(text.back()) : text.npos;
    if (letter == text.npos) continue;
    text.back() = accent.composed[letter];
    return;
  }
  for (const Accent& voicing : voiced_kana) {
    const std::size_t letter = voicing.composed.find(code);
    if (letter == text.npos) continue;
    text += {voicing.letters[letter], voicing.mark};
    return;
  }
  text += code;
}

/// For a character that is only another width or alphabet's form of one in the ROMs.
char32_t usual_form(char32_t code) {
  constexpr char32_t full_width_offset = U'！' - U'!';
  if (code >= U'！' && code <= U'～') return code - full_width_offset;
  if (const std::size_t at = full_width_kana.find(code); at != full_width_kana.npos)
    return first_half_width + at;
  if (const std::size_t at = cyrillic_capitals.find(code); at != cyrillic_capitals.npos)
    return latin_capitals[at];
  return plain_sign(code);
}

char32_t stand_in(char32_t code, std::u32string_view glyphs) {
  const auto is_glyph = [&](char32_t candidate) { return glyphs.find(candidate) != glyphs.npos; };
  if (is_glyph(code)) return code;
  const char32_t usual = usual_form(code);
  if (is_glyph(usual)) return usual;
  for (const std::u32string_view group : look_alike_groups) {
    if (group.find(usual) == group.npos) continue;
    if (const auto found = std::ranges::find_if(group, is_glyph); found != group.end()) return *found;
  }
  return code;
}

}  // namespace

std::u32string spell_for_rom(std::u32string_view typed, CharacterRom rom) {
  const auto is_ascii = [](char32_t code) { return code >= U' ' && code <= U'~'; };
  if (rom == nullptr || std::ranges::all_of(typed, is_ascii)) return std::u32string(typed);
  std::u32string glyphs;
  for (int code = 0; code <= 0xFF; ++code) glyphs += rom(static_cast<std::uint8_t>(code));
  std::u32string text;
  for (const char32_t code : typed) append_cells(text, code);
  for (char32_t& code : text) code = stand_in(code, glyphs);
  return text;
}

}  // namespace lcdsim
