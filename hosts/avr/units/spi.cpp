// The SPI unit as a master, with every edge of SCK and MOSI on its cycle. Left out: the slave.

#include "hosts/avr/units/units.hpp"

namespace lcdsim::avr {
namespace {

enum Spcr { cpha = 2, cpol = 3, mstr = 4, dord = 5, spe = 6 };
constexpr std::string_view spi_name = "the SPI unit";

class Spi : public ChipUnit {
 public:
  Spi(const Chip& chip, const avr_spi_t& described)
      : ChipUnit(chip),
        described_(described),
        sck_(*line_at(chip.core.family().spi, 0)),
        mosi_(*line_at(chip.core.family().spi, 1)),
        miso_(*line_at(chip.core.family().spi, 2)),
        ss_(*line_at(chip.core.family().spi, 3)),
        ss_watch_(chip.ports.add_watch({ss_.port, [this](std::uint8_t /*levels*/) { check_ss(); }, true})),
        double_speed_(field(described.r_spsr, 0)),
        collision_(field(described.r_spsr, 6)) {
    chip.interrupts.add(Interrupt(described.spi));
    registers_.make_read_only(collision_);
    registers_.make_read_only(described.spi.raised);
    registers_.on_write(described.r_spcr, [this](Registers::Write /*write*/) { configure(); });
    registers_.on_write(described.r_spdr, [this](Registers::Write write) { send(write.value); });
    registers_.on_read(described.r_spsr, [this] {
      seen_status_ = registers_[described_.r_spsr];
      return seen_status_;
    });
    registers_.on_read(described.r_spdr, [this] {
      clear_flags();
      return received_;
    });
  }

  void reset() override {
    has_pins_ = was_selected_ = false;
    seen_status_ = 0;
    configure();
  }
  bool is_busy() const override { return edge_.is_set(); }

 private:
  static constexpr int last_edge = 16;

  bool control(int bit) const { return (registers_[described_.r_spcr] >> bit & 1) != 0; }
  bool is_master() const { return control(spe) && control(mstr); }

  bool ss_has_part() const { return (chip_.run.circuit().parts.lines(ss_.port) & ss_.mask()) != 0; }

  void configure() {
    if (was_selected_ && (is_master() || !control(spe))) {
      was_selected_ = false;
      for (const Line line : {sck_, mosi_}) chip_.ports.release(line);
    }
    chip_.ports.set_mask(ss_watch_, is_master() && ss_has_part() ? ss_.mask() : 0);
    check_ss();
    if (is_master()) {
      if (!std::exchange(has_pins_, true)) chip_.ports.force_input(miso_, spi_name);
      if (!is_busy()) drive(false);
      return;
    }
    chip_.clock.cancel(edge_);
    if (!std::exchange(has_pins_, false)) return;
    for (const Line line : {sck_, mosi_, miso_}) chip_.ports.release(line);
  }

  // "SS Pin Functionality": a low input means that another master has selected this chip. Only a part can
  // put it low.
  void check_ss() {
    if (!is_master() || !ss_has_part() || chip_.ports.is_output(ss_) || chip_.ports.level(ss_)) return;
    registers_.put(field(described_.r_spcr, mstr), 0);
    chip_.clock.cancel(edge_);
    chip_.ports.set_mask(ss_watch_, 0);
    has_pins_ = false;
    was_selected_ = true;
    for (const Line line : {sck_, mosi_}) chip_.ports.force_input(line, spi_name);
    chip_.ports.release(miso_);
    chip_.interrupts.raise(described_.spi);
  }

  void explain_lost_byte() const {
    if (!was_selected_) return chip_.unsupported("the SPI unit as a slave");
    if (!chip_.ports.is_wired(sck_)) return;
    chip_.run.raise(
        Rule::wiring, "a low SS",
        {fmt::format("SS ({}) went low while it was an input, so the SPI unit became a slave and "
                     "sends nothing to the display.",
                     ss_.name()),
         fmt::format("Make {} an output, or keep it high, and move the part to another pin.", ss_.name())},
        chip_.clock.now());
  }

  void remark_on_open_ss() {
    if (has_remarked_ || chip_.ports.is_output(ss_) || ss_has_part() || chip_.ports.is_high(ss_, false))
      return;
    has_remarked_ = true;
    chip_.run.remark(
        fmt::format("SS ({}) was an open input and was taken to be high; on a real chip it can drift "
                    "low and stop the SPI master",
                    ss_.name()));
  }

  // An access to SPDR clears the flags only after a read of SPSR has shown one.
  void clear_flags() {
    if ((std::exchange(seen_status_, 0) & (mask_of(collision_) | mask_of(described_.spi.raised))) == 0)
      return;
    registers_.put(collision_, 0);
    registers_.put(described_.spi.raised, 0);
    if (registers_.is_set(described_.spi.enable)) chip_.interrupts.reconsider();
  }

  void send(std::uint8_t byte) {
    constexpr std::array<Cycles, 4> dividers{4, 16, 64, 128};
    clear_flags();
    if (is_busy()) return registers_.put(collision_, 1);
    if (control(spe) && !control(mstr)) explain_lost_byte();
    if (!is_master()) return;
    remark_on_open_ss();
    chip_.run.note_spi(sck_.number(), chip_.clock.now());
    half_period_ =
        dividers.at(registers_[described_.r_spcr] & 3) / (registers_.is_set(double_speed_) ? 4 : 2);
    byte_ = byte;
    next_edge_ = 0;
    make_edge();
  }

  // With CPHA = 0 a bit appears half a clock before its leading edge, and otherwise with that edge.
  void make_edge() {
    const int shifted = next_edge_ - (control(cpha) ? 1 : 0);
    if (shifted >= 0 && shifted < last_edge)
      data_ = (byte_ >> (control(dord) ? shifted / 2 : 7 - shifted / 2) & 1) != 0;
    drive(next_edge_ % 2 == 1);
    if (next_edge_++ < last_edge) return chip_.clock.set_after(edge_, half_period_);
    // No part here answers, so MISO rests at one level.
    received_ = chip_.ports.level(miso_) ? 0xFF : 0;
    chip_.interrupts.raise(described_.spi);
  }

  void drive(bool clock_active) {
    chip_.ports.drive(sck_.port, sck_.mask() | mosi_.mask(),
                      (clock_active != control(cpol) ? sck_.mask() : 0) | (data_ ? mosi_.mask() : 0),
                      spi_name);
  }

  const avr_spi_t& described_;
  Line sck_;
  Line mosi_;
  Line miso_;
  Line ss_;
  Ports::Watch& ss_watch_;
  Field double_speed_;
  Field collision_;

  bool has_pins_ = false;
  /// A low SS has ended master mode.
  bool was_selected_ = false;
  bool has_remarked_ = false;
  std::uint8_t seen_status_ = 0;
  std::uint8_t byte_ = 0;
  std::uint8_t received_ = 0;
  bool data_ = false;
  Cycles half_period_ = 1;
  /// Edge 0 is the start of the transfer.
  int next_edge_ = 0;
  Alarm edge_{[this] { make_edge(); }};
};

}  // namespace

void add_spi(const Chip& chip) {
  for (const avr_spi_t* described : descriptions<avr_spi_t>(chip.core.avr(), "spi"))
    chip.core.add<Spi>(chip, *described);
}

}  // namespace lcdsim::avr
