// The two-wire interface as the only master on its bus. Left out: arbitration and clock stretching. As a
// slave it is never addressed.

#include "hosts/avr/units/units.hpp"
#include "sim/i2c_master.hpp"

namespace lcdsim::avr {
namespace {

constexpr std::string_view twi_name = "the TWI unit";

/// TWSR. A refusal's code is 8 more than the acknowledgement's.
enum Status : std::uint8_t {
  started = 0x08,
  restarted = 0x10,
  write_address_acknowledged = 0x18,
  byte_sent = 0x28,
  read_address_acknowledged = 0x40,
  byte_received = 0x50,
  no_state = 0xF8,
};
constexpr unsigned refused = 8;

/// Notes down what an I2cMaster does, to be played out while the CPU runs on. A microsecond stands for a
/// cycle.
struct Score final : I2cLines {
  struct Step {
    Cycles at;
    bool samples;
    bool scl;
    bool sda;
  };

  Cycles cycles() const { return std::chrono::round<std::chrono::microseconds>(length).count(); }
  void set(bool scl, bool sda) override { steps.push_back({cycles(), false, scl, sda}); }
  void wait(Duration duration) override { length += duration; }
  bool sda() override {
    steps.push_back({cycles(), true, false, false});
    return true;
  }

  std::vector<Step> steps;
  Duration length{};
};

class Twi : public ChipUnit {
 public:
  Twi(const Chip& chip, const avr_twi_t& described)
      : ChipUnit(chip),
        described_(described),
        scl_(*line_at(chip.core.family().twi, 0)),
        sda_(*line_at(chip.core.family().twi, 1)) {
    Interrupt interrupt(described.twi);
    interrupt.cleared_on_entry = false;
    chip.interrupts.add(interrupt);
    registers_.make_flag(described.twi.raised);
    registers_.make_read_only(described.twwc);
    registers_.make_read_only(described.twsr);
    registers_.on_write(described.r_twcr, [this](Registers::Write write) { control(write); });
    registers_.on_write(described.r_twdr, [this](Registers::Write write) {
      const bool collides = !registers_.is_set(described_.twi.raised);
      registers_.put(described_.twwc, collides ? 1 : 0);
      if (collides) registers_[described_.r_twdr] = write.before;
    });
  }

  void reset() override {
    abandon();
    registers_[described_.r_twdr] = 0xFF;
    registers_[described_.r_twar] = 0xFE;
  }
  bool is_busy() const override { return step_.is_set(); }

 private:
  enum class Task { start, stop, send_address, send, receive };

  void set_status(unsigned status) { registers_.put(described_.twsr, status >> 3); }

  void abandon() {
    chip_.clock.cancel(step_);
    master_ = I2cMaster(score_, Hertz{1});
    next_transfer_.reset();
    set_status(no_state);
  }

  void control(Registers::Write write) {
    const bool enabled = write.sets(described_.twen);
    if (write.changes(described_.twen)) {
      abandon();
      for (const Line line : {scl_, sda_})
        enabled ? chip_.ports.force_input(line, twi_name) : chip_.ports.release(line);
    }
    if (!enabled || registers_.is_set(described_.twi.raised)) return;
    if (!is_busy()) {
      proceed();
    } else if (task_ == Task::stop) {
      registers_.put(described_.twsto, 1);
    }
  }

  /// Does what TWCR asks for, now that TWINT is clear and the bus is still.
  void proceed() {
    const Cycles period = 16 + (2 * registers_[described_.r_twbr] << 2 * registers_.get(described_.twps));
    master_.set_clock(Hertz{1e6 / static_cast<double>(period)});
    score_.steps.clear();
    score_.length = {};
    if (registers_.is_set(described_.twsto)) {
      task_ = Task::stop;
      master_.stop();
    } else if (registers_.is_set(described_.twsta)) {
      task_ = Task::start;
      master_.start();
    } else if (next_transfer_ == Task::receive) {
      task_ = Task::receive;
      acknowledging_ = registers_.is_set(described_.twea);
      master_.read_byte(acknowledging_);
    } else if (next_transfer_) {
      task_ = *next_transfer_;
      master_.write_byte(registers_[described_.r_twdr]);
    } else {
      return;
    }
    set_status(no_state);
    next_step_ = 0;
    samples_.clear();
    play(0);
  }

  void play(Cycles now) {
    for (; next_step_ < score_.steps.size(); ++next_step_) {
      const Score::Step& step = score_.steps[next_step_];
      if (step.at > now) return chip_.clock.set_after(step_, step.at - now);
      if (step.samples) {
        samples_.push_back(chip_.ports.is_wired(sda_) ? chip_.ports.level(sda_)
                                                      : !chip_.run.circuit().is_held_low(sda_.number()));
      } else {
        set_line(scl_, step.scl);
        set_line(sda_, step.sda);
      }
    }
    conclude();
  }

  void set_line(Line line, bool released) {
    released ? chip_.ports.force_input(line, twi_name) : chip_.ports.force_output(line, false, twi_name);
  }

  void conclude() {
    std::uint8_t& data = registers_[described_.r_twdr];
    switch (task_) {
      case Task::stop:
        next_transfer_.reset();
        registers_.put(described_.twsto, 0);
        return proceed();
      case Task::start:
        set_status(next_transfer_ ? restarted : started);
        next_transfer_ = Task::send_address;
        break;
      case Task::send_address:
        chip_.run.note_i2c(data >> 1, !samples_.back(), scl_.number(), sda_.number(), chip_.clock.now());
        next_transfer_ = (data & 1) != 0 ? Task::receive : Task::send;
        set_status(((data & 1) != 0 ? read_address_acknowledged : write_address_acknowledged) +
                   (samples_.back() ? refused : 0));
        break;
      case Task::send: set_status(byte_sent + (samples_.back() ? refused : 0)); break;
      case Task::receive:
        for (std::size_t bit = 0; bit < 8; ++bit) data = data << 1 | (samples_[bit] ? 1 : 0);
        set_status(byte_received + (acknowledging_ ? 0 : refused));
        break;
    }
    chip_.interrupts.raise(described_.twi);
  }

  const avr_twi_t& described_;
  Line scl_;
  Line sda_;

  Score score_;
  I2cMaster master_{score_, Hertz{1}};
  Task task_ = Task::stop;
  /// Nothing while the bus is free.
  std::optional<Task> next_transfer_;
  bool acknowledging_ = false;
  std::size_t next_step_ = 0;
  std::vector<bool> samples_;
  Alarm step_{[this] { play(score_.steps[next_step_].at); }};
};

}  // namespace

void add_twi(const Chip& chip) {
  for (const avr_twi_t* described : descriptions<avr_twi_t>(chip.core.avr(), "twi"))
    chip.core.add<Twi>(chip, *described);
}

}  // namespace lcdsim::avr
