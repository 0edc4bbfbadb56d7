#include <algorithm>
#include <cstdint>

#include "sim/error.hpp"
#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace lcdsim::fuzz;
  static const Target& target = *std::ranges::find(all_targets(), LCDSIM_FUZZ_TARGET, &Target::name);
  try {
    target.parse({bytes, bytes + size});
  } catch (const lcdsim::InputError&) {
    return 0;
  }
  return 0;
}
