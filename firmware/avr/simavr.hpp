#pragma once

#include <string_view>
#include <vector>

extern "C" {
#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_timer.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_gdb.h>
}

namespace lcdsim {

/// The core's peripherals of one kind. Each starts with its avr_io_t.
template <class Peripheral>
std::vector<Peripheral*> peripherals(avr_t& avr, std::string_view kind) {
  std::vector<Peripheral*> found;
  for (avr_io_t* io = avr.io_port; io != nullptr; io = io->next) {
    if (io->kind != nullptr && kind == io->kind) found.push_back(reinterpret_cast<Peripheral*>(io));
  }
  return found;
}

inline unsigned opcode_at(const avr_t& avr, std::uint32_t address) {
  return address < avr.flashend ? avr.flash[address] | avr.flash[address + 1] << 8 : 0;
}

}  // namespace lcdsim
