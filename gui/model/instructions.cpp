#include "gui/model/instructions.hpp"

#include "reports/text_report.hpp"
#include "sim/text.hpp"

namespace lcdsim {

bool mentions(std::string_view words, std::string_view wanted) {
  return !wanted.empty() && lower_case(words).find(lower_case(wanted)) != std::string::npos;
}

const Cycle* find_instruction(const Timeline& timeline, std::string_view wanted, Time time, bool forward) {
  const auto& cycles = timeline.cycles();
  const std::size_t count = wanted.empty() ? 0 : cycles.size();
  const std::size_t ended = timeline.cycles_until(forward ? time : time - Duration{1});
  for (std::size_t step = 0; step < count; ++step) {
    const Cycle& cycle = cycles[(forward ? ended + step : ended + count - 1 - step) % count];
    if (mentions(timeline.head().spec().vocabulary.describe(cycle), wanted)) return &cycle;
  }
  return nullptr;
}

void write_instructions(const Timeline& timeline, OutputFile& file) {
  constexpr std::size_t block_size = 1 << 16;
  const Vocabulary& vocabulary = timeline.head().spec().vocabulary;
  std::string block;
  const auto add = [&](const Cycle& cycle) {
    block += listing_line(cycle, vocabulary);
    if (block.size() >= block_size) file.write(std::exchange(block, {}));
  };
  const auto& bytes = timeline.backpack_bytes();
  auto byte = bytes.begin();
  for (const Cycle& cycle : timeline.cycles()) {
    for (; byte != bytes.end() && byte->end <= cycle.end; ++byte) add(*byte);
    add(cycle);
  }
  for (; byte != bytes.end(); ++byte) add(*byte);
  file.write(block);
}

std::string missing_instructions(const Timeline& timeline) {
  if (!timeline.has_forgotten()) return "";
  return fmt::format("Cycles before {} were let go and are missing; --list gives them all. ",
                     brief(timeline.begin()));
}

}  // namespace lcdsim
