#include "hosts/avr/sketch/build_settings.hpp"

#include <algorithm>

#include "hosts/avr/sketch/flags.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

class Makefile {
 public:
  explicit Makefile(std::string_view text) {
    std::string joined;
    for (const std::string_view line : lines_of(text)) {
      joined += line.substr(0, line.find_last_not_of("\r\\") + 1);
      if (trim(line).ends_with('\\')) {
        joined += ' ';
      } else {
        read_line(std::exchange(joined, {}));
      }
    }
  }

  /// What only make could work out becomes a lone "$".
  std::string expand(std::string_view text) const {
    int budget = 10000;
    return expand(text, 0, budget);
  }
  const std::vector<std::string>& recipes() const { return recipes_; }

 private:
  void read_line(const std::string& whole) {
    const std::string_view line = trim(std::string_view(whole).substr(0, whole.find('#')));
    const std::string_view first = line.substr(0, line.find_first_of(" \t("));
    if (first == "ifeq" || first == "ifneq" || first == "ifdef" || first == "ifndef") ++conditions_;
    if (first == "endif") --conditions_;
    const std::size_t equals = line.find('=');
    const std::string_view left = line.substr(0, equals);
    const std::string name(trim(left.substr(0, left.find_last_not_of(":?+") + 1)));
    if (equals == std::string_view::npos || name.find_first_of(" \t:") != std::string::npos) {
      if (whole.starts_with('\t')) recipes_.emplace_back(line);
      return;
    }
    const std::string value(trim(line.substr(equals + 1)));
    // No condition is judged, so what stands under one is only a default.
    if (conditions_ > 0 || left.ends_with('?')) {
      if (!left.ends_with('+')) variables_.try_emplace(name, value);
    } else if (left.ends_with('+')) {
      variables_[name] += ' ' + value;
    } else {
      variables_[name] = left.ends_with(':') ? expand(value) : value;
    }
  }

  std::string expand(std::string_view text, int depth, int& budget) const {
    constexpr int deepest = 16;
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text.substr(at, 2) != "$(" && text.substr(at, 2) != "${") {
        result += text[at];
        continue;
      }
      const std::size_t start = at + 2;
      at = start;
      for (int open = 1; at < text.size(); ++at) {
        if (text[at] == '(' || text[at] == '{') ++open;
        if ((text[at] == ')' || text[at] == '}') && --open == 0) break;
      }
      const std::string name(text.substr(start, at - start));
      if (name.find_first_of(" :$") != std::string::npos || depth > deepest || --budget < 0) {
        result += '$';
      } else if (const auto found = variables_.find(name); found != variables_.end()) {
        result += expand(found->second, depth + 1, budget);
      }
    }
    return result;
  }

  std::map<std::string, std::string> variables_;
  std::vector<std::string> recipes_;
  int conditions_ = 0;
};

/// A word with "$" in it is one that only make could work out.
void take_flag(const std::string& word, BuildSettings& settings) {
  const auto begins = [&](std::string_view start) { return word.starts_with(start) && word != start; };
  if (word.find_first_of("$`") != std::string::npos || word == "-DF_CPU=UL") return;
  if (begins("-mmcu=")) {
    settings.mcu = word.substr(word.find('=') + 1);
  } else if (begins("-DF_CPU=")) {
    settings.clock = word.substr(word.find('=') + 1);
  } else if (word != "-DF_CPU=" &&
             std::ranges::any_of(split("-D -U -I -O -std= -f -l -Wl,-u, -Wl,--gc", ' '), begins) &&
             std::ranges::count(settings.flags, word) == 0) {
    settings.flags.push_back(word);
  }
}

/// The text of each <tag> whose name ends so.
std::vector<std::string_view> elements_in(std::string_view xml, const std::string& ending) {
  std::vector<std::string_view> texts;
  const std::string tag = ending + '>';
  for (std::size_t open = 0; (open = xml.find(tag)) != std::string_view::npos;) {
    xml.remove_prefix(open + tag.size());
    const std::size_t close = xml.find(tag);
    if (close == std::string_view::npos) break;
    texts.push_back(trim(xml.substr(0, xml.rfind('<', close))));
    xml.remove_prefix(close + tag.size());
  }
  return texts;
}

}  // namespace

