// A Python board's time, pins, buses and serial port.

#include "hosts/python/board_handle.hpp"

using namespace lcdsim;
using namespace lcdsim::python;

namespace {

enum I2cStep : int { i2c_start, i2c_stop, i2c_send, i2c_receive, i2c_receive_last };

HostLine as_line(int line) { return static_cast<HostLine>(line); }
std::optional<HostLine> if_named(int line) {
  return line == no_line ? std::nullopt : std::optional(as_line(line));
}
Duration from_seconds(double seconds) { return scale(1s, std::min(seconds, to_seconds(time_range))); }

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

/// -1 for a name that no line has.
int lcdsim_board_line(const char* name) {
  const std::optional<HostLine> line = PythonBoard::line_named(name);
  return line ? static_cast<int>(*line) : no_line;
}

int lcdsim_board_tick(lcdsim_board* board) {
  return timed(board, [](PythonBoard&, HostBoard&) { return 0; });
}

/// If a handler cuts it short, the rest is waited with `wake_time` and `wait_until`.
int lcdsim_board_sleep(lcdsim_board* board, double seconds) {
  return counted(board, [&](PythonBoard& python, HostBoard& host) {
    board->wake_time = host.uptime() + python.costs().call + from_seconds(seconds) + python.costs().oversleep;
    return python.wait_until(board->wake_time), 0;
  });
}

int lcdsim_board_wait_until(lcdsim_board* board, std::int64_t uptime) {
  return counted(board,
                 [&](PythonBoard& python, HostBoard&) { return python.wait_until(Duration{uptime}), 0; });
}

/// A negative `high` keeps the level. `pull` is 0 for none, 1 for up and 2 for down.
int lcdsim_board_set(lcdsim_board* board, int line, int output, int high, int pull) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    const bool level = high < 0 ? host.setting(as_line(line)).high : high != 0;
    return host.set(as_line(line), {output != 0, level, static_cast<Pull>(pull)}), 0;
  });
}

int lcdsim_board_write(lcdsim_board* board, int line, int high) {
  return timed(board,
               [&](PythonBoard&, HostBoard& host) { return host.set_level(as_line(line), high != 0), 0; });
}

int lcdsim_board_read(lcdsim_board* board, int line) {
  return timed(board, [&](PythonBoard&, HostBoard& host) { return host.read(as_line(line)) ? 1 : 0; });
}

/// The value is one more than the microseconds, or 0 if the time ran out.
int lcdsim_board_time_level(lcdsim_board* board, int line, int high, int timeout_us) {
  return counted(board, [&](PythonBoard& python, HostBoard&) {
    const std::optional<Duration> length = python.time_level(as_line(line), high != 0, timeout_us * 1us);
    return length ? static_cast<int>(*length / 1us) + 1 : 0;
  });
}

int lcdsim_board_pull_low(lcdsim_board* board, int line, int low_us, int sample_us, int rest_us) {
  return counted(board, [&](PythonBoard& python, HostBoard&) {
    return python.pull_low_and_sample(as_line(line), low_us * 1us, sample_us * 1us, rest_us * 1us) ? 1 : 0;
  });
}

int lcdsim_board_pwm(lcdsim_board* board, int line, double hertz, double duty) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    return host.set_pwm(as_line(line), Hertz{hertz}, duty), 0;
  });
}

/// The value is the supply's.
int lcdsim_board_millivolts(lcdsim_board* board) {
  return answer(board, [](PythonBoard&, HostBoard& host) {
    return static_cast<int>(std::lround(host.supply().value * 1000));
  });
}

/// The value is 0 if the line floats.
int lcdsim_board_analog(lcdsim_board* board, int line, double* volts) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    const std::optional<Volts> voltage = host.read_analog(as_line(line));
    *volts = voltage.value_or(Volts{}).value;
    return voltage ? 1 : 0;
  });
}

int lcdsim_board_watch(lcdsim_board* board, int line, int watched) {
  return timed(board,
               [&](PythonBoard&, HostBoard& host) { return host.watch(as_line(line), watched != 0), 0; });
}

/// The value says whether there was one.
int lcdsim_board_take_change(lcdsim_board* board, int* line, int* high) {
  return answer(board, [&](PythonBoard& python, HostBoard&) {
    const std::optional<LineChange> change = python.take_change();
    if (!change) return 0;
    *line = static_cast<int>(change->line);
    *high = change->high ? 1 : 0;
    return 1;
  });
}

/// One step of a transfer. The value is the number of bytes acknowledged or read.
int lcdsim_board_i2c(lcdsim_board* board, int scl, int sda, double hertz, int step, std::uint8_t* bytes,
                     int size) {
  return counted(board, [&](PythonBoard& python, HostBoard& host) {
    HostI2c& bus = python.i2c({if_named(scl), if_named(sda)}, Hertz{hertz});
    int done = 0;
    if (step == i2c_start) {
      host.spend(python.costs().transfer);
      bus.start();
    } else if (step == i2c_stop) {
      bus.stop();
    } else if (step == i2c_send) {
      while (done < size && bus.write_byte(bytes[done])) ++done;
    } else {
      for (; done < size; ++done) bytes[done] = bus.read_byte(step == i2c_receive || done + 1 < size);
    }
    return done;
  });
}

/// A whole message. The value is an I2cResult.
int lcdsim_board_i2c_message(lcdsim_board* board, int scl, int sda, double hertz, int address, int reads,
                             std::uint8_t* bytes, int size, int then_stop) {
  return timed(board, [&](PythonBoard& python, HostBoard& host) {
    HostI2c& bus = python.i2c({if_named(scl), if_named(sda)}, Hertz{hertz});
    host.spend(python.costs().transfer);
    const std::span<std::uint8_t> message(bytes, size);
    const auto target = static_cast<std::uint8_t>(address);
    return static_cast<int>(reads != 0 ? bus.read(target, message, then_stop != 0)
                                       : bus.write(target, message, then_stop != 0));
  });
}

/// Replaces the bytes with those that came in. With none, it only sets the clock's idle level.
int lcdsim_board_spi(lcdsim_board* board, int clock, int out, int in, double hertz, int mode, int msb_first,
                     std::uint8_t* bytes, int size) {
  return timed(board, [&](PythonBoard& python, HostBoard& host) {
    HostSpi& bus =
        python.spi({if_named(clock), if_named(out)}, if_named(in), {Hertz{hertz}, mode, msb_first != 0});
    if (size > 0) host.spend(python.costs().transfer);
    for (std::uint8_t& byte : std::span(bytes, size)) byte = bus.transfer(byte);
    return 0;
  });
}

int lcdsim_board_print(lcdsim_board* board, const char* text, int size) {
  return answer(board, [&](PythonBoard&, HostBoard& host) {
    for (const char byte : std::string_view(text, size)) host.print(byte);
    return 0;
  });
}

/// The value is the number of bytes that had come from the scenario.
int lcdsim_board_receive(lcdsim_board* board, std::uint8_t* bytes, int size) {
  return timed(board, [&](PythonBoard&, HostBoard& host) {
    std::deque<std::uint8_t>& input = host.serial_input();
    int count = 0;
    for (; count < size && !input.empty(); input.pop_front()) bytes[count++] = input.front();
    return count;
  });
}
}
#pragma GCC visibility pop
