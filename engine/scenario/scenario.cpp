#include "engine/scenario/scenario.hpp"

#include <cmath>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/word_reader.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t longest_line = 4096;
constexpr std::size_t most_steps = 100'000;
constexpr int most_detents = 10'000;
constexpr Duration longest_step = 24h;
constexpr Duration usual_press = 100ms;
constexpr Duration usual_patience = 1s;

/// The words of one statement.
class Words {
 public:
  explicit Words(std::string_view line) : reader_(line, WordReader::ByteEscape::byte) {}

  bool at_end() const { return reader_.at_end(); }
  std::string_view taken() const { return reader_.taken(); }

  std::string word(std::string_view wanted) {
    if (at_end()) {
      refuse("{} is missing{}", wanted,
             reader_.rest().empty() ? "" : "; # starts a comment unless it is in quotes");
    }
    return reader_.next().text;
  }

  std::string text() {
    if (!reader_.at_string()) refuse("a text in double quotes is missing");
    return reader_.next().text;
  }

  /// A number and its unit, which may stand apart.
  std::string quantity(std::string_view wanted) {
    std::string text = word(wanted);
    while (!at_end() && text.find('=') == text.npos && awaits_unit(text)) text += ' ' + word("");
    return text;
  }

  bool skip(std::string_view keyword) {
    WordReader ahead = reader_;
    if (ahead.at_end() || ahead.at_string() || lower_case(ahead.next().text) != keyword) return false;
    reader_ = ahead;
    return true;
  }

  void require_end() const {
    if (!at_end()) refuse("{} is not expected after {}", quote(trim(reader_.rest())), quote(taken()));
  }

 private:
  WordReader reader_;
};

Duration parse_time(Words& words) {
  const std::string text = words.quantity("the time");
  const Duration length = parse_duration(text);
  if (length < Duration{} || length > longest_step) refuse("{} is not from 0 to 24 hours", quote(text));
  return length;
}

/// The time after `keyword`, if that comes next.
Duration parse_clause(Words& words, std::string_view keyword, Duration usual) {
  if (!words.skip(keyword)) return usual;
  const Duration length = parse_time(words);
  if (words.skip(keyword)) refuse("'{}' is given twice", keyword);
  return length;
}

int parse_detents(const std::string& text) {
  const double count = parse_real(text);
  if (std::abs(count) > most_detents || count != std::trunc(count))
    refuse("{0} is not a whole number of detents from -{1} to {1}", quote(text), most_detents);
  return static_cast<int>(count);
}

std::string parse_file(Words& words) {
  std::string path = words.word("the file");
  if (path.empty() || path == "-" || path.find('\0') != std::string::npos)
    refuse("{} is not a file's name", quote(path));
  return path;
}

ScenarioStep parse_text(Verb verb, Words& words) {
  ScenarioStep step{verb, words.text()};
  if (step.subject.find('\n') != std::string::npos)
    refuse("the text is looked for in one row; give each row an 'expect text' of its own");
  return step;
}

ScenarioStep parse_subject(Words& words) {
  if (words.skip("text")) return parse_text(Verb::expect_text, words);
  if (words.skip("serial")) return {Verb::expect_serial, words.text()};
  if (words.skip("picture")) return {Verb::expect_picture, parse_file(words)};
  const std::string name = words.at_end() ? "" : words.word("");
  if (lower_case(name) == "no" && words.skip("text")) return parse_text(Verb::expect_no_text, words);
  if (words.skip("on")) return {Verb::expect_on, name};
  if (words.skip("off")) return {Verb::expect_off, name};
  refuse("'expect' is followed by text, no text, serial or picture, or by a part's name and on or off");
}

ScenarioStep parse_expectation(Words& words) {
  constexpr int most_rows = 32;
  ScenarioStep step = parse_subject(words);
  if (step.subject.empty()) refuse("an empty text would match anything");
  const auto parse_row = [&] {
    if (step.row != 0 || step.verb > Verb::expect_no_text || !words.skip("row")) return;
    const std::string text = words.word("the row");
    const double row = parse_real(text);
    if (row < 1 || row > most_rows || row != std::trunc(row))
      refuse("{} is not a row from 1 to {}", quote(text), most_rows);
    step.row = static_cast<int>(row);
  };
  parse_row();
  step.length = parse_clause(words, step.verb == Verb::expect_no_text ? "for" : "within", usual_patience);
  parse_row();
  return step;
}

