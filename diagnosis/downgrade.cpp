#include "diagnosis/downgrade.hpp"

#include <algorithm>

#include "diagnosis/cause.hpp"
#include "diagnosis/checks/checks.hpp"

namespace lcdsim {
namespace {

void downgrade(Finding& finding, std::string_view reason) {
  finding.severity = Severity::note;
  finding.explanation.fix = reason;
}

void downgrade_undersampled(std::vector<Finding>& findings) {
  if (std::ranges::count(findings, Layer::recording, &Finding::layer) == 0) return;
  for (Finding& finding : findings) {
    if (!is_independent_of_bytes(finding))
      downgrade(finding,
                "This rests on bytes that were sampled too slowly, so it is not held against the host.");
  }
}

/// Libraries that detect their backpack do so by wiggling its whole port, E included.
void downgrade_probes(std::vector<Finding>& findings, const Module& module) {
  if (module.backpack() == nullptr) return;
  const Time woken = module.board().woken_at();
  using enum Rule;
  constexpr std::array edge_rules{address_setup, address_hold, data_hold, bus_contention, floating_input};
  for (Finding& finding : findings) {
    if (finding.last + 1ms < woken && std::ranges::count(edge_rules, finding.rule) > 0)
      downgrade(
          finding,
          "None is needed: this came before the start-up, which undoes it, as when a library probes its "
          "backpack.");
  }
}

void downgrade_guesses(std::vector<Finding>& findings, const Module& module) {
  for (Finding& finding : findings) {
    // No other panel explains a loss that comes of the viewing angle.
    if (module.settings().view && finding.cause == readable_from_ahead) continue;
    if ((finding.rule == Rule::contrast && module.board().suits_some_panel(module.settings())) ||
        (finding.rule == Rule::uninitialised_ram && finding.cause == unwritten_edge))
      downgrade(
          finding,
          "None may be needed: the panel is a guess, and this suits another. Name yours with --module.");
  }
}

}  // namespace

void downgrade_findings(std::vector<Finding>& findings, const Module& module, bool panel_is_guessed) {
  downgrade_probes(findings, module);
  downgrade_undersampled(findings);
  if (panel_is_guessed) downgrade_guesses(findings, module);
}

}  // namespace lcdsim
