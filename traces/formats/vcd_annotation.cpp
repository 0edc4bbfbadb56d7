#include "traces/formats/vcd_annotation.hpp"

#include <limits>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"

namespace lcdsim {
namespace {

constexpr std::string_view version_prefix = "lcdsim-annotation-";
/// A longer value goes on in words whose key is "+".
constexpr std::size_t word_bytes = 1000;
constexpr std::size_t most_events = 100'000;

class Comment {
 public:
  /// Spaces, dollars and anything but ASCII are written as %XX, so that a value stays one harmless word.
  Comment& add(std::string_view key, std::string_view value) {
    text_ += fmt::format(" {}=", key);
    std::size_t length = 0;
    for (const char c : value) {
      if (++length % word_bytes == 0) text_ += "\n+=";
      const bool plain = c > ' ' && c < 0x7F && c != '$' && c != '%';
      text_ += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return *this;
  }
  Comment& add(std::string_view key, Time time) {
    return add(key, fmt::format("{}ps", time.time_since_epoch().count()));
  }

  std::string text() const { return fmt::format("$comment {}2{} $end\n", version_prefix, text_); }

 private:
  std::string text_;
};

std::string unescaped(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool escape = text[at] == '%';
    result += escape ? static_cast<char>(parse_unsigned("0x" + std::string(text.substr(at + 1, 2)), 0xFF))
                     : text[at];
    if (escape) at += 2;
  }
  return result;
}

using Pairs = std::vector<std::pair<std::string, std::string>>;

Pairs pairs_of(std::span<const std::string> words, bool escaped) {
  Pairs pairs;
  for (const std::string_view word : words) {
    const std::string_view key = word.substr(0, word.find('='));
    const std::string_view raw = word.substr(std::min(word.size(), key.size() + 1));
    if (key != "+" || pairs.empty()) pairs.emplace_back(key, "");
    pairs.back().second += escaped ? unescaped(raw) : std::string(raw);
  }
  return pairs;
}

Finding finding_of(const Pairs& pairs) {
  Finding finding{.rule = parse_rule(pairs.front().second)};
  for (const auto& [key, value] : pairs) {
    if (key == "count") finding.count = parse_unsigned(value, std::numeric_limits<std::uint64_t>::max());
    if (key == "first") finding.first = Time{parse_duration(value)};
    if (key == "last") finding.last = Time{parse_duration(value)};
    if (key == "problem") finding.explanation.problem = printable(value);
    if (key == "fix") finding.explanation.fix = printable(value);
    if (key == "about") finding.cause = value;
    if (key == "role" && value == "cause") finding.layer = Layer::wires;
    if (key == "origin") finding.origin = printable(value);
  }
  return finding;
}

}  // namespace

bool is_vcd_annotation(std::string_view first_word) { return first_word.starts_with(version_prefix); }

void read_vcd_annotation(std::span<const std::string> words, const std::string& place, SourceInfo& info,
                         SourceEvents& events) {
  const std::string version = words.front().substr(version_prefix.size());
  if (version != "1" && version != "2")
    refuse("{} is from a later release; this one reads versions 1 and 2", quote(words.front()));
  const Pairs pairs = pairs_of(words.subspan(1), version != "1");
  if (pairs.empty()) return;
  if (info.host_findings.size() + events.settings.size() >= most_events)
    refuse("more than the limit of {} recorded findings and settings", most_events);
  if (pairs.front().first == "finding") {
    info.host_findings.push_back(finding_of(pairs));
  } else if (pairs.front().first == "at") {
    events.settings.push_back({Time{parse_duration(pairs.front().second)}, pairs.back().second, place});
  } else if (pairs.front().first == "end") {
    info.ending = pairs.front().second == "complete" ? Ending::complete : Ending::interrupted;
  } else {
    for (const auto& [key, value] : pairs) {
      if (key == "module") info.hints.module = value;
      if (key == "description") info.hints.description = value;
      if (key == "start") info.hints.start = parse_start(value);
      if (key == "set") info.hints.settings.push_back({value, place});
      if (key == "sample-rate") info.sample_period = sample_period_at(parse_hertz(value));
      if (key == "reads") info.is_script = value == "expected";
      if (key == "source") info.from_analyser = value == "analyser";
      if (key == "host") info.hints.live = value == "live";
    }
  }
}

std::string header_annotation(const SourceInfo& source) {
  Comment comment;
  comment.add("module", source.hints.module);
  if (source.hints.start) comment.add("start", to_string(*source.hints.start));
  if (source.sample_period != SamplePeriod{})
    comment.add("sample-rate", fmt::format("{:.12g}Hz", sample_rate(source.sample_period).value));
  if (source.from_analyser) comment.add("source", "analyser");
  if (source.is_script) comment.add("reads", "expected");
  if (source.hints.live) comment.add("host", "live");
  for (const SourceHints::Setting& setting : source.hints.settings) comment.add("set", setting.assignment);
  if (!source.hints.description.empty()) comment.add("description", source.hints.description);
  return comment.text();
}

std::string setting_annotation(const SettingChange& change) {
  return Comment().add("at", change.time).add("set", change.assignment).text();
}

std::string end_annotation(Ending ending, std::span<const Finding> host_findings) {
  std::string text;
  for (const Finding& finding : host_findings) {
    text += Comment()
                .add("finding", to_string(finding.rule))
                .add("count", std::to_string(finding.count))
                .add("first", finding.first)
                .add("last", finding.last)
                .add("problem", finding.explanation.problem)
                .add("fix", finding.explanation.fix)
                .add("origin", finding.origin)
                .add("about", finding.cause)
                .add("role", finding.layer == Layer::wires ? "cause" : "")
                .text();
  }
  return text + Comment().add("end", ending == Ending::complete ? "complete" : "interrupted").text();
}

}  // namespace lcdsim
