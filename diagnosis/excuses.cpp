#include "diagnosis/excuses.hpp"

#include <algorithm>

#include "diagnosis/cause.hpp"
#include "panels/boards/hd44780_board.hpp"

namespace lcdsim {
namespace {

void excuse(Finding& finding, std::string_view reason) {
  finding.severity = Severity::note;
  finding.explanation.fix = reason;
}

void excuse_untrusted(std::vector<Finding>& findings) {
  if (std::ranges::count(findings, sampled_too_slowly, &Finding::cause) == 0) return;
  for (Finding& finding : findings) {
    if (!is_independent_of_bytes(finding))
      excuse(finding,
             "This rests on bytes that were sampled too slowly, so it is not held against the host.");
  }
}

/// Libraries that detect their backpack do so by wiggling its whole port, E included.
void excuse_probes(std::vector<Finding>& findings, const Module& module) {
  const auto* board = module.board().as<Hd44780Board>();
  if (board == nullptr || module.backpack() == nullptr) return;
  Time woken = board->chip(0).woken_at();
  for (int chip = 1; chip < module.spec().chip_count; ++chip)
    woken = std::min(woken, board->chip(chip).woken_at());
  using enum Rule;
  constexpr std::array edge_rules{address_setup, address_hold, data_hold, bus_contention, floating_input};
  for (Finding& finding : findings) {
    if (finding.last + 1ms < woken && std::ranges::count(edge_rules, finding.rule) > 0)
      excuse(finding,
             "None is needed: this came before the start-up, which undoes it, as when a library probes its "
             "backpack.");
  }
}

}  // namespace

void excuse_findings(std::vector<Finding>& findings, const Module& module) {
  excuse_probes(findings, module);
  excuse_untrusted(findings);
  std::ranges::stable_sort(findings, std::greater{}, &Finding::severity);
}

}  // namespace lcdsim
