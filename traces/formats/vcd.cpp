// The value changes of a VCD. `take_token` understands all of them; `scan_common_tokens` is a shortcut
// through the few shapes that make up nearly every file, and leaves anything else to it.

#include <algorithm>

#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/formats/readers.hpp"
#include "traces/formats/recording.hpp"
#include "traces/formats/swar.hpp"
#include "traces/formats/vcd_annotation.hpp"
#include "traces/formats/vcd_header.hpp"
#include "traces/formats/vcd_ticks.hpp"
#include "traces/limits.hpp"

namespace lcdsim {
namespace {

__extension__ using Wide = __int128;

std::optional<Level> level_of(char c) {
  switch (c | 0x20) {
    case '0':
    case 'l': return Level::low;
    case '1':
    case 'h': return Level::high;
    case 'z': return Level::floating;
    case 'x':
    case 'u':
    case 'w':
    case '-': return Level::unknown;
    default: return std::nullopt;
  }
}

struct Channel {
  struct Feed {
    Pin pin;
    std::size_t position;
  };
  std::vector<Feed> feeds;
};

/// How a value of up to eight 0s and 1s reaches the pins: shifted and masked, or not at all.
struct Shortcut {
  std::uint32_t pins = 0;
  /// What a value of 1 sets, as a multiplier.
  std::uint32_t spread = 0;
  std::uint8_t drop = 0;
  bool usable = false;
  bool scalar = false;
};

Shortcut shortcut_for(const Channel& channel) {
  Shortcut shortcut{.usable = true, .scalar = true};
  if (channel.feeds.empty()) return shortcut;
  const Channel::Feed lowest = *std::ranges::min_element(channel.feeds, {}, &Channel::Feed::position);
  shortcut.spread = PinSet(lowest.pin).bits();
  shortcut.drop = static_cast<std::uint8_t>(std::min<std::size_t>(lowest.position, 8));
  for (const auto& [pin, position] : channel.feeds) {
    shortcut.pins |= PinSet(pin).bits();
    const auto distance = static_cast<std::ptrdiff_t>(position - lowest.position);
    if (static_cast<int>(pin) - static_cast<int>(lowest.pin) != distance) shortcut.usable = false;
    if (position != 0) shortcut.scalar = false;
  }
  shortcut.scalar = shortcut.scalar && shortcut.usable;
  return shortcut;
}

class VcdReader final : public Recording {
 public:
  explicit VcdReader(Input input)
      : Recording(std::move(input)), text_(input_), header_(read_vcd_header(text_, signals_, info_)) {
    if (header_.rate_unstated) time_quantum_ = Duration{header_.multiplier};
  }

 private:
  /// No common token looks further ahead than this.
  static constexpr std::size_t lookahead = 32;

  void use(const Wiring& wiring) override {
    pins_ = wiring.initial;
    channels_.resize(header_.channels.size());
    for (const Tap& tap : wiring.taps) {
      channels_[tap.signal->channel].feeds.push_back({tap.pin, static_cast<std::size_t>(tap.position)});
    }
    for (const auto& [id, channel] : header_.channels) {
      const bool ascii = std::ranges::all_of(id, [](char c) { return (c & 0x80) == 0; });
      if (id.size() > 2 || !ascii) continue;
      const std::size_t index = id[0] | (id.size() == 2 ? id[1] << 7 : 0);
      shortcuts_.resize(std::max(shortcuts_.size(), index + 1));
      shortcuts_[index] = shortcut_for(channels_[channel]);
    }
  }

  bool fill() override {
    for (bool progressed = false; room() > 0; progressed = true) {
      if (time_ != never && dumping_ && !in_gap()) scan_common_tokens();
      if (room() == 0 || (progressed && info_.is_stream && !text_.has_token())) break;
      const std::string_view token = text_.token();
      if (token.empty() || !take_token(token)) {
        end_gap(time_, pins_);
        if (time_ != never || has_values_) add(time_ == never ? Time{} : time_, pins_);
        return false;
      }
    }
    return true;
  }

