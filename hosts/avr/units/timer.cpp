// The 8-bit and 16-bit timers. Nothing ticks: an alarm is set for the next clock that does more than count.
// Left out: the delays of the input capture's synchroniser and noise canceller.

#include "hosts/avr/units/counter.hpp"
#include "hosts/avr/units/units.hpp"

namespace lcdsim::avr {
namespace {

using Write = Registers::Write;
using WatchCrystalTicks = std::chrono::duration<std::int64_t, std::ratio<1, 32768>>;

constexpr Address gtccr = 0x43;
constexpr Field synchronisation_mode = field(gtccr, 7);

/// "External Clock Source" gives 2.5 to 3.5 cycles from an edge on Tn to the count.
constexpr Cycles pin_clock_delay = 3;

class Timer final : public ChipUnit, public CaptureInput {
 public:
  Timer(const Chip& chip, const avr_timer_t& described) : ChipUnit(chip), described_(described) {
    const Sleep deepest = described.as2.reg != 0 ? Sleep::power_save : Sleep::idle;
    chip.interrupts.add(Interrupt(described.overflow, deepest));
    chip.interrupts.add(Interrupt(described.icr));
    attach_counts();
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      chip.interrupts.add(Interrupt(described.comp[i].interrupt, deepest));
      lines_[i] = chip.ports.line_of(described.comp[i].com_pin);
    }
    attach_controls();
    attach_pin(capture_pin_, described.icp, &Timer::capture);
    attach_pin(clock_pin_, described.ext_clock_pin, &Timer::take_clock_edge);
  }

  void reset() override {
    counter_ = {};
    counter_.max = is_16_bit() ? 0xFFFF : 0xFF;
    shown_ = {};
    shift_.reset();
    prescaler_origin_ = chip_.clock.io_cycle();
    depth_ = Sleep::awake;
    asleep_since_.reset();
    cycles_asleep_ = 0;
    comparator_.reset();
    edges_due_.clear();
    chip_.clock.cancel(edge_alarm_);
    configure();
  }

  // "Power-save Mode": the newer chips keep the system clock running for timer 2 alone.
  void sleep(Sleep depth) override {
    depth_ = depth;
    if (is_asynchronous_) return configure();
    if (asleep_since_) {
      cycles_asleep_ += chip_.clock.cycle() - *std::exchange(asleep_since_, std::nullopt);
    } else if (depth == Sleep::power_save && described_.as2.reg != 0 && !chip_.core.family().is_classic) {
      asleep_since_ = chip_.clock.cycle();
    } else {
      return;
    }
    catch_up();
    set_alarm();
  }

  void take_comparator(std::optional<bool> output) override {
    if (output == comparator_) return;
    const bool pin = capture_pin_.watch != nullptr && chip_.ports.is_high(capture_pin_.line, false);
    const bool before = std::exchange(comparator_, output).value_or(pin);
    if (output.value_or(pin) != before && can_capture()) capture(!before);
    watch(capture_pin_, can_capture() && !comparator_);
  }

  bool is_busy() const override {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if ((shift_ || counted_edge_) && shown_[i] && chip_.ports.is_wired(*lines_[i])) return true;
    }
    return false;
  }

 private:
  struct InputPin {
    Line line{};
    /// Null if the timer has no such pin.
    Ports::Watch* watch = nullptr;
  };

  void attach_pin(InputPin& pin, Field described, void (Timer::*on_edge)(bool high)) {
    const auto line = chip_.ports.line_of(described);
    if (!line) return;
    const auto on_change = [this, on_edge, mask = line->mask()](std::uint8_t levels) {
      (this->*on_edge)((levels & mask) != 0);
    };
    pin = {*line, &chip_.ports.add_watch({line->port, on_change})};
  }

  void watch(const InputPin& pin, bool is_wanted) {
    if (pin.watch != nullptr) chip_.ports.set_mask(*pin.watch, is_wanted ? pin.line.mask() : 0);
  }

  bool can_capture() const { return counter_.mode.top != WaveformMode::icr; }
  bool is_16_bit() const { return described_.r_tcnth != 0; }

  /// A high byte goes by way of TEMP, so that both bytes change at once.
  void attach_word(Address low, Address high, std::function<void(unsigned)> set,
                   std::function<unsigned()> get, bool reads_by_temp) {
    registers_.on_write(high, [this](Write write) { temp_ = write.value; });
    registers_.on_write(low, [this, set = std::move(set)](Write write) {
      catch_up();
      set((temp_ << 8 | write.value) & counter_.max);
      set_alarm();
    });
    registers_.on_read(high, [=, this]() -> std::uint8_t { return reads_by_temp ? temp_ : get() >> 8; });
    registers_.on_read(low, [this, get = std::move(get), reads_by_temp]() -> std::uint8_t {
      catch_up();
      if (reads_by_temp) temp_ = get() >> 8;
      return get();
    });
  }

