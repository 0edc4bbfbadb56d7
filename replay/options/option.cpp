#include "replay/options/option.hpp"

#include <filesystem>

#include "sim/text.hpp"
#include "sim/units.hpp"

namespace lcdsim {

std::string path_for(const std::string& input, std::string path) {
  const std::filesystem::path name = std::filesystem::path(input == "-" ? "stdin" : input).filename();
  const std::string stem = (name.extension() == ".gz" ? name.stem() : name).stem();
  for (auto at = path.find("{}"); at != std::string::npos; at = path.find("{}", at + stem.size()))
    path.replace(at, 2, stem);
  if (path.empty()) refuse("the path is empty");
  return path;
}

Duration parse_length(const std::string& text) {
  const Duration length = parse_duration(text);
  if (length < Duration{}) refuse("{} is negative", quote(text));
  return length;
}

int parse_within(const std::string& text, int least, int most) {
  const double number = parse_real(text);
  if (number < least || number > most || number != static_cast<int>(number)) {
    refuse("{} is not a whole number from {} to {}", quote(text), least, most);
  }
  return static_cast<int>(number);
}

}  // namespace lcdsim
