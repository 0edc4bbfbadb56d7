#pragma once

#include "engine/simulation.hpp"
#include "reports/console.hpp"

namespace lcdsim {

/// The display, the cause with its fix, the other findings, what is worth checking, and the verdict.
std::string to_text(const Report& report, const Terminal& terminal, Detail detail);
/// Empty for a step that passed and changed nothing.
std::string step_text(const StepResult& step, const Terminal& terminal);

/// A finding in the manner of a compiler's error. `source` names the trace.
std::string finding_text(const Finding& finding, std::string_view source, const Vocabulary& vocabulary,
                         const Terminal& terminal, bool waived = false);

/// A cycle's line in a listing. Empty for the first half of a byte.
std::string listing_line(const Cycle& cycle, const Vocabulary& vocabulary);

/// Prints each cycle as it is decoded.
class Listing final : public Simulation::Watcher {
 public:
  Listing(Vocabulary vocabulary, Console& console) : vocabulary_(std::move(vocabulary)), console_(console) {}

  void on_cycle(const Cycle& cycle) override;

 private:
  Vocabulary vocabulary_;
  Console& console_;
};

}  // namespace lcdsim
