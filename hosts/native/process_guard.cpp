#include "hosts/native/process_guard.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio_ext.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "reports/pending_reports.hpp"

namespace lcdsim {
namespace {

/// More than any call on the board needs, so that a stack never overflows with the board half changed.
constexpr std::uintptr_t stack_reserve = 64 << 10;
constexpr const char* overflowed = "overflowed its stack";
constexpr auto guard_tick = 20ms;
/// How long an interrupted program has to end the run itself.
constexpr auto time_to_notice = 500ms;

struct ThreadState {
  int board_uses = 0;
  /// The lowest address, if it is known.
  std::uintptr_t stack_end = 0;
  bool is_guard = false;
};

struct Guard {
  GuardedProgram program;
  pid_t process = getpid();
  clockid_t processor_time{};
  bool has_sanitizer = false;
  std::array<struct sigaction, NSIG> earlier_actions{};
  std::atomic<const char*> cause = nullptr;
};

// Signal handlers take no context.
Guard* the_guard = nullptr;
thread_local ThreadState this_thread;
std::atomic<int> threads_on_board = 0;
std::atomic<bool> board_is_taken = false;
std::atomic<bool> program_has_crashed = false;

/// The first cause is the one that is reported.
void note_cause(const char* cause) {
  const char* none = nullptr;
  the_guard->cause.compare_exchange_strong(none, cause);
}

const char* cause_of(int signal, const siginfo_t& info) {
  if (signal == SIGABRT) return "aborted, by abort(), a failed assert or a damaged heap (SIGABRT)";
  if (info.si_code <= 0) return "was sent a signal that means a crash";
  if (signal == SIGFPE) return "divided by zero, or overflowed in a division (SIGFPE)";
  if (signal == SIGILL || signal == SIGTRAP) return "ran an illegal instruction or a trap";
  if (signal == SIGBUS) return "used memory that does not exist or is misaligned (SIGBUS)";
  constexpr std::uintptr_t first_page = 4096;
  constexpr std::uintptr_t largest_frame = 1 << 20;
  const auto address = reinterpret_cast<std::uintptr_t>(info.si_addr);
  if (info.si_code == SEGV_MAPERR && address < first_page) return "used a null pointer (SIGSEGV)";
  const std::uintptr_t end = this_thread.stack_end;
  if (end != 0 && address < end + stack_reserve && address + largest_frame > end) return overflowed;
  return "used memory that is not its own (SIGSEGV)";
}

[[noreturn]] void give_up() {
  for (const std::string_view text :
       {std::string_view("lcdsim: "), std::string_view(the_guard->program.name), std::string_view(" "),
        std::string_view(the_guard->cause.load()),
        std::string_view(", and left too much damage for a report [firmware-crash]\n")}) {
    if (write(STDERR_FILENO, text.data(), text.size()) < 0) break;
  }
  exit_process(exit_failed);
}

/// Safe in a signal handler. The guard's thread stands still if it needs a lock that the crash left held.
[[noreturn]] void wait_for_report() {
  if (this_thread.is_guard) give_up();
  if (this_thread.board_uses > 0) --threads_on_board;
  program_has_crashed = true;
  for (timespec before{}, after{};; before = after) {
    std::this_thread::sleep_for(5s);
    clock_gettime(the_guard->processor_time, &after);
    const bool stands_still = after.tv_sec == before.tv_sec && after.tv_nsec == before.tv_nsec;
    if (stands_still && !the_guard->program.board.options().watch) give_up();
  }
}

void on_crash_signal(int signal, siginfo_t* info, void* context) {
  const struct sigaction& earlier = the_guard->earlier_actions[signal];
  if (!is_guarded_process()) {
    sigaction(signal, &earlier, nullptr);
    raise(signal);
    return;
  }
  note_cause(cause_of(signal, *info));
  // A sanitizer prints the stack, and then comes to on_sanitizer_error.
  if (the_guard->has_sanitizer && (earlier.sa_flags & SA_SIGINFO) != 0 && earlier.sa_sigaction != nullptr)
    earlier.sa_sigaction(signal, info, context);
  wait_for_report();
}

void on_sanitizer_error() {
  if (!is_guarded_process()) return;
  note_cause("was stopped by a sanitizer, whose message is on standard error");
  wait_for_report();
}

void catch_sanitizer_errors() {
  // GCC's two sanitizers are separate libraries, each with a callback of its own.
  for (const char* name : {static_cast<const char*>(nullptr), "libubsan.so.1"}) {
    void* library = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    void* set_callback = library != nullptr ? dlsym(library, "__sanitizer_set_death_callback") : nullptr;
    if (set_callback == nullptr) continue;
    reinterpret_cast<void (*)(void (*)())>(set_callback)(on_sanitizer_error);
    the_guard->has_sanitizer = true;
  }
}

void wait_for_trouble() {
  for (auto waited = 0ms; !program_has_crashed; std::this_thread::sleep_for(guard_tick)) {
    if (FirmwareRun::was_interrupted() && (waited += guard_tick) > time_to_notice) return;
  }
}

/// Returns if the program has made its own report, and is leaving.
void report_for_program() {
  board_is_taken = true;
  while (threads_on_board > 0) std::this_thread::sleep_for(guard_tick);
  const GuardedProgram& program = the_guard->program;
  const bool crashed = program_has_crashed;
  if (program.board.has_begun_report()) return crashed ? give_up() : void();

  // The program may have stopped inside getchar or printf, with the stream locked.
  __fsetlocking(stdin, FSETLOCKING_BYCALLER);
  if (crashed) {
    for (std::FILE* stream : {stdout, stderr}) __fsetlocking(stream, FSETLOCKING_BYCALLER);
  }
  leave_process(PendingReports::of_process().run([&] {
    if (!crashed) return program.finish({}, {});
    return program.finish(program.name + " crashed",
                          Explanation{program.name + " " + the_guard->cause.load(), program.advice});
  }));
}

}  // namespace

void guard_process(GuardedProgram program) {
  the_guard = new Guard{std::move(program)};
  std::thread thread([] {
    this_thread.is_guard = true;
    wait_for_trouble();
    report_for_program();
  });
  pthread_getcpuclockid(thread.native_handle(), &the_guard->processor_time);
  thread.detach();

  guard_thread();
  catch_sanitizer_errors();
  struct sigaction action {};
  action.sa_sigaction = on_crash_signal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT})
    sigaction(signal, &action, &the_guard->earlier_actions[signal]);
}

