#include <algorithm>
#include <map>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/limits.hpp"
#include "traces/matching/names.hpp"
#include "traces/script/program.hpp"

namespace lcdsim::script {
namespace {

using Words = std::span<const Word>;

const std::string& only(Words words) {
  if (words.size() != 1) refuse("takes one value, not {}", words.size());
  return words[0].text;
}

/// Also takes a space between the number and its unit.
Duration length_of(Words words) {
  const Duration length = parse_duration(words.size() == 2 ? words[0].text + words[1].text : only(words));
  if (length < Duration{}) refuse("a time cannot be negative");
  return length;
}

std::uint8_t byte_of(std::string_view text, std::uint8_t largest = 0xFF) {
  return static_cast<std::uint8_t>(parse_unsigned(text, largest));
}

class Compiler {
 public:
  Compiler(const TraceTarget& target, Pins rest) : target_(target), rest_(rest) {
    // A glyph that stands twice in the ROM gets its lower code, except that the space is the usual one.
    for (int code = 255; code >= 0 && target.character != nullptr; --code) {
      const auto byte = static_cast<std::uint8_t>(code);
      if (!codes_.contains(U' ') || target.character(byte) != U' ' || code == 0x20 || code == 0)
        codes_[target.character(byte)] = byte;
    }
  }

  std::vector<Statement> run(std::span<const Line> lines) {
    for (const Line& line : lines) {
      const std::string keyword = lower_case(line.words[0].text);
      at_place(line.place, [&] {
        statements_.push_back({line.place, action_of(keyword, Words(line.words).subspan(1))});
        count_steps(statements_.back().action);
      });
    }
    if (!open_repeats_.empty()) refuse("{}: this repeat has no end", statements_[open_repeats_.back()].place);
    return std::move(statements_);
  }

 private:
  Action action_of(const std::string& keyword, Words words) {
    using Parser = Action (*)(Compiler&, Words);
    static const std::map<std::string_view, Parser> parsers{
        {"cmd",
         [](Compiler& self, Words w) -> Action {
           return Write{false, self.bytes_of(w)};
         }},
        {"data",
         [](Compiler& self, Words w) -> Action {
           return Write{true, self.bytes_of(w)};
         }},
        {"hex", [](Compiler&, Words w) -> Action { return hex_data(w); }},
        {"nibble", [](Compiler& self, Words w) -> Action { return self.nibbles(w); }},
        {"read", [](Compiler& self, Words w) -> Action { return self.read(w); }},
        {"wait", [](Compiler&, Words w) -> Action { return Wait{length_of(w)}; }},
        {"pin", [](Compiler& self, Words w) -> Action { return self.set_pins(w); }},
        {"chip", [](Compiler& self, Words w) -> Action { return self.select_chips(only(w)); }},
        {"bus", [](Compiler& self, Words w) -> Action { return self.use_bus(lower_case(only(w))); }},
        {"timing", [](Compiler&, Words w) -> Action { return set_timing(w); }},
        {"pause",
         [](Compiler&, Words w) -> Action {
           return w.size() == 1 && w[0].text == "auto" ? SetPause{} : SetPause{length_of(w)};
         }},
        {"reset", [](Compiler& self, Words w) -> Action { return self.reset(w); }},
        {"repeat", [](Compiler& self, Words w) -> Action { return self.repeat(w); }},
        {"end", [](Compiler& self, Words w) -> Action { return self.end(w); }},
    };
    if (const auto parser = parsers.find(keyword); parser != parsers.end()) {
      return at_place(keyword, [&] { return parser->second(*this, words); });
    }
    if (keyword == "module" || keyword == "set" || keyword == "start")
      refuse("'{}' must come before the first other statement", keyword);
    std::vector<std::string> known;
    known.reserve(parsers.size());
    for (const auto& [name, parser] : parsers) known.emplace_back(name);
    refuse("{} is not a statement; they are {}", quote(keyword), join_list(known, "and"));
  }

  std::uint8_t code_of(char32_t character) const {
    if (character >= 0xE000 && character <= 0xE0FF) return static_cast<std::uint8_t>(character);
    if (codes_.empty()) refuse("this module has no character generator, so it takes bytes and not strings");
    const auto code = codes_.find(character);
    if (code == codes_.end())
      refuse("the character ROM has no {}; write its code as \\xNN", quote(to_utf8({&character, 1})));
    return code->second;
  }

  std::vector<std::uint8_t> bytes_of(Words words) const {
    if (words.empty()) refuse("needs at least one byte");
    std::vector<std::uint8_t> bytes;
    for (const Word& word : words) {
      if (!word.quoted) bytes.push_back(byte_of(word.text));
      for (const char32_t character : word.quoted ? from_utf8(word.text) : U"")
        bytes.push_back(code_of(character));
    }
    return bytes;
  }

  static Write hex_data(Words words) {
    Write write{true};
    for (const Word& word : words) {
      if (word.text.size() % 2 != 0) refuse("{} has an odd number of digits", quote(word.text));
      for (std::size_t at = 0; at < word.text.size(); at += 2)
        write.bytes.push_back(byte_of("0x" + word.text.substr(at, 2)));
    }
    return write;
  }

  Write nibbles(Words words) const {
    if (!target_.has_nibble_bus) refuse("this module has no 4-bit bus");
    if (words.size() < 2 || (words[0].text != "cmd" && words[0].text != "data"))
      refuse("write 'nibble cmd 3' or 'nibble data 4'");
    Write write{words[0].text == "data", {}, true};
    for (const Word& word : words.subspan(1)) write.bytes.push_back(byte_of(word.text, 0x0F));
    return write;
  }

