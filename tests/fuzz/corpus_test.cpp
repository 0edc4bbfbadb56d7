#include <filesystem>

#include "sim/error.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

using namespace lcdsim;

TEST_CASE("seeds are accepted, and what fuzzing found is at worst refused") {
  for (const fuzz::Target& target : fuzz::all_targets()) {
    for (const auto& file : std::filesystem::directory_iterator(
             std::filesystem::path(LCDSIM_SOURCE_DIR "/tests/fuzz/corpus") / target.name)) {
      INFO(file.path());
      const auto parse = [&] {
        try {
          target.parse(testing::read_file(file.path()));
        } catch (const InputError&) {
          if (file.path().filename().string().starts_with("seed")) throw;
        }
      };
      CHECK_NOTHROW(parse());
    }
  }
}
