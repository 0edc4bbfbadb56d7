#include "reports/markup.hpp"

#include "sim/text.hpp"

namespace lcdsim {

std::string escaped(std::string_view text) {
  std::string result;
  for (const std::string_view line : lines_of(text)) {
    if (!result.empty()) result += "&#10;";
    for (const char c : printable(line)) {
      switch (c) {
        case '&': result += "&amp;"; break;
        case '<': result += "&lt;"; break;
        case '>': result += "&gt;"; break;
        case '"': result += "&quot;"; break;
        default: result += c;
      }
    }
  }
  return result;
}

}  // namespace lcdsim