BuildSettings BuildSettings::of_makefile(const std::filesystem::path& file) {
  const Makefile makefile(bytes_of(file));
  const auto words_of = [&](std::string_view text) {
    return words_in(makefile.expand(text), {"", printable(file.string())});
  };
  const auto first_of = [&](std::string_view text) {
    const std::vector<std::string> words = words_of(text);
    return words.empty() || words[0].find('$') != std::string::npos ? "" : words[0];
  };
  BuildSettings settings;
  settings.mcu = first_of("$(MCU) $(MCU_TARGET) $(DEVICE) $(MMCU) $(CHIP)");
  settings.clock = first_of("$(F_CPU) $(CLOCK) $(FREQ) $(CPU_FREQ)");
  std::vector<std::string> words = words_of("$(CPPFLAGS) $(CFLAGS) $(CXXFLAGS) $(LDFLAGS) $(LDLIBS)");
  for (const std::string& recipe : makefile.recipes()) {
    const std::string command = makefile.expand(recipe);
    const std::string_view program = trim(command).substr(0, trim(command).find(' '));
    if (program.ends_with("gcc") || program.ends_with("g++"))
      std::ranges::copy(words_of(recipe), std::back_inserter(words));
  }
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool takes_next = (words[i] == "-D" || words[i] == "-I") && i + 1 < words.size();
    take_flag(takes_next ? words[i] + words[i + 1] : words[i], settings);
  }
  settings.sources = words_of("$(SRC) $(SRCS) $(SOURCES) $(CSRC) $(CPPSRC) $(ASRC)");
  if (settings.sources.empty()) settings.sources = words_of("$(OBJECTS) $(OBJS) $(OBJ)");
  return settings;
}

BuildSettings BuildSettings::of_studio_project(const std::filesystem::path& file) {
  const std::string xml = bytes_of(file);
  BuildSettings settings;
  for (const std::string_view device : elements_in(xml, "avrdevice")) settings.mcu = device;
  constexpr std::string_view item = "<Compile Include=\"";
  for (std::size_t at = 0; (at = xml.find(item, at)) != std::string::npos;) {
    at += item.size();
    settings.sources.push_back(xml.substr(at, xml.find('"', at) - at));
  }
  // People often define F_CPU only in the configuration that they use.
  const std::vector<std::string_view> configurations = elements_in(xml, "ToolchainSettings");
  for (const std::string_view configuration : configurations) {
    for (const std::string_view symbols : elements_in(configuration, "symbols.DefSymbols")) {
      for (const std::string_view symbol : elements_in(symbols, "Value")) {
        if (symbol != "DEBUG" && symbol != "NDEBUG") take_flag(fmt::format("-D{}", symbol), settings);
      }
    }
  }
  // Debug comes last, and is the one that Atmel Studio builds until it is told otherwise.
  const std::string_view debug = configurations.empty() ? "" : configurations.back();
  for (const std::string_view level : elements_in(debug, "optimization.level")) {
    if (const std::size_t at = level.find("(-O"); at != std::string_view::npos)
      take_flag(std::string(level.substr(at + 1, 3)), settings);
  }
  for (const std::string_view paths : elements_in(debug, "directories.IncludePaths")) {
    for (const std::string_view value : elements_in(paths, "Value")) {
      std::string path(value);
      std::ranges::replace(path, '\\', '/');
      // They lead from the configuration's own folder.
      if (path.starts_with("..")) take_flag("-I" + path.substr(1), settings);
    }
  }
  for (const auto& [option, flags] : {std::pair{"ChangeDefaultCharTypeUnsigned", "-funsigned-char"},
                                      {"ChangeDefaultBitFieldUnsigned", "-funsigned-bitfields"},
                                      {"AllocateBytesNeededForEnum", "-fshort-enums"},
                                      {"UseVprintfLibrary", "-Wl,-u,vfprintf"}}) {
    if (std::ranges::count(elements_in(debug, option), "True") > 0) take_flag(flags, settings);
  }
  if (xml.find("printf_flt") != std::string::npos) take_flag("-lprintf_flt", settings);
  return settings;
}

}  // namespace lcdsim::avr
