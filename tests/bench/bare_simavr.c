/* libsimavr with nothing attached. Usage: bare-simavr FIRMWARE.elf CYCLES [tuned]
 * Tuned, it has the two settings that lcdsim gives it. */

#include <avr_extint.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int count, char** arguments) {
  static elf_firmware_t firmware;
  if (count < 3 || elf_read_firmware(arguments[1], &firmware) != 0) return 2;
  avr_t* avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  avr->frequency = 16000000;
  if (count > 3) {
    avr->run_cycle_limit = 1000;
    for (int pin = 0; pin < EXTINT_COUNT; ++pin) avr_extint_set_strict_lvl_trig(avr, pin, 0);
  }
  const avr_cycle_count_t end = strtoull(arguments[2], NULL, 10);
  while (avr->cycle < end) {
    if (avr_run(avr) != cpu_Running) return 2;
  }
  return 0;
}