void guard_thread() {
  if (pthread_attr_t attributes; pthread_getattr_np(pthread_self(), &attributes) == 0) {
    void* end = nullptr;
    std::size_t size = 0;
    pthread_attr_getstack(&attributes, &end, &size);
    pthread_attr_destroy(&attributes);
    this_thread.stack_end = reinterpret_cast<std::uintptr_t>(end);
  }

  // A sanitizer has given the thread a stack for signals already.
  stack_t stack{};
  if (sigaltstack(nullptr, &stack) != 0 || (stack.ss_flags & SS_DISABLE) == 0) return;
  stack.ss_flags = 0;
  stack.ss_size = 4 * stack_reserve;
  stack.ss_sp = mmap(nullptr, stack.ss_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (stack.ss_sp != MAP_FAILED) sigaltstack(&stack, nullptr);  // NOLINT(performance-no-int-to-ptr)
}

bool is_guarded_process() { return the_guard != nullptr && getpid() == the_guard->process; }

bool has_crashed() { return program_has_crashed; }

BoardUse::BoardUse() {
  ThreadState& thread = this_thread;
  if (thread.board_uses == 0) {
    if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - thread.stack_end < stack_reserve) {
      note_cause(overflowed);
      raise(SIGSEGV);
    }
    ++threads_on_board;
    if (board_is_taken) {
      --threads_on_board;
      for (;;) std::this_thread::sleep_for(1h);
    }
  }
  ++thread.board_uses;
}

BoardUse::~BoardUse() {
  if (--this_thread.board_uses == 0) --threads_on_board;
}

bool BoardUse::is_held() { return this_thread.board_uses > 0; }

void abort_because(const std::string& cause) {
  note_cause(cause.c_str());
  std::abort();
}

void leave_process(int status) {
  std::fflush(nullptr);
  exit_process(status);
}

}  // namespace lcdsim