  Read read(Words words) const {
    if (words.empty() || (words[0].text != "status" && words[0].text != "data"))
      refuse("write 'read status' or 'read data'");
    Read result{words[0].text == "data"};
    words = words.subspan(1);
    if (words.size() >= 2 && words[words.size() - 2].text == "mask") {
      result.mask = byte_of(words.back().text);
      words = words.first(words.size() - 2);
    }
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (words[i].text == "any" && !words[i].quoted) {
        result.expected.emplace_back();
      } else {
        for (const std::uint8_t byte : bytes_of(words.subspan(i, 1))) result.expected.emplace_back(byte);
      }
    }
    if (result.expected.empty()) result.expected.emplace_back();
    return result;
  }

  SetPins set_pins(Words words) const {
    if (words.empty()) refuse("needs at least one PIN=LEVEL");
    SetPins result;
    for (const Word& word : words) result.pins |= assign_levels(word.text, *target_.pinout, result.levels);
    return result;
  }

  SelectChips select_chips(const std::string& name) const {
    if (name == "1") return {1};
    if (target_.chips == 1) refuse("this module has only chip 1");
    if (name == "both" || name == "all") return {(1U << target_.chips) - 1};
    if (name.size() == 1 && name[0] > '1' && name[0] <= '0' + target_.chips) return {1U << (name[0] - '1')};
    refuse("{} is not {}", quote(name),
           target_.chips == 2 ? "1, 2 or both" : fmt::format("1 to {}, or all", target_.chips));
  }

  Action use_bus(const std::string& name) const {
    const Pinout& pinout = *target_.pinout;
    if (target_.has_nibble_bus && (name == "4-bit" || name == "8-bit")) return UseNibbles{name == "4-bit"};
    std::vector<std::string> known;
    if (target_.has_nibble_bus) known = {"4-bit", "8-bit"};
    const PinSet straps = pinout.all() & (pinout.has_serial_bus ? PinSet{Pin::ps, Pin::c86} : Pin::reset);
    const Pins usual = Pins(rest_).take(straps, pinout.rest_levels(Pin::db0));
    for (const PinSet flipped : {PinSet{}, PinSet(Pin::ps), PinSet(Pin::c86), PinSet(Pin::reset)}) {
      const Pins levels = Pins(usual).drive(flipped & straps, !usual.high().any(flipped));
      BusLayout layout = target_.layout(levels);
      const std::string family(to_string(layout.family));
      if (family == name) return UseBus{std::move(layout), {straps, levels}};
      if (std::ranges::count(known, family) == 0) known.push_back(family);
    }
    refuse("this module has no bus {}; it has {}", quote(name), join_list(known, "and"));
  }

  static SetTiming set_timing(Words words) {
    static const std::map<std::string_view, Duration CycleTiming::*> parts{
        {"setup", &CycleTiming::setup},
        {"pulse", &CycleTiming::pulse},
        {"read-pulse", &CycleTiming::read_pulse},
        {"hold", &CycleTiming::hold},
        {"gap", &CycleTiming::gap}};
    SetTiming result;
    if (words.empty()) refuse("write 'timing legal', or values such as pulse=100ns");
    if (words.size() == 1 && words[0].text == "legal") return result;
    for (const Word& word : words) {
      const auto sides = split(word.text, '=');
      if (sides.size() != 2 || !parts.contains(sides[0])) {
        refuse("{} is not setup, pulse, read-pulse, hold or gap with =TIME", quote(word.text));
      }
      const Word value{std::string(sides[1])};
      result.parts.emplace_back(parts.at(sides[0]), length_of({&value, 1}));
    }
    return result;
  }

  Reset reset(Words words) const {
    if (target_.pinout->find(Pin::reset) == nullptr) refuse("this module has no reset pin");
    return words.empty() ? Reset{} : Reset{length_of(words)};
  }

  Repeat repeat(Words words) {
    if (open_repeats_.size() == limits::script_nesting)
      refuse("nested deeper than the limit of {}", limits::script_nesting);
    const std::uint64_t count = parse_unsigned(only(words), limits::script_repeats);
    open_repeats_.push_back(statements_.size());
    multipliers_.push_back(std::min(multipliers_.back() * count, limits::script_steps + 1));
    return {count};
  }

  End end(Words words) {
    if (open_repeats_.empty() || !words.empty()) refuse("must stand alone, after a repeat");
    std::get<Repeat>(statements_[open_repeats_.back()].action).end = statements_.size();
    open_repeats_.pop_back();
    steps_ += multipliers_.back();
    multipliers_.pop_back();
    return {};
  }

  void count_steps(const Action& action) {
    std::uint64_t steps = 1;
    if (const auto* write = std::get_if<Write>(&action)) steps += write->bytes.size();
    if (const auto* reads = std::get_if<Read>(&action)) steps += reads->expected.size();
    steps_ += steps * multipliers_.back();
    if (steps_ > limits::script_steps)
      refuse("with its repeats, the script passes the limit of {} steps", limits::script_steps);
  }

  const TraceTarget& target_;
  Pins rest_;
  std::map<char32_t, std::uint8_t> codes_;
  std::vector<Statement> statements_;
  std::vector<std::size_t> open_repeats_;
  std::vector<std::uint64_t> multipliers_{1};
  std::uint64_t steps_ = 0;
};

}  // namespace

std::vector<Statement> compile(std::span<const Line> lines, const TraceTarget& target, Pins rest) {
  return Compiler(target, rest).run(lines);
}

}  // namespace lcdsim::script
