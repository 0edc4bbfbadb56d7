#include "gui/model/live_state.hpp"

#include <charconv>

#include "sim/text.hpp"

namespace lcdsim {
namespace {

template <class Number>
Number take_number(std::string_view& text) {
  const std::string_view word = take_word(text);
  Number number{};
  std::from_chars(word.data(), word.data() + word.size(), number);
  return number;
}

void append_serial(std::deque<std::string>& lines, std::string_view hexadecimal) {
  constexpr std::size_t most_lines = 2000;
  constexpr std::size_t longest_line = 500;
  for (; hexadecimal.size() >= 2; hexadecimal.remove_prefix(2)) {
    std::uint8_t byte = 0;
    std::from_chars(hexadecimal.data(), hexadecimal.data() + 2, byte, 16);
    if (byte != '\n' && byte != '\r') lines.back() += byte == '\t' ? ' ' : static_cast<char>(byte);
    if (byte == '\n' || lines.back().size() == longest_line) lines.emplace_back();
    if (lines.size() > most_lines) lines.pop_front();
  }
}

}  // namespace

void LiveState::take(std::string_view message) {
  const std::string_view kind = take_word(message);
  if (kind == "program") {
    program = printable(trim(message));
  } else if (kind == "notice") {
    notice = printable(trim(message));
  } else if (kind == "can") {
    can_work = can_work || trim(message) == "work";
    can_reset = can_reset || trim(message) == "reset";
    can_send = can_send || trim(message) == "send";
  } else if (kind == "part") {
    Part part{std::string(take_word(message)), std::string(take_word(message)), take_number<double>(message)};
    while (!trim(message).empty()) part.keys.emplace_back(take_word(message));
    parts.push_back(std::move(part));
  } else if (kind == "state") {
    const auto index = take_number<std::size_t>(message);
    if (index >= parts.size()) return;
    parts[index].closed = take_number<std::uint64_t>(message);
    parts[index].value = take_number<double>(message);
  } else if (kind == "serial") {
    serial_bytes += trim(message).size() / 2;
    append_serial(serial, trim(message));
  } else if (kind == "step") {
    const Time end{Duration{take_number<std::int64_t>(message)}};
    steps.emplace_back(end, trim(message));
  }
}

std::string LiveState::scenario(const Module& module, const std::string& picture) const {
  std::string text = "lcdsim-scenario 1\n";
  Time reached;
  for (const auto& [end, statement] : steps) {
    // A step that is under way is kept, since its first edges may show already.
    if (reached > module.now() || (end > module.now() && statement.starts_with("wait"))) break;
    text += statement + '\n';
    reached = end;
  }
  if (reached < module.now()) {
    std::string wait = to_string(module.now() - reached);
    std::erase(wait, ' ');
    text += fmt::format("wait {}\n", wait);
  }
  const std::vector<std::u32string> rows = module.text();
  if (rows.empty()) return text + fmt::format("expect picture {}\n", in_quotes(picture));
  for (const std::u32string& row : rows) {
    const std::string shown(trim(to_utf8(row)));
    if (!shown.empty()) text += fmt::format("expect text {}\n", in_quotes(shown));
  }
  return text;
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

}  // namespace lcdsim
