#include "gui/model/live_state.hpp"

#include <charconv>

#include "engine/scenario/scenario.hpp"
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

std::string bytes_in(std::string_view hexadecimal) {
  std::string bytes;
  for (hexadecimal = trim(hexadecimal); hexadecimal.size() >= 2; hexadecimal.remove_prefix(2)) {
    std::uint8_t byte = 0;
    std::from_chars(hexadecimal.data(), hexadecimal.data() + 2, byte, 16);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

void append_serial(std::deque<std::string>& lines, std::string_view bytes) {
  constexpr std::size_t most_lines = 2000;
  constexpr std::size_t longest_line = 500;
  for (const char byte : bytes) {
    if (byte != '\n' && byte != '\r') lines.back() += byte == '\t' ? ' ' : byte;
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
  } else if (kind == "waive") {
    for (const RuleSpec& rule : all_rules()) {
      if (rule.name == trim(message)) policy.waived.push_back(parse_rule(rule.name));
    }
  } else if (kind == "fail-on") {
    for (const Severity severity : {Severity::error, Severity::warning, Severity::note}) {
      if (to_string(severity) == trim(message)) policy.fail_on = severity;
    }
  } else if (kind == "can") {
    can_work = can_work || trim(message) == "work";
    can_reset = can_reset || trim(message) == "reset";
    can_send = can_send || trim(message) == "send";
  } else if (kind == "part") {
    Part part{std::string(take_word(message)), std::string(take_word(message)), take_number<int>(message)};
    while (!trim(message).empty()) part.keys.emplace_back(take_word(message));
    parts.push_back(std::move(part));
  } else if (kind == "value" && !parts.empty()) {
    parts.back().quantities.push_back({std::string(take_word(message)), take_number<double>(message),
                                       take_number<double>(message), take_number<double>(message)});
  } else if (kind == "word" || kind == "file") {
    (kind == "word" ? command : files).push_back(bytes_in(message));
  } else if (kind == "failure") {
    failure = bytes_in(message);
  } else if (kind == "state") {
    const auto index = take_number<std::size_t>(message);
    if (index >= parts.size()) return;
    parts[index].closed = take_number<std::uint64_t>(message);
    parts[index].detents = take_number<int>(message);
    for (Quantity& quantity : parts[index].quantities) quantity.value = take_number<double>(message);
  } else if (kind == "serial") {
    serial_bytes += trim(message).size() / 2;
    append_serial(serial, bytes_in(message));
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
  return text + steps_expecting(module.text(), picture);
}

}  // namespace lcdsim
