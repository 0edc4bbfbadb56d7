#include "replay/options/live_options.hpp"

#include "sim/text.hpp"

namespace lcdsim {

OptionTable<LiveOptions> LiveOptions::table() {
  using Value = const std::string&;
  const OptionTable<LiveOptions> own{
      {{"for", "TIME", OptionKind::value,
        "Stop after this much simulated time (default 5s, or with --watch never)"},
       [](LiveOptions& o, Value v) { o.run_for = parse_length(v); }},
      {{"startup-delay", "TIME", OptionKind::value,
        "From power-on to the first instruction (default 65ms, as on an Arduino)"},
       [](LiveOptions& o, Value v) { o.startup_delay = parse_length(v); }},
      {{"vcd", "FILE", OptionKind::path, "Record the host's pins"},
       [](LiveOptions& o, Value v) { o.vcd = v; }},
      {{"watch", "", OptionKind::flag, "Show the module in the window, in real time"},
       [](LiveOptions& o, Value) { o.watch = true; }},
  };
  return OptionTable<LiveOptions>().add(SetupOptions::module_table()).add(ReportOptions::table()).add(own);
}

}  // namespace lcdsim