  void attach_counts() {
    const auto set_count = [this](unsigned value) {
      counter_.count = value;
      counter_.match_blocked = true;
    };
    attach_word(
        described_.r_tcnt, described_.r_tcnth, set_count, [this] { return counter_.count; }, true);
    attach_word(
        described_.r_icr, described_.r_icrh, [this](unsigned value) { counter_.capture = value; },
        [this] { return counter_.capture; }, true);
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const auto set_compare = [this, i](unsigned value) {
        // With a fixed TOP, the bits above it are written as zero.
        const unsigned top = counter_.mode.top;
        counter_.compares[i].buffer = top < WaveformMode::ocra ? value & top : value;
        if (!counter_.mode.is_pwm()) counter_.load_buffers();
      };
      attach_word(
          described_.comp[i].r_ocr, described_.comp[i].r_ocrh, set_compare,
          [this, i] { return counter_.compares[i].buffer; }, false);
    }
  }

  void attach_controls() {
    const Address a = described_.wgm[0].reg;
    const Address b = described_.cs[0].reg;
    for (const Address address :
         {a == b ? Address{0} : a, b, Address(described_.as2.reg), Address(described_.disabled.reg)})
      registers_.on_write(address, [this](Write /*write*/) { configure(); });
    // ASSR's busy flags: a write reaches the asynchronous timer at once.
    if (described_.as2.reg != 0)
      registers_.make_read_only(field(described_.as2.reg, 0, mask_of(described_.as2) - 1));

    const bool has_tccrc = is_16_bit() && b == a + 1;
    if (!is_16_bit()) attach_strobes(b, 7, a == b ? 1 : 2);
    if (has_tccrc) attach_strobes(b + 1, 7, 3);
    if (is_16_bit() && !has_tccrc) attach_old_strobes(a);
    if (!chip_.core.family().is_tiny && !chip_.core.family().is_classic) attach_prescaler_reset();
  }

  /// TCCR1C of the ATmega128 and the ATtinys, or on the ATmega8's kin two bits of TCCR1A.
  void attach_old_strobes(Address tccra) {
    if (chip_.core.family().is_tiny) return attach_strobes(0x42, 7, 2);
    if (described_.comp[AVR_TIMER_COMPC].r_ocr == 0) return attach_strobes(tccra, 3, 2);
    attach_strobes(described_.name == '1' ? 0x7A : 0x8C, 7, 3);
  }

  /// The FOCnx bits, from FOCnA down.
  void attach_strobes(Address address, unsigned first_bit, unsigned count) {
    for (unsigned i = 0; i < count; ++i) {
      const Field strobe = field(address, first_bit - i);
      registers_.make_read_only(strobe);
      registers_.on_write(address, [this, strobe, i](Write write) {
        if (!write.sets(strobe) || counter_.mode.is_pwm()) return;
        Counter::strike(counter_.compares[i]);
        show_outputs();
      });
    }
  }

  void attach_prescaler_reset() {
    prescaler_reset_ = field(gtccr, described_.as2.reg != 0 ? 1 : 0);
    registers_.on_write(gtccr, [this](Write write) {
      catch_up();
      if (write.sets(prescaler_reset_) || is_held_) prescaler_origin_ = source_count();
      is_held_ = write.sets(prescaler_reset_) && write.sets(synchronisation_mode);
      registers_.put(prescaler_reset_, is_held_ ? 1 : 0);
      if (shift_) ticks_done_ = ticks_due();
      configure();
    });
  }

  void configure() {
    catch_up();
    counter_.mode = WaveformMode::numbered(registers_.get(described_.wgm), is_16_bit());
    if (!counter_.mode.is_pwm()) counter_.load_buffers();
    if (!counter_.mode.is_dual_slope()) counter_.falling = false;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const auto action = static_cast<Counter::Action>(registers_.get(described_.comp[i].com));
      const bool can_toggle = !counter_.mode.is_pwm() || (i == 0 && counter_.mode.toggles_a);
      counter_.compares[i].action =
          action == Counter::Action::toggle && !can_toggle ? Counter::Action::none : action;
    }
    choose_clock();
    watch(capture_pin_, can_capture() && !comparator_);
    watch(clock_pin_, counted_edge_.has_value());
    show_outputs();
    set_alarm();
  }

  void choose_clock() {
    const bool asynchronous = registers_.is_set(described_.as2);
    if (std::exchange(is_asynchronous_, asynchronous) != asynchronous) prescaler_origin_ = source_count();
    const unsigned choice = registers_.get(described_.cs);
    const unsigned shift = described_.cs_div[choice];
    const bool counts_pin = shift == AVR_TIMER_EXTCLK_CHOOSE && !registers_.is_set(described_.disabled);
    counted_edge_ = counts_pin ? std::optional(choice % 2 == 1) : std::nullopt;
    is_held_ = is_held_ && registers_.is_set(prescaler_reset_);
    const bool stopped =
        choice == 0 || shift == AVR_TIMER_EXTCLK_CHOOSE || (is_held_ && shift > 0) ||
        (asynchronous ? depth_ == Sleep::power_down : registers_.is_set(described_.disabled));
    shift_ = stopped ? std::nullopt : std::optional(shift);
    if (shift_) ticks_done_ = ticks_due();
  }

  /// The clocks that have reached the prescaler.
  Cycles source_count() const {
    if (!is_asynchronous_)
      return chip_.clock.io_cycle() + cycles_asleep_ +
             (asleep_since_ ? chip_.clock.cycle() - *asleep_since_ : 0);
    const Duration time = chip_.clock.now().time_since_epoch();
    return time / 1s * WatchCrystalTicks::period::den +
           std::chrono::floor<WatchCrystalTicks>(time % 1s).count();
  }
  Cycles ticks_due() const { return (source_count() - prescaler_origin_) >> *shift_; }

  void set_alarm() {
    if (!shift_) return chip_.clock.cancel(alarm_);
    const Cycles due = prescaler_origin_ + ((ticks_done_ + counter_.plain_ticks() + 1) << *shift_);
    if (asleep_since_) return chip_.clock.set_after_cycles(alarm_, due - source_count());
    if (!is_asynchronous_) return chip_.clock.set_after(alarm_, due - source_count());
    constexpr Cycles rate = WatchCrystalTicks::period::den;
    chip_.clock.set_at(alarm_, Time{std::chrono::seconds(due / rate)} +
                                   std::chrono::ceil<Duration>(WatchCrystalTicks(due % rate)));
  }

  void catch_up() {
    if (!shift_) return;
    for (const Cycles due = ticks_due(); ticks_done_ < due;) {
      const auto plain = static_cast<unsigned>(std::min<Cycles>(counter_.plain_ticks(), due - ticks_done_));
      counter_.skip(plain);
      ticks_done_ += plain;
      if (ticks_done_ == due) break;
      ++ticks_done_;
      raise(counter_.tick());
      show_outputs();
    }
  }

  // The I/O clock samples the pin, so an edge in a deeper sleep than idle is lost.
  void take_clock_edge(bool high) {
    if (high != counted_edge_ || depth_ > Sleep::idle) return;
    edges_due_.push_back(chip_.clock.io_cycle() + pin_clock_delay);
    if (!edge_alarm_.is_set()) chip_.clock.set_after(edge_alarm_, pin_clock_delay);
  }

  void count_edge() {
    edges_due_.pop_front();
    if (!edges_due_.empty()) chip_.clock.set_after(edge_alarm_, edges_due_.front() - chip_.clock.io_cycle());
    if (!counted_edge_) return;
    raise(counter_.tick());
    show_outputs();
  }

  void raise(const Counter::Events& events) {
    if (events.overflow) chip_.interrupts.raise(described_.overflow);
    if (events.reached_icr) chip_.interrupts.raise(described_.icr);
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (events.matched[i]) chip_.interrupts.raise(described_.comp[i].interrupt);
    }
  }

  void show_outputs() {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const Counter::Compare& unit = counter_.compares[i];
      const auto level =
          lines_[i] && unit.action != Counter::Action::none ? std::optional(unit.output) : std::nullopt;
      if (std::exchange(shown_[i], level) == level) continue;
      level ? chip_.ports.drive(lines_[i]->port, lines_[i]->mask(), *level ? 0xFF : 0, "a timer's output")
            : chip_.ports.release(*lines_[i]);
    }
  }

  void capture(bool high) {
    if (high != registers_.is_set(described_.ices)) return;
    catch_up();
    counter_.capture = counter_.count;
    chip_.interrupts.raise(described_.icr);
  }

  const avr_timer_t& described_;
  std::array<std::optional<Line>, AVR_TIMER_COMP_COUNT> lines_;
  InputPin capture_pin_;
  InputPin clock_pin_;
  Field prescaler_reset_{};

  Counter counter_;
  std::uint8_t temp_ = 0;
  /// The level on each pin that the timer has taken.
  std::array<std::optional<bool>, AVR_TIMER_COMP_COUNT> shown_;
  /// The prescaler's power of two, while the timer runs.
  std::optional<unsigned> shift_;
  bool is_asynchronous_ = false;
  bool is_held_ = false;
  Sleep depth_ = Sleep::awake;
  Cycles prescaler_origin_ = 0;
  Cycles ticks_done_ = 0;
  Alarm alarm_{[this] {
    catch_up();
    set_alarm();
  }};
  /// The system clock has gone on in power-save since then, and did so for that long in earlier sleeps.
  std::optional<Cycles> asleep_since_;
  Cycles cycles_asleep_ = 0;

  /// While Tn is the clock: the level that it has after an edge that counts.
  std::optional<bool> counted_edge_;
  std::deque<Cycles> edges_due_;
  Alarm edge_alarm_{[this] { count_edge(); }};
  std::optional<bool> comparator_;
};

}  // namespace

CaptureInput* add_timers(const Chip& chip) {
  CaptureInput* capture = nullptr;
  for (const avr_timer_t* described : descriptions<avr_timer_t>(chip.core.avr(), "timer")) {
    if (described->name == '1' && described->r_tcnth == 0) {
      add_high_speed_timer(chip, *described);
    } else if (Timer& timer = chip.core.add<Timer>(chip, *described); described->name == '1') {
      capture = &timer;
    }
  }
  return capture;
}

}  // namespace lcdsim::avr
