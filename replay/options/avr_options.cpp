#include "replay/options/avr_options.hpp"

#include "sim/text.hpp"

namespace lcdsim {

OptionTable<AvrOptions> AvrOptions::table() {
  using Value = const std::string&;
  const OptionTable<AvrOptions> own{
      {{"mcu", "NAME", OptionKind::value,
        "The microcontroller, such as atmega328p (default: what the ELF file says)"},
       [](AvrOptions& o, Value v) { o.mcu = lower_case(v); }},
      {{"clock", "FREQUENCY", OptionKind::value, "Its clock (default 16MHz)"},
       [](AvrOptions& o, Value v) { o.clock = parse_hertz(v); }},
      {{"gdb", "PORT", OptionKind::value, "Wait for a debugger on 127.0.0.1:PORT"},
       [](AvrOptions& o, Value v) { o.gdb_port = parse_within(v, 1, 65535); }},
  };
  return OptionTable<AvrOptions>().add(LiveOptions::table()).add(own);
}

}  // namespace lcdsim
