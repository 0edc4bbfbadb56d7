#include "hosts/avr/sketch/flags.hpp"

#include <algorithm>
#include <regex>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {

namespace fs = std::filesystem;

namespace {

bool takes_next(std::string_view word) {
  return word == "-D" || word == "-U" || word == "-I" || word == "-include";
}

}  // namespace

void tell_left_out(const ConfigValue& value, std::string_view what) {
  fmt::print(stderr, "lcdsim: {}: the build leaves out {}\n", value.place, what);
}

std::vector<std::string> words_in(std::string_view line, const ConfigValue& value) {
  std::vector<std::string> words(1);
  char open = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const char next = i + 1 < line.size() ? line[i + 1] : '\0';
    if (c == '\\' && next != 0 && (open == 0 || (open == '"' && (next == '"' || next == '\\')))) {
      words.back() += line[++i];
    } else if (open != 0 ? c == open : c == '"' || c == '\'') {
      open = open != 0 ? '\0' : c;
    } else if (open == 0 && (c == ' ' || c == '\t')) {
      words.emplace_back();
    } else {
      words.back() += c;
    }
  }
  if (open != 0) refuse("{}: a quotation mark is not closed in {}", value.place, quote(line));
  std::erase(words, "");
  return words;
}

std::vector<std::string> with_values_joined(const std::vector<std::string>& words) {
  std::vector<std::string> flags;
  for (const std::string& word : words) {
    if (!flags.empty() && takes_next(flags.back())) {
      flags.back() += word;
    } else {
      flags.push_back(word);
    }
  }
  return flags;
}

// A project may be a stranger's, so no flag gets through that could run a program or write a file. The
// compiler takes a value that begins with @ for a file of more flags.
void add_flags(const ConfigValue& value, const fs::path& root, BuildFlags& flags) {
  static const std::regex macro("-[DU][A-Za-z_]");
  static const std::regex standard(R"(-std=[\w+:]+)");
  static const std::regex for_linker(
      R"(-l\w+|-Wl(,-u,\w+|,-l\w+|,--relax|,--gc-sections|,--(undefined|wrap)[=,]\w+)+)");
  static const std::regex for_both(
      R"(-O\w*|-m[-\w]+|-f(no-)?(builtin[-\w]*|caller-saves|common|(data|function)-sections|exceptions|fast-math|)"
      R"(fat-lto-objects|freestanding|gcse|inline[-\w]*|ipa-[-\w]+|ivopts|jump-tables|lto|merge-(all-)?constants|)"
      R"(move-loop-invariants|omit-frame-pointer|optimize-sibling-calls|pack-struct|permissive|rtti|short-enums|)"
      R"(single-precision-constant|sized-deallocation|split-wide-types|strict-(aliasing|overflow)|threadsafe-statics|)"
      R"(tree-[-\w]+|unroll-loops|(un)?signed-(bitfields|char)|use-cxa-atexit|use-linker-plugin|whole-program|wrapv))");
  static const std::regex changes_nothing("-w|-W[-\\w=+]*|-g[-\\w]*|-pedantic|-f(no-)?diagnostics-[-\\w=]+");
  constexpr std::size_t longest_option = 100;
  std::vector<std::string> words;
  for (const std::string_view line : split(value.text, '\n')) {
    if (line.starts_with('!')) {
      tell_left_out(value, "the flags from the command " + quote(line.substr(1)));
    } else {
      std::ranges::copy(words_in(line, value), std::back_inserter(words));
    }
  }
  for (const std::string& word : with_values_joined(words)) {
    if (takes_next(word)) refuse("{}: nothing follows {}", value.place, word);
    const auto matches = [&](const std::regex& kind) {
      return word.size() < longest_option && std::regex_match(word, kind);
    };
    if (std::regex_match(word.substr(0, 3), macro) || matches(standard)) {
      flags.compiler.push_back(word);
    } else if (word.starts_with("-I") && !word.starts_with("-I@")) {
      flags.compiler.push_back("-I" + (root / word.substr(2)).string());
    } else if (word.starts_with("-include") && !word.starts_with("-include@")) {
      const std::string name = word.substr(std::string_view("-include").size());
      flags.compiler.push_back("-include" + (fs::exists(root / name) ? (root / name).string() : name));
    } else if (matches(for_linker)) {
      flags.linker.push_back(word);
    } else if (matches(for_both)) {
      flags.compiler.push_back(word);
      flags.linker.push_back(word);
    } else if (!matches(changes_nothing)) {
      tell_left_out(value, "the flag " + quote(word));
    }
  }
}

std::optional<Hertz> clock_in(const ConfigValue& value) {
  if (value.text.empty()) return std::nullopt;
  const std::string digits = value.text.substr(0, value.text.find_last_not_of("ULul") + 1);
  return at_place(value.place, [&] { return parse_hertz(digits + "Hz"); });
}

}  // namespace lcdsim::avr
