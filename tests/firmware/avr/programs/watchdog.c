#include "probe.h"

static uint8_t boots __attribute__((section(".noinit")));

ISR(WDT_vect) { report("interrupt before reset", boots); }

int main(void) {
  const uint8_t cause = MCUSR;
  if (cause == _BV(PORF)) boots = 0;
  switch (++boots) {
    case 1:
      wdt_enable(WDTO_15MS);
      for (uint8_t i = 0; i < 5; ++i) {
        _delay_ms(15);
        wdt_reset();
      }
      WDTCSR = 0;
      report("kept on without WDCE", WDTCSR);
      break;
    case 2:
      report("cause", cause);
      wdt_disable();
      report("kept on by WDRF", WDTCSR);
      WDTCSR |= _BV(WDIE);
      sei();
      break;
    default:
      MCUSR = 0;
      wdt_disable();
      report("boots", boots);
  }
  for (;;) continue;
}