  /// The shortcut for the identifier at `text`, which is moved past it; an unusable one if it is not short.
  const Shortcut& read_identifier(const char*& text) const {
    const std::size_t first = text[0] & 0x7F;
    if (is_space(text[1])) {
      text += 2;
      return shortcuts_[(text[-2] & 0x80) != 0 ? 0 : first];
    }
    const bool is_short = is_space(text[2]) && ((text[0] | text[1]) & 0x80) == 0;
    text += 3;
    const std::size_t index = first | (text[-2] & 0x7F) << 7;
    return shortcuts_[is_short && index < shortcuts_.size() ? index : 0];
  }

  void scan_common_tokens() {
    const std::string_view buffered = text_.buffered();
    if (buffered.size() <= lookahead || header_.time_zero != 0) return;
    const char* at = buffered.data();
    const char* const end = at + buffered.size() - lookahead;
    const std::uint64_t last_tick = time_range.count() / header_.multiplier;
    const bool keeps_steps = info_.hints.live;
    std::uint32_t value = pins_.value_plane();
    std::uint32_t undefined = pins_.undefined_plane();
    // Local copies stay in registers, which members cannot while changes are being stored.
    TickReader tick_reader;
    Time now = time_;
    const std::span<PinChange> changes = spare();
    std::size_t count = 0;
    while (at < end) {
      const char* next = at + 1;
      if ((*at | 1) == '1') {
        const Shortcut& shortcut = read_identifier(next);
        if (!shortcut.scalar) break;
        value = (value & ~shortcut.pins) | (shortcut.pins & (0U - (*at & 1)));
        undefined &= ~shortcut.pins;
      } else if (*at == '#') {
        const std::uint64_t ticks = tick_reader.read(next);
        if (ticks > last_tick || count == changes.size()) break;
        const Time time = to_time(ticks);
        if (time < now) break;
        if (time > now || keeps_steps) changes[count++] = {now, Pins::from_planes(value, undefined)};
        now = time;
      } else if (*at == 'b') {
        const std::uint64_t word = swar::load(next);
        const int bits = swar::leading_bits(word);
        if (bits == 0 || next[bits] != ' ') break;
        next += bits + 1;
        const Shortcut& shortcut = read_identifier(next);
        if (!shortcut.usable) break;
        value = (value & ~shortcut.pins) |
                ((swar::binary(word, bits) >> shortcut.drop) * shortcut.spread & shortcut.pins);
        undefined &= ~shortcut.pins;
      } else if (!is_space(*at)) {
        break;
      }
      at = next;
    }
    add_spare(count);
    time_ = now;
    pins_ = Pins::from_planes(value, undefined);
    text_.consume(at - buffered.data());
  }

  template <class Integer>
  Time to_time(Integer ticks) const {
    const Integer scaled =
        header_.divisor == 1 ? ticks * header_.multiplier : (ticks + header_.divisor / 2) / header_.divisor;
    return Time{Duration{static_cast<std::int64_t>(scaled)}};
  }

  /// False if the file is cut off inside the token.
  bool take_token(std::string_view token) {
    try {
      if (token[0] == '#') {
        take_time(token);
      } else if (token[0] == '$') {
        take_keyword(token);
      } else {
        take_value(token);
      }
      return true;
    } catch (const Malformed& malformed) {
      if (!text_.was_cut()) text_.fail("{}", malformed.cause);
      info_.truncation = text_.place();
      return false;
    }
  }

  void take_time(std::string_view token) {
    constexpr std::size_t most_digits = 22;
    std::string_view digits = token.substr(token.starts_with("#-") ? 2 : 1);
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
      throw Malformed{fmt::format("{} is not a time", quote(token))};
    }
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    Wide ticks = 0;
    for (const char digit : digits.substr(0, most_digits)) ticks = ticks * 10 + (digit - '0');
    ticks = (token[1] == '-' ? -ticks : ticks) + header_.time_zero;
    const Wide last_tick = Wide{time_range.count()} * header_.divisor / header_.multiplier;
    if (digits.size() > most_digits || ticks > last_tick || -ticks > last_tick) {
      text_.fail("the time {} is beyond the limit of 20 days", quote(token));
    }
    const Time time = to_time(ticks);
    if (time < time_)
      throw Malformed{fmt::format("time runs backwards, from {} to {}", to_string(time_), to_string(time))};
    // Values before the first time belong to time zero.
    if (time_ == never && has_values_) time_ = std::min(time, Time{});
    if (time_ != never && (time > time_ || info_.hints.live)) finish_instant();
    time_ = time;
  }