ScenarioStep parse_setting(Words& words) {
  ScenarioStep step{Verb::set, words.word("the part")};
  do {
    const std::string text = words.quantity("the value");
    const bool is_bare = text.find('=') == text.npos;
    if (is_bare) parse_volts(text);
    step.assignments.push_back(is_bare ? "volts=" + text : text);
  } while (!words.at_end() && step.assignments.size() < 16);
  return step;
}

ScenarioStep parse_words(Words& words) {
  const std::string verb = lower_case(words.word("the statement"));
  if (verb == "expect") return parse_expectation(words);
  if (verb == "press") {
    ScenarioStep step{Verb::press, words.word("the button")};
    step.length = parse_clause(words, "for", usual_press);
    if (step.length == Duration{}) refuse("a press must last some time");
    return step;
  }
  if (verb == "hold") return {Verb::hold, words.word("the button")};
  if (verb == "release") return {Verb::release, words.word("the button")};
  if (verb == "turn") {
    return {.verb = Verb::turn,
            .subject = words.word("the encoder"),
            .detents = parse_detents(words.word("the number of detents"))};
  }
  if (verb == "set") return parse_setting(words);
  if (verb == "send") return {Verb::send, words.text()};
  if (verb == "wait") return {.verb = Verb::wait, .length = parse_time(words)};
  if (verb == "reset") return {Verb::reset};
  if (verb == "save") return {Verb::save, parse_file(words)};
  refuse("{} is not expect, press, hold, release, turn, set, send, wait, reset or save", quote(verb));
}

void check_header(Words& words) {
  if (!words.skip("lcdsim-scenario")) refuse("a scenario starts with the line '{}'", scenario_header);
  const std::string version = words.word("the version");
  if (version != "1") refuse("this lcdsim reads scenarios of version 1, not {}", quote(version));
  words.require_end();
}

}  // namespace

ScenarioStep parse_step(std::string_view statement) {
  if (statement.size() > longest_line) refuse("the line is longer than the limit of {} bytes", longest_line);
  Words words(statement);
  ScenarioStep step = parse_words(words);
  words.require_end();
  step.statement = printable(words.taken());
  return step;
}

std::vector<ScenarioStep> parse_scenario(std::string_view text, std::string_view name) {
  std::vector<ScenarioStep> steps;
  bool has_header = false;
  int number = 0;
  for (const std::string_view line : lines_of(text)) {
    ++number;
    Words words(line);
    if (words.at_end()) continue;
    at_place(fmt::format("{}:{}", name, number), [&] {
      if (!std::exchange(has_header, true)) return check_header(words);
      if (steps.size() == most_steps) refuse("there are more steps than the limit of {}", most_steps);
      steps.push_back(parse_step(line));
      steps.back().line = number;
    });
  }
  if (!has_header) refuse("{}: it is empty; a scenario starts with the line '{}'", name, scenario_header);
  if (steps.empty()) refuse("{}: the scenario has no steps", name);
  return steps;
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char32_t code : from_utf8(text)) {
    const bool is_private = code >= 0xE000 && code < 0xF900;
    if (code == '"' || code == '\\') result += '\\';
    code < ' ' || is_private ? void(result += fmt::format("\\u{:04X}", static_cast<unsigned>(code)))
                             : append_utf8(result, code);
  }
  return result + '"';
}

std::string steps_expecting(const std::vector<std::u32string>& rows, const std::string& picture,
                            std::string_view clause) {
  if (rows.empty()) return fmt::format("expect picture {}{}\n", in_quotes(picture), clause);
  std::string text;
  for (const std::u32string& row : rows) {
    const std::string shown(trim(to_utf8(row)));
    if (!shown.empty()) text += fmt::format("expect text {}{}\n", in_quotes(shown), clause);
  }
  return text;
}

std::string scenario_text(std::string_view bytes) {
  std::string text = "\"";
  for (const char c : bytes) {
    if (c == '\n' || c == '\r') {
      text += c == '\n' ? "\\n" : "\\r";
    } else if (c == '"' || c == '\\') {
      text += {'\\', c};
    } else if (c < ' ' || c > '~') {
      text += fmt::format("\\x{:02X}", static_cast<unsigned char>(c));
    } else {
      text += c;
    }
  }
  return text + '"';
}

}  // namespace lcdsim
