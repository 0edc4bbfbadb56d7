#include "hosts/avr/sketch/source_text.hpp"

#include <algorithm>

#include "sim/text.hpp"

namespace lcdsim::avr {

std::string without_comments(std::string_view text) {
  std::string code;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    std::size_t length = 1;
    if (rest.starts_with("//")) {
      length = std::min(rest.find_first_of("\r\n"), rest.size());
    } else if (rest.starts_with("/*")) {
      length = std::min(rest.find("*/", 2), rest.size()) + 2;
      code += ' ';
      code.append(std::ranges::count(rest.substr(0, length), '\n'), '\n');
    } else {
      if (rest[0] == '"' || rest[0] == '\'') {
        while (length < rest.size() && rest[length] != rest[0] && rest[length] != '\n')
          length += rest[length] == '\\' ? 2 : 1;
        ++length;
      }
      code += rest.substr(0, length);
    }
    at += length;
  }
  return code;
}

std::string unconditional_code(std::string_view text) {
  const std::string code = without_comments(text);
  std::string kept;
  std::vector<bool> holds;
  for (const std::string_view line : lines_of(code)) {
    std::string compact(line);
    std::erase_if(compact, [](char c) { return c == ' ' || c == '\t'; });
    if (compact.starts_with("#if")) {
      const bool is_default = compact.starts_with("#ifndef") || compact.starts_with("#if!defined");
      holds.push_back(is_default && compact.find("__AVR") == std::string::npos);
    } else if (compact.starts_with("#el") && !holds.empty()) {
      holds.back() = false;
    } else if (compact.starts_with("#endif") && !holds.empty()) {
      holds.pop_back();
    } else if (std::count(holds.begin(), holds.end(), false) == 0) {
      kept.append(line) += '\n';
    }
  }
  return kept;
}

}  // namespace lcdsim::avr
