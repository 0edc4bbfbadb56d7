#pragma once

#include <map>

#include "engine/dry_run.hpp"
#include "engine/simulation.hpp"
#include "sim/i2c_tally.hpp"

namespace lcdsim {

/// What a program asked for and did not get: an I2C address that nobody answers, a pin with nothing on it, an
/// SPI bus that never replies.
class UnmetRequests {
 public:
  /// How a pin with nothing on it stood when it was read. Later ones say more of what is missing.
  enum class Input : std::uint8_t {
    pulled,
    floating,
    /// It had just been an output, as a sensor's one wire is before the reply.
    released,
    /// By the ADC.
    measured,
  };

  struct Read {
    bool by_adc;
    bool is_pulled;
    /// When it last stopped being an output.
    std::optional<Time> released;

    Input input(Time now) const {
      // A DHT or a 1-Wire chip answers within a quarter of this.
      if (released && now - *released <= 1ms && !by_adc) return Input::released;
      return is_pulled ? Input::pulled : by_adc ? Input::measured : Input::floating;
    }
  };

  explicit UnmetRequests(FindingLog::Origin origin) : origin_(std::move(origin)) {}

  void note_i2c(std::uint8_t address, bool was_acknowledged, std::size_t scl, std::size_t sda, Time now);
  void note_read(std::size_t line, Read read, Time now) {
    const Input input = read.input(now);
    Reads& pin = pins_.at(line);
    count(pin.reads, now);
    if (input == Input::pulled) return;
    count(pin.open_reads, now);
    pin.input = std::max(pin.input, input);
  }
  /// A byte that was not for the display.
  void note_spi(Time now) { count(spi_, now); }

  /// Those that it may have been looking for, the likeliest first.
  std::vector<TrialBackpack> wanted_backpacks() const;
  /// `has_stopped` says that the program halted or crashed. A request that it hangs on is ranked as the
  /// cause.
  std::vector<Finding> findings(const Simulation& simulation, const ProgramSource& program,
                                bool has_stopped) const;

 private:
  struct Tally {
    std::uint64_t count = 0;
    Time first;
    Time last;
    std::string origin;
  };
  struct Bus {
    std::size_t scl = 0;
    std::size_t sda = 0;
  };
  struct Reads {
    Tally reads;
    Tally open_reads;
    Input input = Input::pulled;
  };

  void count(Tally& tally, Time now) const {
    if (tally.count++ == 0) tally = {1, now, now, origin_ ? origin_(now) : ""};
    tally.last = now;
  }
  static Finding finding_of(Rule rule, std::string cause, const Tally& tally, Explanation explanation);
  void add_i2c(std::vector<Finding>& findings, const Simulation& simulation, const ProgramSource& program,
               bool has_stopped) const;
  std::string part_at(int address, const ProgramSource& program) const;
  std::optional<Finding> why_nothing_is_drawn(const Simulation& simulation,
                                              const ProgramSource& program) const;

  FindingLog::Origin origin_;
  AddressTallies addresses_{};
  std::map<int, Tally> refusals_;
  /// Where each address was last refused.
  std::map<int, Bus> buses_;
  /// Of the latest transfer.
  int address_ = 0;
  std::array<Reads, most_host_lines> pins_{};
  Tally spi_;
};

}  // namespace lcdsim
