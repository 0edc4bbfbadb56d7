#include "sim/start.hpp"

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {

std::string_view to_string(Start start) {
  return start == Start::power_on ? "power-on" : start == Start::idle ? "idle" : "running";
}

Start parse_start(std::string_view name) {
  for (const Start start : {Start::power_on, Start::idle, Start::running}) {
    if (to_string(start) == name) return start;
  }
  refuse("{} is not power-on, idle or running", quote(name));
}

}  // namespace lcdsim
