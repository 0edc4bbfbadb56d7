#include <charconv>

#include "sim/text.hpp"
#include "traces/io/text_reader.hpp"
#include "traces/script/program.hpp"

namespace lcdsim::script {
namespace {

/// `rest` starts after the opening quote. An escape is kept as U+E000 + its byte, which no encoding alters.
Word take_string(std::string_view& rest) {
  Word word{"", true};
  while (!rest.starts_with('"')) {
    if (rest.empty()) refuse("the string has no closing quote");
    std::size_t length = 1;
    if (rest.starts_with("\\x")) {
      length = 4;
      unsigned byte = 0;
      if (rest.size() < length ||
          std::from_chars(&rest[2], rest.data() + length, byte, 16).ptr != rest.data() + length) {
        refuse("\\x needs two hexadecimal digits");
      }
      append_utf8(word.text, 0xE000 + byte);
    } else if (rest.starts_with('\\')) {
      length = 2;
      if (!rest.starts_with("\\\"") && !rest.starts_with("\\\\")) {
        refuse(R"({} is not an escape; use \\, \" or \xNN)", quote(rest.substr(0, length)));
      }
      word.text += rest[1];
    } else {
      word.text += rest[0];
    }
    rest.remove_prefix(length);
  }
  rest.remove_prefix(1);
  return word;
}

std::vector<Word> words_of(std::string_view rest) {
  std::vector<Word> words;
  for (rest = trim(rest); !rest.empty() && rest[0] != '#'; rest = trim(rest)) {
    if (rest[0] == '"') {
      rest.remove_prefix(1);
      words.push_back(take_string(rest));
    } else if (rest[0] == ',') {
      rest.remove_prefix(1);
    } else {
      words.push_back({std::string(rest.substr(0, rest.find_first_of(" \t,")))});
      rest.remove_prefix(words.back().text.size());
    }
  }
  return words;
}

}  // namespace

std::vector<Line> read_lines(Input& input) {
  Input whole = Input::from_memory(input.name(), input.read_all());
  TextReader text(whole);
  std::vector<Line> lines;
  for (std::size_t number = 1; const auto line = text.line(); ++number) {
    const std::string place = fmt::format("{}:{}", input.name(), number);
    std::vector<Word> words = at_place(place, [&] { return words_of(*line); });
    if (!words.empty()) lines.push_back({place, std::move(words)});
  }
  return lines;
}

}  // namespace lcdsim::script
