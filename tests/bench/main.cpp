// Measures lcdsim beside its peers. Usage: lcdsim-bench [SECTION...]

#include <fcntl.h>
#include <lcdsim/lcdsim.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <bit>
#include <filesystem>
#include <random>

#include "engine/options/command_line.hpp"
#include "gui/model/playhead.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "tests/bench/workloads.hpp"
#include "tests/support/files.hpp"

namespace lcdsim::bench {
namespace {

using testing::Scratch;

const std::string& program() {
  static const std::string path = LCDSIM_BINARY_DIR "/lcdsim";
  return path;
}

template <class Work>
double seconds_for(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

template <class Work>
double median_seconds(int runs, Work work) {
  std::vector<double> times(runs);
  for (double& time : times) time = seconds_for(work);
  std::ranges::sort(times);
  return times[times.size() / 2];
}

/// The whole process, with its output thrown away. Status 1 only means findings.
double time_command(int runs, std::vector<std::string> words, bool any_status = false) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  const double seconds = median_seconds(runs, [&] {
    pid_t process = 0;
    int status = 0;
    if (posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ) != 0)
      refuse("cannot start {}", words[0]);
    waitpid(process, &status, 0);
    if (!any_status && (!WIFEXITED(status) || WEXITSTATUS(status) > 1)) refuse("{} failed", words[0]);
  });
  posix_spawn_file_actions_destroy(&actions);
  return seconds;
}

double megabytes(const std::string& path) {
  return static_cast<double>(std::filesystem::file_size(path)) / 1e6;
}

double peak_megabytes(const Scratch& scratch, const std::string& trace) {
  return parse_real(scratch.run("env time -q -f %M lcdsim replay " + trace).err) / 1024;
}

void measure_vcd(const Scratch& scratch) {
  const std::string path = scratch.path("frames.vcd");
  write_vcd(find_module("nhd-240128"), Pace::legal, 3'300'000, path);
  const double ours = time_command(7, {program(), "replay", path});
  const double peer = time_command(3, {"vcd2fst", path, scratch.path("frames.fst")});
  const double floor = time_command(7, {"wc", "-l", path});
  fmt::print(
      "{:.0f} MB of nhd-240128 frames: lcdsim {:.3f} s ({:.0f} MB/s), vcd2fst {:.3f} s, wc -l {:.3f} s; "
      "{:.1f} times vcd2fst\n",
      megabytes(path), ours, megabytes(path) / ours, peer, floor, peer / ours);
  for (const ModuleSpec& spec : reference_modules()) {
    write_vcd(spec, Pace::legal, 500'000, path);
    const double seconds = time_command(5, {program(), "replay", path});
    fmt::print("  {:11} 500,000 bytes redrawn: {:.0f} MB in {:.3f} s\n", spec.id, megabytes(path), seconds);
  }
}

void measure_sigrok(const Scratch& scratch) {
  const std::string path = scratch.path("capture.sr");
  write_sigrok(Capture::named, 100'000'000, path);
  const double ours = time_command(7, {program(), "replay", path, "--module", "nhd-0440"});
  // Debian 12's sigrok-cli decodes the whole file, and then aborts while shutting Python down.
  const double peer = time_command(
      3, {"sigrok-cli", "-i", path, "-P", "parallel:clk=E1:d0=D4:d1=D5:d2=D6:d3=D7:d4=RS:clock_edge=falling"},
      true);
  fmt::print("100 million samples: lcdsim {:.3f} s, sigrok-cli {:.2f} s; {:.0f} times\n", ours, peer,
             peer / ours);
}

void measure_i2c(const Scratch& scratch) {
  const std::string path = scratch.path("capture.sr");
  write_sigrok(Capture::backpack, 100'000'000, path);
  const double ours = time_command(7, {program(), "replay", path, "--module", "16x2"});
  const double peer = time_command(3, {"sigrok-cli", "-i", path, "-P", "i2c:scl=SCL:sda=SDA"}, true);
  fmt::print("100 million samples of I2C: lcdsim {:.3f} s, sigrok-cli {:.2f} s; {:.0f} times\n", ours, peer,
             peer / ours);
}

void measure_diagnosis(const Scratch& scratch) {
  const std::string path = scratch.path("capture.sr");
  write_sigrok(Capture::raw, 100'000'000, path);
  const double told = time_command(7, {program(), "replay", path, "--module", "nhd-0440", "--pin",
                                       "RS=D0,RW=D1,E1=D2,E2=D3,DB4=D4,DB5=D5,DB6=D6,DB7=D7"});
  const double untold = time_command(7, {program(), "replay", path});
  fmt::print(
      "100 million samples on 16 channels: {:.3f} s with module and pins given, {:.3f} s ({:.1f} times) and "
      "{:.1f} MB without\n",
      told, untold, untold / told, peak_megabytes(scratch, "capture.sr"));
}

void drive_through_c_api(const ModuleSpec& spec, const std::vector<PinChange>& changes) {
  lcdsim_module* lcd = lcdsim_create(std::string(spec.id).c_str());
  Pins pins;
  for (const PinChange& change : changes) {
    lcdsim_advance_to_ps(lcd, change.time.time_since_epoch().count());
    const PinSet moved = pins.differences(change.pins);
    pins = change.pins;
    if (moved.any(data_pins)) lcdsim_set_bus(lcd, pins.high().data());
    for (std::uint32_t bits = (moved - data_pins).bits(); bits != 0; bits &= bits - 1) {
      lcdsim_set_pin(lcd, std::countr_zero(bits),
                     static_cast<int>(pins.high().bits() >> std::countr_zero(bits) & 1));
    }
  }
  const std::string errors = lcdsim_check_findings(lcd, LCDSIM_ERROR);
  lcdsim_destroy(lcd);
  if (!errors.empty()) refuse("the workload is not legal: {}", errors);
}

void measure_api(const Scratch& /*scratch*/) {
  for (const ModuleSpec& spec : reference_modules()) {
    const std::vector<PinChange> changes = redraw_changes(spec, Pace::fastest, 1'000'000);
    const double seconds = median_seconds(5, [&] { drive_through_c_api(spec, changes); });
    // The bus alone, as if the chip were never busy.
    const CycleTiming cycle = legal_timing(spec.layout(spec.pinout.rest_levels({}), spec.defaults));
    const double strobes = spec.pinout.has_nibble_bus ? 2e6 : 1e6;
    fmt::print("  {:11} {:.0f} million changes a second; {:.1f} times the bus at its fastest cycle\n",
               spec.id, static_cast<double>(changes.size()) / seconds / 1e6,
               strobes * to_seconds(cycle.setup + cycle.pulse + cycle.hold + cycle.gap) / seconds);
  }
}

void measure_python(const Scratch& /*scratch*/) {
  const std::string source = LCDSIM_SOURCE_DIR "/tests/bench/redraw.py";
  const double seconds = time_command(
      3, {program(), "run", source, "--module", "20x4", "--pin", "RS=0,E=1,DB=GP[5:2]", "--for", "20s"});
  fmt::print("20 s of a Python program: {:.2f} s; {:.0f} times real time\n", seconds, 20 / seconds);
}

void measure_avr(const Scratch& /*scratch*/) {
  const std::string bare = LCDSIM_BINARY_DIR "/tests/bare-simavr";
  for (const auto& [name, pins] :
       {std::pair("redraw", "DB=PORTD,WR=PC1,CD=PC0"), {"poll", "DB=PORTD,WR=PC1,CD=PC0,RD=PC2"}}) {
    const std::string firmware = fmt::format(LCDSIM_BINARY_DIR "/tests/bench/{}.elf", name);
    std::vector<std::string> command{program(), "run", firmware, "--module", "nhd-240128",
                                     "--pin",   pins,  "--for",  "5065ms"};
    const double ours = time_command(7, command);
    const double as_it_comes = time_command(3, {bare, firmware, "80000000"});
    const double tuned = time_command(7, {bare, firmware, "80000000", "tuned"});
    fmt::print(
        "5 s of {}.c: lcdsim {:.3f} s; {:.2f} of bare simavr's speed as it comes ({:.3f} s), {:.2f} tuned as "
        "lcdsim tunes it ({:.3f} s)\n",
        name, ours, as_it_comes / ours, as_it_comes, tuned / ours, tuned);
    for (const char* part : {"rtc=ds3231", "air=dht22:PB0", "flow=pulses:PB1:hertz=120"})
      command.insert(command.end(), {"--part", part});
    const double with_parts = time_command(7, command);
    fmt::print("  with three devices: {:.3f} s; {:.2f} of the tuned speed\n", with_parts, tuned / with_parts);
  }
}

void measure_small(const Scratch& scratch) {
  for (const ModuleSpec& spec : reference_modules()) {
    write_vcd(spec, Pace::legal, 10, scratch.path("small.vcd"));
    fmt::print("  {:11} one screen, whole process: {:.1f} ms\n", spec.id,
               1e3 * time_command(51, {program(), "replay", scratch.path("small.vcd")}));
  }
}

void measure_scaling(const Scratch& scratch) {
  const std::string path = scratch.path("scaling.vcd");
  for (const Pace pace : {Pace::legal, Pace::violating}) {
    std::array<double, 2> seconds{};
    std::array<double, 2> peaks{};
    for (std::size_t size = 0; size < 2; ++size) {
      write_vcd(find_module("nhd-240128"), pace, size == 0 ? 600'000 : 6'000'000, path);
      seconds[size] = time_command(5, {program(), "replay", path});
      peaks[size] = peak_megabytes(scratch, "scaling.vcd");
    }
    fmt::print("  {:26} {:.3f} s and {:.1f} MB; ten times as long, {:.3f} s ({:.1f} times) and {:.1f} MB\n",
               pace == Pace::legal ? "legal:" : "a violation in each cycle:", seconds[0], peaks[0],
               seconds[1], seconds[1] / seconds[0], peaks[1]);
  }
}

void measure_seeks(const Scratch& /*scratch*/) {
  for (const ModuleSpec& spec : reference_modules()) {
    const std::vector<PinChange> changes = redraw_changes(spec, Pace::legal, 1'000'000);
    Timeline timeline(
        {.spec = spec.shared_from_this(), .settings = spec.defaults, .first_changes = {changes.front()}}, {});
    timeline.append({changes});
    Playhead playhead(timeline);
    std::mt19937_64 random(1);
    double longest = 0;
    for (int seek = 0; seek < 50; ++seek) {
      const Time target = timeline.begin() + Duration(random() % (timeline.end() - timeline.begin()).count());
      longest = std::max(longest, seconds_for([&] { playhead.seek(target); }));
    }
    fmt::print("  {:11} the longest of 50 seeks in a million bytes: {:.1f} ms\n", spec.id, longest * 1e3);
  }
}

struct Section {
  std::string_view name;
  void (*measure)(const Scratch&);
};
constexpr auto sections = std::to_array<Section>({{"vcd", measure_vcd},
                                                  {"sigrok", measure_sigrok},
                                                  {"i2c", measure_i2c},
                                                  {"diagnosis", measure_diagnosis},
                                                  {"api", measure_api},
                                                  {"python", measure_python},
                                                  {"avr", measure_avr},
                                                  {"small", measure_small},
                                                  {"scaling", measure_scaling},
                                                  {"seek", measure_seeks}});

int run(const std::vector<std::string>& wanted) {
  for (const std::string& name : wanted) {
    if (std::ranges::count(sections, name, &Section::name) == 0)
      refuse("{} is not vcd, sigrok, i2c, diagnosis, api, python, avr, small, scaling or seek", quote(name));
  }
  for (const Section& section : sections) {
    if (!wanted.empty() && std::ranges::count(wanted, section.name) == 0) continue;
    fmt::print("[{}]\n", section.name);
    section.measure(Scratch());
    std::fflush(stdout);
  }
  return exit_passed;
}

}  // namespace
}  // namespace lcdsim::bench

int main(int count, char** arguments) {
  return lcdsim::guarded_main([&] { return lcdsim::bench::run({arguments + 1, arguments + count}); });
}
