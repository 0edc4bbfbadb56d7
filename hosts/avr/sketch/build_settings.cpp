#include "hosts/avr/sketch/build_settings.hpp"

#include <algorithm>
#include <set>

#include "hosts/avr/sketch/flags.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

class Makefile {
 public:
  explicit Makefile(const std::filesystem::path& file) : folder_(file.parent_path()) {
    const std::string text = bytes_of(file);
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
  /// In this order, "and" is the lesser and "or" the greater.
  enum class Truth { no, unknown, yes };
  struct Conditional {
    Truth branch;
    Truth any_branch;
  };

  static Truth opposite(Truth truth) {
    return truth == Truth::unknown ? truth : truth == Truth::yes ? Truth::no : Truth::yes;
  }

  static std::string_view take_keyword(std::string_view& line) {
    const std::string_view keyword = line.substr(0, line.find_first_of(" \t("));
    line = trim(line.substr(keyword.size()));
    return keyword;
  }

  /// `test` is "(a,b)", or two quoted texts.
  Truth are_equal(std::string_view test) const {
    const std::string text = expand(test);
    if (text.size() < 3 || text.find('$') != std::string::npos) return Truth::unknown;
    const bool is_bracketed = text.starts_with('(');
    const std::size_t middle = text.find(is_bracketed ? ',' : text[0], 1);
    const std::size_t second = is_bracketed ? middle : text.find_first_of("\"'", middle + 1);
    if (middle == std::string::npos || second >= text.size() - 1) return Truth::unknown;
    const std::string left(trim(text.substr(1, middle - 1)));
    const std::string right(trim(text.substr(second + 1, text.size() - second - 2)));
    if (has_include_ && (left.empty() || right.empty())) return Truth::unknown;
    return left == right ? Truth::yes : Truth::no;
  }

  Truth judge(std::string_view keyword, std::string_view test) const {
    if (keyword == "ifeq") return are_equal(test);
    if (keyword == "ifneq") return opposite(are_equal(test));
    const Truth is_empty = are_equal(fmt::format("($({}),)", test));
    return keyword == "ifdef" ? opposite(is_empty) : is_empty;
  }

  /// False if the line is no part of a conditional's frame.
  bool read_conditional(std::string_view line) {
    const std::string_view keyword = take_keyword(line);
    if (keyword == "ifeq" || keyword == "ifneq" || keyword == "ifdef" || keyword == "ifndef") {
      const Truth truth = judge(keyword, line);
      conditionals_.push_back({truth, truth});
    } else if (keyword == "define") {
      conditionals_.push_back({Truth::unknown, Truth::unknown});
    } else if (keyword == "else" && !conditionals_.empty()) {
      const std::string_view next = take_keyword(line);
      const Truth truth = next.empty() ? Truth::yes : judge(next, line);
      const Truth earlier = conditionals_.back().any_branch;
      conditionals_.back() = {std::min(truth, opposite(earlier)), std::max(truth, earlier)};
    } else if ((keyword == "endif" || keyword == "endef") && !conditionals_.empty()) {
      conditionals_.pop_back();
    } else {
      return false;
    }
    return true;
  }

  bool may_exist(std::string_view names) const {
    const std::string name = expand(names);
    std::error_code ignored;
    return name.find_first_of("$* \t") != std::string::npos || exists(folder_ / name, ignored);
  }

  void read_line(const std::string& whole) {
    std::string_view line = trim(std::string_view(whole).substr(0, whole.find('#')));
    if (read_conditional(line)) return;
    Truth applies = Truth::yes;
    for (const Conditional& each : conditionals_) applies = std::min(applies, each.branch);
    if (applies == Truth::no) return;
    bool overrides = false;
    for (std::string_view rest = line;; line = rest) {
      const std::string_view keyword = take_keyword(rest);
      has_include_ = has_include_ || keyword == "include" || (keyword == "-include" && may_exist(rest));
      overrides = overrides || keyword == "override";
      if (keyword != "export" && keyword != "override") break;
    }
    const std::size_t equals = line.find('=');
    const std::string_view left = line.substr(0, equals);
    const std::string name(trim(left.substr(0, left.find_last_not_of(":?+") + 1)));
    if (equals == std::string_view::npos || name.find_first_of(" \t:") != std::string::npos) {
      if (whole.starts_with('\t') && applies == Truth::yes) recipes_.emplace_back(line);
      return;
    }
    if (overrides) overridden_.insert(name);
    if (!overrides && overridden_.contains(name)) return;
    const std::string value(applies == Truth::yes ? trim(line.substr(equals + 1)) : "$");
    if (left.ends_with('?')) {
      variables_.try_emplace(name, value);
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

  std::map<std::string, std::string> variables_{{"CC", "gcc"}, {"CXX", "g++"}};
  std::set<std::string> overridden_;
  std::vector<std::string> recipes_;
  std::vector<Conditional> conditionals_;
  std::filesystem::path folder_;
  /// Another file may set what this one does not.
  bool has_include_ = false;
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
             std::ranges::any_of(split("-D -U -I -include -O -std= -f -l -Wl,-u, -Wl,--gc", ' '), begins) &&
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
  const Makefile makefile(file);
  const auto words_of = [&](std::string_view text) {
    return words_in(makefile.expand(text), {"", printable(file.string())});
  };
  const auto first_of = [&](std::string_view text) {
    const std::vector<std::string> words = words_of(text);
    return words.empty() || words[0].find('$') != std::string::npos ? "" : words[0];
  };
  BuildSettings settings;
  // DEVICE may as well be the programmer's port.
  for (const std::string& word : words_of("$(MCU) $(MCU_TARGET) $(DEVICE) $(MMCU) $(CHIP)")) {
    if (settings.mcu.empty() && lower_case(word).starts_with("at") && word.find('$') == std::string::npos)
      settings.mcu = word;
  }
  settings.clock = first_of("$(F_CPU) $(CLOCK) $(FREQ) $(CPU_FREQ)");
  std::vector<std::string> words = words_of("$(CPPFLAGS) $(CFLAGS) $(CXXFLAGS) $(LDFLAGS) $(LDLIBS)");
  for (const std::string& recipe : makefile.recipes()) {
    const std::string command = makefile.expand(recipe);
    const std::string_view program = trim(command).substr(0, trim(command).find(' '));
    if (program.ends_with("gcc") || program.ends_with("g++") || command.find(" -mmcu=") != std::string::npos)
      std::ranges::copy(words_of(recipe), std::back_inserter(words));
  }
  std::set<std::string> chips;
  std::set<std::string> clocks;
  for (const std::string& flag : with_values_joined(words)) {
    take_flag(flag, settings);
    if (flag.starts_with("-mmcu=") && !settings.mcu.empty()) chips.insert(settings.mcu);
    if (flag.starts_with("-DF_CPU=") && !settings.clock.empty())
      clocks.insert(settings.clock.substr(0, settings.clock.find_first_of("ULul")));
  }
  // Its targets are for different boards.
  if (chips.size() > 1) settings.mcu.clear();
  if (clocks.size() > 1) settings.clock.clear();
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
