// The ADC, ideal and without noise. Left out: every auto trigger but free running.

#include <cmath>

#include "hosts/avr/units/units.hpp"

namespace lcdsim::avr {
namespace {

Volts millivolts(unsigned value) { return Volts{value / 1000.0}; }

class Adc : public ChipUnit {
 public:
  Adc(const Chip& chip, const avr_adc_t& described) : ChipUnit(chip), described_(described) {
    chip.interrupts.add(Interrupt(described.adc, Sleep::adc_noise_reduction));
    registers_.make_read_only(described.adsc);
    registers_.make_read_only(chip.core.family().adc_ready);
    registers_.on_write(described.r_adcsra, [this](Registers::Write write) { control(write); });
    // From a read of ADCL to one of ADCH, the result stays as it is.
    registers_.on_read(described.r_adcl, [this]() -> std::uint8_t {
      is_locked_ = true;
      return adjusted();
    });
    registers_.on_read(described.r_adch, [this]() -> std::uint8_t {
      is_locked_ = false;
      return adjusted() >> 8;
    });
  }

  void reset() override {
    turn_off();
    result_ = 0;
    is_locked_ = false;
  }

  // Sleeping is the datasheet's way to convert without noise.
  void sleep(Sleep depth) override {
    const bool converts = depth == Sleep::idle || depth == Sleep::adc_noise_reduction;
    if (converts && registers_.is_set(described_.aden)) start();
  }

 private:
  static constexpr unsigned steps = 1024;

  unsigned adjusted() const { return registers_.is_set(described_.adlar) ? result_ << 6 : result_; }
  bool runs_freely() const {
    return registers_.is_set(described_.adate) && registers_.get(described_.adts) == 0;
  }

  void turn_off() {
    chip_.clock.cancel(done_);
    registers_.put(described_.adsc, 0);
    is_first_ = true;
  }

  void control(Registers::Write write) {
    registers_.put(chip_.core.family().adc_ready, write.sets(described_.aden) ? 0xFF : 0);
    if (!write.sets(described_.aden)) return turn_off();
    if (write.changes(described_.aden)) enabled_at_ = chip_.clock.cycle();
    if (write.sets(described_.adate) && !runs_freely()) chip_.unsupported("a trigger for the ADC");
    if (write.sets(described_.adsc)) start();
  }

  Cycles adc_clock() const { return Cycles{1} << std::max(registers_.get(described_.adps), 1U); }

  /// A conversion waits for an edge of the ADC's clock, which has run since ADEN was set.
  void start() {
    const Cycles phase = (chip_.clock.cycle() - enabled_at_) % adc_clock();
    if (!done_.is_set()) convert_after(phase == 0 ? 0 : adc_clock() - phase);
  }

  void convert_after(Cycles delay) {
    const Cycles length = delay + (std::exchange(is_first_, false) ? 25 : 13) * adc_clock();
    sample_ = measure();
    registers_.put(described_.adsc, 1);
    chip_.clock.set_at(done_, chip_.clock.now() + chip_.clock.length_of(length));
  }

  void finish() {
    if (!is_locked_) result_ = sample_;
    registers_.put(described_.adsc, 0);
    chip_.interrupts.raise(described_.adc);
    if (runs_freely()) convert_after(0);
    if (registers_.is_set(described_.adate) && !runs_freely()) chip_.unsupported("a trigger for the ADC");
  }

  Volts reference() const {
    const unsigned choice =
        std::min<unsigned>(registers_.get(described_.ref), std::size(described_.ref_values) - 1);
    return described_.ref_values[choice] > ADC_VREF_AVCC ? millivolts(described_.ref_values[choice])
                                                         : chip_.supply;
  }

  /// A difference has a sign, in two's complement; but on an ATtiny only with BIN set.
  unsigned measure() {
    const avr_adc_mux_t channel = described_.muxmode[registers_.get(described_.mux)];
    const bool is_signed =
        channel.kind == ADC_MUX_DIFF && (!chip_.core.family().is_tiny || registers_.is_set(described_.bin));
    const double span = is_signed ? steps / 2 : steps;
    const double code = std::clamp(std::floor(input(channel) / reference() * span), span - steps, span - 1);
    return static_cast<unsigned>(code + steps) % steps;
  }

  Volts input(avr_adc_mux_t channel) {
    if (channel.kind == ADC_MUX_REF) return millivolts(channel.src);
    if (channel.kind == ADC_MUX_TEMP) return temperature(channel);
    if (channel.kind == ADC_MUX_SINGLE) return pin(channel.src);
    if (channel.kind != ADC_MUX_DIFF) return unknown_channel();
    const double gain = channel.gain;
    return Volts{pin(channel.src).value - pin(channel.diff).value} *
           (registers_.is_set(described_.ipr) ? -gain : gain);
  }

  Volts pin(unsigned number) const {
    const auto line = line_at(chip_.core.family().adc, number);
    if (!line) return unknown_channel();
    chip_.ports.note_read(line->port, line->mask(), true);
    return chip_.voltage(*line, true);
  }

  Volts unknown_channel() const {
    chip_.unsupported("a reserved or special channel of the ADC");
    return {};
  }

  Volts temperature(avr_adc_mux_t channel) {
    if (channel.src == 0) {
      chip_.unsupported("the temperature sensor");
    } else if (!std::exchange(has_remarked_, true)) {
      chip_.run.remark("the temperature sensor gave its typical reading at 25 degrees Celsius");
    }
    return millivolts(channel.src);
  }

  const avr_adc_t& described_;

  Cycles enabled_at_ = 0;
  bool is_first_ = true;
  bool is_locked_ = false;
  bool has_remarked_ = false;
  unsigned sample_ = 0;
  unsigned result_ = 0;
  Alarm done_{[this] { finish(); }};
};

}  // namespace

void add_adc(const Chip& chip) {
  for (const avr_adc_t* described : descriptions<avr_adc_t>(chip.core.avr(), "adc"))
    chip.core.add<Adc>(chip, *described);
}

}  // namespace lcdsim::avr
