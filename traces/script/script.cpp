#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"
#include "traces/formats/readers.hpp"
#include "traces/script/player.hpp"

namespace lcdsim {
namespace {

using namespace script;

class ScriptSource final : public Source, private PinSink {
 public:
  explicit ScriptSource(Input input) : lines_(read_lines(input)) {
    info_.name = input.name();
    info_.format = "script";
    info_.is_script = true;
    at_place(lines_.empty() ? info_.name : place(lines_[0].number), [&] {
      const std::vector<Word> words = lines_.empty() ? std::vector<Word>{} : words_of(lines_[0]);
      if (words.size() != 2 || words[1].text != "1")
        refuse("this release reads only '{} 1'", version_keyword);
    });
    while (body_ < lines_.size() &&
           at_place(place(lines_[body_].number), [&] { return take_header(lines_[body_]); }))
      ++body_;
  }

  const SourceInfo& info() const override { return info_; }

  void connect(const Wiring& wiring, std::optional<SamplePeriod> resolution,
               const ScriptTarget& target) override {
    target_ = target;
    tied_ = wiring.tied;
    rest_ = wiring.initial;
    statements_ = compile(info_.name, std::span(lines_).subspan(body_), target_, rest_);
    lines_ = std::vector<Line>();
    info_.sample_period = resolution.value_or(SamplePeriod{});
    player_.emplace(statements_, target_, rest_, static_cast<PinSink&>(*this));
  }

  Batch read() override {
    constexpr std::size_t batch_size = 1 << 13;
    batch_.clear();
    try {
      while (!player_->done() && batch_.size() < batch_size) player_->step();
    } catch (const InputError& error) {
      refuse("{}: {}", place(player_->statement().line), error.what());
    }
    if (player_->done() && open_) {
      set(player_->now(), open_->pins);
      batch_.push_back(*open_);
      open_.reset();
    }
    return {batch_, {.settings = player_->take_settings()}};
  }

  std::string origin(Time time) const override {
    struct Nowhere final : PinSink {
      void set(Time /*time*/, Pins /*pins*/) override {}
    } nowhere;
    std::size_t line = 0;
    for (Player player(statements_, target_, rest_, nowhere); !player.done() && player.now() <= time;
         player.step()) {
      const Action& action = player.statement().action;
      const bool makes_cycles = std::holds_alternative<Write>(action) || std::holds_alternative<Read>(action);
      if (std::holds_alternative<SetPins>(action) || (makes_cycles && player.now() < time))
        line = player.statement().line;
      if (makes_cycles && player.now() == time) break;
    }
    return line == 0 ? "" : place(line);
  }

 private:
  std::string place(std::size_t line) const { return place_of(info_.name, line); }

  bool take_header(const Line& line) {
    const std::vector<Word> words = words_of(line);
    const std::string& keyword = words[0].text;
    if (keyword != "module" && keyword != "start" && keyword != "set") return false;
    if (words.size() < 2 || (keyword != "set" && words.size() > 2)) refuse("{} takes one value", keyword);
    if (keyword != "set") {
      header_.add(keyword, words[1].text);
      if (keyword == "module") info_.hints.module = words[1].text;
      if (keyword == "start") info_.hints.start = parse_start(words[1].text);
      return true;
    }
    for (const std::string& assignment : assignments_of(std::span(words).subspan(1))) {
      if (settings_.add(assignment)) info_.hints.settings.push_back({assignment, place(line.number)});
    }
    return true;
  }

  void set(Time time, Pins pins) override {
    if (open_ && open_->time < time) batch_.push_back(*open_);
    open_ = PinChange{time, pins.take(tied_, rest_)};
  }

  SourceInfo info_;
  std::vector<Line> lines_;
  std::size_t body_ = 1;
  Assignments header_;
  Assignments settings_;
  ScriptTarget target_;
  PinSet tied_;
  Pins rest_;
  std::vector<Statement> statements_;
  std::optional<Player> player_;
  std::vector<PinChange> batch_;
  /// The latest timestamp, to which more changes may come.
  std::optional<PinChange> open_;
};

}  // namespace

bool looks_like_script(std::string_view head) {
  for (head = skip_blanks(head); head.starts_with('#');)
    head = skip_blanks(head.substr(std::min(head.find_first_of("\r\n"), head.size())));
  WordReader words(head, WordReader::ByteEscape::raw_code);
  return !words.at_end() && !words.at_string() && lower_case(words.next().text) == version_keyword;
}

std::unique_ptr<Source> open_script(Input input) { return std::make_unique<ScriptSource>(std::move(input)); }

}  // namespace lcdsim
