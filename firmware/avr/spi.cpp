#include "firmware/avr/spi.hpp"

namespace lcdsim {
namespace {

enum Spcr { cpha = 2, cpol = 3, mstr = 4, dord = 5, spe = 6 };
constexpr std::uint8_t spi2x = 0x01;
constexpr std::uint8_t write_collision = 0x40;
constexpr std::size_t port_b = 1;

struct SpiPins {
  std::string_view family;
  int sck;
  int mosi;
};

/// Bits of port B. A longer name comes before one that it starts with.
constexpr auto spi_pins = std::to_array<SpiPins>({
    {"atmega1284", 7, 5},
    {"atmega128", 1, 2},
    {"atmega256", 1, 2},
    {"atmega32u4", 1, 2},
    {"atmega328", 5, 3},
    {"atmega168", 5, 3},
    {"atmega48", 5, 3},
    {"atmega8", 5, 3},
    {"atmega644", 7, 5},
    {"atmega32", 7, 5},
    {"atmega16", 7, 5},
});

}  // namespace

AvrSpi::AvrSpi(AvrCore& core, AvrPorts& ports) : avr_(core.avr()), ports_(ports) {
  const auto units = peripherals<avr_spi_t>(avr_, "spi");
  const auto* pins =
      std::ranges::find_if(spi_pins, [&](const SpiPins& row) { return core.mcu().starts_with(row.family); });
  if (units.empty() || pins == spi_pins.end()) return;
  unit_ = units.back();
  sck_ = 1U << pins->sck;
  mosi_ = 1U << pins->mosi;
  ports.catch_up = [this](avr_cycle_count_t cycle) { catch_up(cycle); };

  auto& writer = avr_.io[AVR_DATA_TO_IO(unit_->r_spdr)].w;
  writer.param = this;
  writer.c = [](avr_t* /*avr*/, avr_io_addr_t /*address*/, std::uint8_t byte, void* self) {
    static_cast<AvrSpi*>(self)->send(byte);
  };
  avr_irq_register_notify(
      avr_iomem_getirq(&avr_, unit_->r_spcr, nullptr, AVR_IOMEM_IRQ_ALL),
      [](avr_irq_t* /*irq*/, std::uint32_t /*value*/, void* self) {
        static_cast<AvrSpi*>(self)->configure();
      },
      this);
}

bool AvrSpi::is_master() const { return control(spe) && control(mstr); }

void AvrSpi::configure() {
  const avr_cycle_count_t cycle = ports_.output_cycle();
  catch_up(cycle);
  if (!is_master()) {
    next_edge_ = last_edge + 1;
    ports_.override_lines(port_b, sck_ | mosi_, std::nullopt, cycle);
  } else if (next_edge_ > last_edge) {
    drive(false, cycle);
  }
}

void AvrSpi::send(std::uint8_t byte) {
  const avr_cycle_count_t cycle = ports_.output_cycle();
  catch_up(cycle);
  avr_regbit_clear(&avr_, unit_->spi.raised);
  std::uint8_t& status = avr_.data[unit_->r_spsr];
  status = next_edge_ <= last_edge ? status | write_collision : status & ~write_collision;
  if (next_edge_ <= last_edge || !is_master()) return;

  constexpr std::array<avr_cycle_count_t, 4> dividers{4, 16, 64, 128};
  half_period_ = dividers.at(avr_.data[unit_->r_spcr] & 3) / ((status & spi2x) != 0 ? 4 : 2);
  byte_ = byte;
  start_ = cycle;
  next_edge_ = 0;
  const avr_cycle_timer_t finish = [](avr_t* avr, avr_cycle_count_t when,
                                      void* context) -> avr_cycle_count_t {
    AvrSpi& self = *static_cast<AvrSpi*>(context);
    self.catch_up(when);
    avr_raise_interrupt(avr, &self.unit_->spi);
    return 0;
  };
  avr_cycle_timer_register(&avr_, start_ + last_edge * half_period_ - avr_.cycle, finish, this);
}

void AvrSpi::catch_up(avr_cycle_count_t cycle) {
  for (; next_edge_ <= last_edge && start_ + next_edge_ * half_period_ <= cycle; ++next_edge_) {
    // With CPHA = 0 a bit appears half a clock before its leading edge, and otherwise with that edge.
    const int shifted = next_edge_ - (control(cpha) ? 1 : 0);
    if (shifted >= 0 && shifted < last_edge)
      data_ = (byte_ >> (control(dord) ? shifted / 2 : 7 - shifted / 2) & 1) != 0;
    drive(next_edge_ % 2 == 1, start_ + next_edge_ * half_period_);
  }
}

void AvrSpi::drive(bool clock_active, avr_cycle_count_t cycle) {
  ports_.override_lines(port_b, sck_ | mosi_,
                        (clock_active != control(cpol) ? sck_ : 0) | (data_ ? mosi_ : 0), cycle);
}

}  // namespace lcdsim
