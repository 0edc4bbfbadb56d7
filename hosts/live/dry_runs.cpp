#include "hosts/live/dry_runs.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>

#include <bit>
#include <csignal>
#include <cstring>

#include "engine/interruption.hpp"

namespace lcdsim {
namespace {

/// Pulls the lines that the host has driven, and has let go of, up and down in turn. Whichever level means
/// "ready", a driver that polls soon sees it.
template <bool TakesAllInputs>
class StatusStandIn final : public DeviceOf<StatusStandIn<TakesAllInputs>> {
 public:
  void sense(Time now, const Nets& nets) override {
    once_driven_ |= nets.host_outputs | (TakesAllInputs ? 0xFF : 0);
    released_ = once_driven_ & ~nets.host_outputs;
    act(now);
  }

  void act(Time now) override {
    // Long enough to read a bus pin by pin, and in step with no usual delay.
    constexpr Duration turn = 197us;
    const std::int64_t turns = now.time_since_epoch() / turn;
    this->drive = turns % 2 == 0 ? Drive{.pulled_down = released_} : Drive{.pulled_up = released_};
    this->next_event = released_ == 0 ? no_event : Time{turn * (turns + 1)};
  }

 private:
  PinBits once_driven_ = 0;
  PinBits released_ = 0;
};

const DeviceKind stand_in_kind{.name = "stand-in", .make = StatusStandIn<false>::make, .shares_pins = true};
const DeviceKind eager_stand_in_kind{
    .name = "stand-in", .make = StatusStandIn<true>::make, .shares_pins = true};

template <class Item>
std::string_view bytes_of(std::span<const Item> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <class Item>
std::vector<Item> items_in(const std::string& bytes) {
  std::vector<Item> items(bytes.size() / sizeof(Item));
  if (!items.empty()) std::memcpy(items.data(), bytes.data(), items.size() * sizeof(Item));
  return items;
}

/// False if the user would rather stop.
bool await_answer(int socket) {
  for (pollfd wanted{socket, POLLIN}; Interruption::caught() == 0;) {
    if (poll(&wanted, 1, 100) > 0) return true;
  }
  return false;
}

/// Returns only in a dry run's process.
Trial serve(int socket) {
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  close(nowhere);
  // Ctrl-C is the real run's to deal with.
  setpgid(0, 0);
  for (Trial trial; read(socket, &trial, sizeof trial) == sizeof trial;) {
    const pid_t child = fork_child();
    if (child == 0) return trial;
    wait_for(child);
    send(socket, "", 1, MSG_NOSIGNAL);
  }
  exit_process(0);
}

}  // namespace

void DryRunRecorder::add_stand_ins(Setup& setup, const SignalList& lines) const {
  std::size_t count = 0;
  for (const Signal& signal : lines.signals) count = std::max(count, signal.channel + signal.width);
  for (std::size_t first = 0; first < count; first += 8) {
    PartSpec& part = setup.parts.emplace_back(
        PartSpec{.name = fmt::format("port {}", first / 8),
                 .kind = trial_.moves_all_inputs ? &eager_stand_in_kind : &stand_in_kind});
    for (std::size_t line = first; line < first + 8; ++line) part.lines.push_back(line);
  }
}

void DryRunRecorder::record(const Circuit& circuit, std::size_t port, Time now) {
  for (std::size_t line = 8 * port; line < 8 * port + 8; ++line) record_line(circuit, line, now);
  if (backpack()) record_line(circuit, backpack()->sda, now);
}

// A line that is only ever pulled low is taken for an open-drain one, with a pull-up.
void DryRunRecorder::record_line(const Circuit& circuit, std::size_t line, Time now) {
  const Netlist& netlist = circuit.parts.netlist();
  Level level = Level::floating;
  if (netlist.host_outputs().has(line)) {
    level = netlist.high().has(line) ? Level::high : Level::low;
    if (level == Level::high) ever_high_.add(line);
  } else if (levels_[line] != Level::floating && !ever_high_.has(line)) {
    const bool is_acknowledged =
        backpack() && line == backpack()->sda && circuit.module.output().low().any(Pin::sda);
    level = is_acknowledged ? Level::low : Level::high;
  }
  if (std::exchange(levels_[line], level) == level) return;
  changes_.push_back({now, static_cast<std::uint8_t>(line), level});
  ++change_counts_[line];
}

bool DryRunRecorder::has_enough(Time now) const {
  constexpr std::size_t most_changes = 1 << 19;
  return changes_.size() >= most_changes || (now >= Time{5s} && DryRun::may_be_a_screen(change_counts_));
}

void DryRunRecorder::finish(Time now, const std::vector<TrialBackpack>& wanted,
                            const std::string& trouble) const {
  mailbox_.put({bytes_of<DryRun::Change>(changes_), bytes_of<Time>({&now, 1}),
                bytes_of<TrialBackpack>(wanted), trouble});
  exit_process(0);
}

std::variant<std::shared_ptr<DryRuns>, DryRunRecorder> DryRuns::begin() {
  const Mailbox mailbox;
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0)
    refuse("cannot make a socket: {}", std::generic_category().message(errno));
  const pid_t copy = fork_child();
  close(ends[copy == 0 ? 0 : 1]);
  if (copy == 0) return DryRunRecorder(serve(ends[1]), mailbox);
  return std::make_shared<DryRuns>(copy, ends[0], mailbox);
}

DryRuns::~DryRuns() {
  kill(copy_, SIGKILL);
  wait_for(copy_);
  close(socket_);
}

DryRun DryRuns::run(const Trial& trial) const {
  char done = 0;
  const bool has_run = send(socket_, &trial, sizeof trial, MSG_NOSIGNAL) == sizeof trial &&
                       await_answer(socket_) && read(socket_, &done, 1) == 1;
  const std::vector<std::string> fields = has_run ? mailbox_.take() : std::vector<std::string>{};
  if (fields.size() != 4) return {.trouble = "The program could not be run to its end."};
  return {items_in<DryRun::Change>(fields[0]), items_in<Time>(fields[1]).at(0),
          items_in<TrialBackpack>(fields[2]), fields[3]};
}

}  // namespace lcdsim
