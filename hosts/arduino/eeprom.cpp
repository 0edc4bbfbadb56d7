// The Arduino API for the EEPROM: an Uno's, or after begin(size) an ESP's copy of its flash.

#include "hosts/arduino/sketch_process.hpp"

// After our own headers, since this defines macros with everyday names.
#include <EEPROM.h>

using namespace lcdsim;

namespace {

constexpr std::uint8_t erased_byte = 0xFF;

bool lies_within(const std::vector<std::uint8_t>& copy, int address, std::size_t size) {
  return address >= 0 && address + size <= copy.size();
}

/// Waits for the last write.
std::uint8_t& eeprom_cell(SketchBoard& board, int address) {
  board.spend(board.peripherals().eeprom_ready - board.now());
  return board.eeprom()[address & E2END];
}

void store_copy(SketchBoard& board, std::span<const std::uint8_t> copy) {
  const std::size_t kept = std::min(copy.size(), board.eeprom().size());
  std::ranges::copy(copy.first(kept), board.eeprom().begin());
  if (std::ranges::all_of(copy.subspan(kept), [](std::uint8_t value) { return value == erased_byte; }))
    return;
  board.run().raise(
      Rule::unsupported, "EEPROM size",
      {fmt::format("EEPROM.commit() stored only the first {} bytes, which is all that is simulated", kept),
       "waive this rule if the rest need not outlast a reset"},
      board.now());
}

}  // namespace

uint8_t EERef::operator*() const {
  return pin_operation([&](SketchBoard& board) -> uint8_t {
    const auto& copy = board.peripherals().eeprom_copy;
    if (!copy) return eeprom_cell(board, index);
    return lies_within(*copy, index, 1) ? (*copy)[index] : 0;
  });
}

EERef& EERef::operator=(uint8_t value) {
  constexpr Duration write_time = 3400us;
  pin_operation([&](SketchBoard& board) {
    auto& copy = board.peripherals().eeprom_copy;
    if (!copy) {
      eeprom_cell(board, index) = value;
      board.peripherals().eeprom_ready = board.now() + write_time;
    } else if (lies_within(*copy, index, 1)) {
      (*copy)[index] = value;
    }
  });
  return *this;
}

uint16_t EEPROMClass::length() {
  return with_board([](SketchBoard& board) {
    const auto& copy = board.peripherals().eeprom_copy;
    return static_cast<uint16_t>(copy ? copy->size() : board.eeprom().size());
  });
}

bool EEPROMClass::holds(int address, size_t size) {
  return with_board([&](SketchBoard& board) {
    const auto& copy = board.peripherals().eeprom_copy;
    return !copy || lies_within(*copy, address, size);
  });
}

bool EEPROMClass::begin(size_t size) {
  if (size == 0 || size > UINT16_MAX) return false;
  pin_operation([&](SketchBoard& board) {
    board.peripherals()
        .eeprom_copy.emplace(board.eeprom().begin(), board.eeprom().end())
        .resize(size, erased_byte);
  });
  return true;
}

bool EEPROMClass::commit() {
  return pin_operation([](SketchBoard& board) {
    if (const auto& copy = board.peripherals().eeprom_copy) {
      store_copy(board, *copy);
      return !copy->empty();
    }
    board.run().raise(
        Rule::unsupported, "EEPROM.begin",
        {"EEPROM.commit() came before EEPROM.begin(size), so the EEPROM has worked as an Uno's; an ESP would "
         "have read zeros and stored nothing",
         "call EEPROM.begin(size) in setup()"},
        board.now());
    return false;
  });
}

// On an Uno this only ends a loop over the bytes.
EEPtr EEPROMClass::end() {
  with_board([](SketchBoard& board) {
    auto& copy = board.peripherals().eeprom_copy;
    if (!copy) return;
    store_copy(board, *copy);
    copy->clear();
  });
  return length();
}