  void finish_instant() {
    if (dumping_) end_gap(time_, pins_);
    if (in_gap()) return;
    add(time_, pins_);
    if (!dumping_) begin_gap(time_, dumpoff_place_);
  }

  void take_keyword(std::string_view keyword) {
    if (keyword == "$dumpoff") dumpoff_place_ = text_.place();
    if (keyword == "$dumpoff" || keyword == "$dumpon") dumping_ = keyword == "$dumpon";
    if (keyword == "$end" && dumping_) end_gap(time_, pins_);
    // $vcdclose holds the final time, which is read as any other.
    if (keyword == "$end" || keyword == "$vcdclose" || keyword.starts_with("$dump")) return;
    if (keyword != "$comment")
      throw Malformed{fmt::format("{} cannot come among the value changes", quote(keyword))};
    constexpr std::size_t most_words = 256;
    std::vector<std::string> words;
    for (std::string_view word = text_.token(); word != "$end"; word = text_.token()) {
      if (word.empty()) throw Malformed{"the $comment has no $end"};
      if (words.size() < most_words && word.size() <= limits::name_bytes) words.emplace_back(word);
    }
    if (!(info_.hints.live || info_.is_script) || words.empty() || !is_vcd_annotation(words[0])) return;
    at_place(text_.place(), [&] { read_vcd_annotation(words, text_.place(), info_, events_); });
  }

  void take_value(std::string_view token) {
    const char kind = static_cast<char>(token[0] | 0x20);
    const bool separate_identifier = kind == 'b' || kind == 'r' || kind == 's';
    value_ = separate_identifier ? token.substr(1) : token.substr(0, 1);
    const bool is_logic = kind != 'r' && kind != 's';
    if (is_logic &&
        (value_.empty() || !std::ranges::all_of(value_, [](char c) { return level_of(c).has_value(); }))) {
      throw Malformed{fmt::format("{} is neither a time nor a value change", quote(token))};
    }
    identifier_ = separate_identifier || token.size() == 1 ? text_.token() : token.substr(1);
    const auto channel = header_.channels.find(identifier_);
    if (channel == header_.channels.end()) {
      throw Malformed{fmt::format("no $var declares the identifier {}", quote(identifier_))};
    }
    has_values_ = true;
    if (!is_logic || !dumping_) return;
    const Level leftmost = level_of(value_[0]).value_or(Level::unknown);
    const Level padding = leftmost == Level::high ? Level::low : leftmost;
    for (const auto& [pin, position] : channels_[channel->second].feeds) {
      pins_.set(pin, position < value_.size()
                         ? level_of(value_[value_.size() - 1 - position]).value_or(padding)
                         : padding);
    }
  }

  /// An error, unless it is the file's end that caused it.
  struct Malformed {
    std::string cause;
  };

  TextReader text_;
  VcdHeader header_;
  std::vector<Channel> channels_;
  /// By one- or two-character identifier, seven bits a character.
  std::vector<Shortcut> shortcuts_ = std::vector<Shortcut>(128);
  Pins pins_;
  Time time_ = never;
  bool has_values_ = false;
  /// False from $dumpoff, whose x values are not the host's, to $dumpon.
  bool dumping_ = true;
  std::string dumpoff_place_;
  std::string value_;
  std::string identifier_;
};

}  // namespace

std::unique_ptr<Source> open_vcd(Input input) { return std::make_unique<VcdReader>(std::move(input)); }

}  // namespace lcdsim
