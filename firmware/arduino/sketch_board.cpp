#include "firmware/arduino/sketch_board.hpp"

#include <filesystem>
#include <thread>

#include "replay/options/command_line.hpp"
#include "sim/error.hpp"

namespace lcdsim {
namespace {

constexpr Duration pwm_period = 2040us;

SketchBoard* the_board = nullptr;

/// The two boards' figures are estimates of what their digitalWrite takes.
Duration pin_cost_of(const std::string& text) {
  if (text.empty() || text == "uno") return 3500ns;
  if (text == "esp32") return 100ns;
  const Duration cost = at_place("--pin-cost", [&] { return parse_duration(text); });
  if (cost < 1ns) refuse("--pin-cost: it must be uno, esp32, or a time of at least 1ns");
  return cost;
}

/// Each pin by number, as Dn and in the vector D; and the Uno's pins as An and by their port bits.
SignalList arduino_signals() {
  SignalList list;
  const auto add_run = [&](std::string_view prefix, std::size_t first_pin, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i)
      list.signals.push_back({.name = fmt::format("{}{}", prefix, i), .channel = first_pin + i});
  };
  add_run("A", 14, 8);
  add_run("", 0, SketchBoard::pin_total);
  add_run("D", 0, SketchBoard::pin_total);
  add_run("PD", 0, 8);
  add_run("PB", 8, 6);
  add_run("PC", 14, 6);
  list.signals.push_back(
      {.name = "D", .width = SketchBoard::pin_total, .left = SketchBoard::pin_total - 1, .indexed = true});
  return list;
}

/// main() has not been entered yet, so the arguments come from the kernel.
std::vector<std::string> process_arguments() {
  std::vector<std::string> arguments(1);
  for (const char c : Input::open("/proc/self/cmdline").read_all()) {
    c == '\0' ? void(arguments.emplace_back()) : arguments.back().push_back(c);
  }
  arguments.pop_back();
  return arguments;
}

[[noreturn]] void leave(int status) {
  std::fflush(nullptr);
  std::_Exit(status);
}

}  // namespace

SketchBoard::SketchBoard(const SketchOptions& options, const std::string& settings_path)
    : pin_cost_(pin_cost_of(options.pin_cost)),
      run_(options, settings_path,
           {fmt::format("sketch at {} a pin operation", to_string(pin_cost_)), arduino_signals(),
            Duration{1}}) {}

void SketchBoard::start(const std::vector<std::string>& defaults) try {
  const std::vector<std::string> arguments = process_arguments();
  const std::string& program = arguments.at(0);
  const Usage usage{std::filesystem::path(program).filename(),
                    "An Arduino sketch, run against a simulated LCD module."};
  const auto built_in = parse_command_line<SketchOptions>(usage, defaults);
  const auto line = parse_command_line(usage, {arguments.begin() + 1, arguments.end()},
                                       built_in ? built_in->options_for(program) : SketchOptions{});
  if (!line) leave(exit_passed);

  the_board = new SketchBoard(line->options_for(program), line->settings_path);
  std::atexit([] { with([](SketchBoard& board) { board.finish("the sketch called exit()"); }); });
  the_board->spend(the_board->run_.options().startup_delay);
  std::thread([] { the_board->watch_for_spinning(); }).detach();
} catch (...) {
  fail();
}

SketchBoard& SketchBoard::instance() {
  if (the_board == nullptr) start({});
  return *the_board;
}

void SketchBoard::fail() {
  leave(guarded_main([failure = std::current_exception()]() -> int { std::rethrow_exception(failure); }));
}

// `while (true) {}` calls nothing, so simulated time would never end. Processor time is what counts here, so
// that a sketch stopped in a debugger is left alone.
void SketchBoard::watch_for_spinning() {
  constexpr std::clock_t patience = CLOCKS_PER_SEC;
  std::uint64_t seen_calls = 0;
  std::clock_t seen_at = std::clock();
  for (;;) {
    std::this_thread::sleep_for(100ms);
    with([&](SketchBoard& /*board*/) {
      if (calls_ != seen_calls + 1) seen_at = std::clock();
      seen_calls = calls_;
      if (std::clock() - seen_at > patience) finish("the sketch halted in a loop that calls nothing");
    });
  }
}

void SketchBoard::finish(const std::string& reason) { leave(run_.finish(now_, reason)); }

void SketchBoard::move_to(Time time) {
  now_ = std::min(time, run_.end());
  if (time >= run_.end()) finish("its time was up (--for)");
  if (!run_.keep_going(now_)) finish("it was interrupted");
}

void SketchBoard::spend(Duration duration) {
  const Time until = now_ + duration;
  while (!pwms_.empty()) {
    Pwm& pwm = *std::ranges::min_element(pwms_, {}, &Pwm::next_edge);
    if (pwm.next_edge > until) break;
    move_to(pwm.next_edge);
    const bool rising = (ports_[pwm.pin / 8].levels >> pwm.pin % 8 & 1) == 0;
    write_bit(pwm.pin, &PortState::levels, rising);
    pwm.next_edge += rising ? pwm.high_time : pwm_period - pwm.high_time;
  }
  move_to(until);
}

void SketchBoard::write_bit(int pin, std::uint8_t PortState::*field, bool value) {
  if (pin >= pin_total) return;
  PortState& port = ports_[pin / 8];
  port.*field = static_cast<std::uint8_t>((port.*field & ~(1 << pin % 8)) | (value ? 1 << pin % 8 : 0));
  run_.lines().update(pin / 8, port, now_);
}

void SketchBoard::set_direction(int pin, bool output) { write_bit(pin, &PortState::outputs, output); }

void SketchBoard::set_level(int pin, bool high) {
  std::erase_if(pwms_, [&](const Pwm& pwm) { return pwm.pin == pin; });
  write_bit(pin, &PortState::levels, high);
}

void SketchBoard::set_pwm(int pin, double duty) {
  const auto running = std::ranges::find(pwms_, pin, &Pwm::pin);
  if (duty <= 0 || duty >= 1 || pin >= pin_total) {
    set_level(pin, duty >= 1);
  } else if (running != pwms_.end()) {
    running->high_time = scale(pwm_period, duty);
  } else {
    pwms_.push_back({pin, scale(pwm_period, duty), now_});
  }
}

bool SketchBoard::read(int pin) {
  if (pin >= pin_total) return false;
  const PortState port = ports_[pin / 8];
  const int bit = 1 << pin % 8;
  const bool from_module = (run_.lines().data_lines(pin / 8) & ~port.outputs & bit) != 0;
  return ((from_module ? run_.lines().sample(pin / 8, Intent::deliberate, now_) : port.levels) & bit) != 0;
}

}  // namespace lcdsim
