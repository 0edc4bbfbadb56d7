/* On the host, program memory is ordinary memory. */

#ifndef LCDSIM_PGMSPACE_H
#define LCDSIM_PGMSPACE_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char*
#define PSTR(text) (text)

/* An AVR's pointer is one word, so sketches read their tables of strings as words. Here that has to give the
 * whole pointer. */
#ifdef __cplusplus
extern "C++" {
template <class Word>
Word lcdsim_read_word(const void* address) {
  Word word;
  memcpy(&word, address, sizeof word);
  return word;
}
template <class Word, class Target>
uintptr_t lcdsim_read_word(Target* const* address) {
  return reinterpret_cast<uintptr_t>(*address);
}
}
#define pgm_read_word(address) lcdsim_read_word<uint16_t>(address)
#define pgm_read_dword(address) lcdsim_read_word<uint32_t>(address)
#else
#define pgm_read_word(address) (*(const uint16_t*)(address))
#define pgm_read_dword(address) (*(const uint32_t*)(address))
#endif
#define pgm_read_byte(address) (*(const uint8_t*)(address))
#define pgm_read_float(address) (*(const float*)(address))
#define pgm_read_ptr(address) (*(void* const*)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word

#define memcpy_P memcpy
#define strlen_P strlen
#define strcpy_P strcpy
#define strncpy_P strncpy
#define strcmp_P strcmp
#define sprintf_P sprintf
#define snprintf_P snprintf

#endif
