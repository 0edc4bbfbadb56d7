/* libsimavr with nothing attached. Usage: bare-simavr FIRMWARE.elf CYCLES BATCH */

#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int count, char** arguments) {
  static elf_firmware_t firmware;
  if (count != 4 || elf_read_firmware(arguments[1], &firmware) != 0) return 2;
  avr_t* avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  avr->frequency = 16000000;
  avr->run_cycle_limit = strtoull(arguments[3], NULL, 10);
  const avr_cycle_count_t end = strtoull(arguments[2], NULL, 10);
  while (avr->cycle < end) {
    if (avr_run(avr) != cpu_Running) return 2;
  }
  return 0;
}
