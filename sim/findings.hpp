#pragma once

#include <functional>
#include <vector>

#include "sim/observer.hpp"

namespace lcdsim {

/// A module's words for its chips and their instructions.
struct Vocabulary {
  std::vector<std::string> chips;
  /// Describes a cycle that the chip executed.
  std::string (*instruction)(const Cycle&) = nullptr;
  /// Describes a byte of the backpack, which is the last chip. Null without one.
  std::string (*backpack_byte)(const Cycle&) = nullptr;

  bool is_backpack(int chip) const { return backpack_byte != nullptr && chip + 1 == std::ssize(chips); }

  /// Any cycle, with its fate where it was not executed.
  std::string describe(const Cycle& cycle) const;
};

/// All occurrences of one rule with one cause. The words are those of the first.
struct Finding {
  Rule rule;
  Severity severity = usual_severity(rule);
  Layer layer = usual_layer(rule);
  std::string cause;
  std::uint64_t count = 1;
  Time first;
  Time last = first;
  /// Those of the first occurrence, one bit a chip.
  unsigned chips = 0;
  std::string instruction;
  Explanation explanation;
  std::optional<Measurement> measurement;
  /// Where in the host's code or script it arose, if known.
  std::string origin;
  /// That of the first occurrence.
  std::optional<Cycle> cycle;

  /// "upper HD44780 (E1)", or empty for the module as a whole.
  std::string chip_names(const Vocabulary& vocabulary) const;
  /// Everything on one line.
  std::string message(const Vocabulary& vocabulary) const;
};

/// Errors first, then in order of time.
void sort_by_severity(std::vector<Finding>& findings);

/// Folds occurrences into findings.
class FindingLog : public Observer {
 public:
  using Listener = std::function<void(const Finding&)>;
  using Origin = std::function<std::string(Time)>;

  explicit FindingLog(const Vocabulary& vocabulary, Origin origin = {})
      : vocabulary_(&vocabulary), origin_(std::move(origin)) {}

  void on_finding(const Occurrence& occurrence, Explainer explain) override;

  void use(const Vocabulary& vocabulary) { vocabulary_ = &vocabulary; }
  const Vocabulary& vocabulary() const { return *vocabulary_; }
  /// The listener is told of each finding when it first occurs.
  void listen(Listener listener) { listener_ = std::move(listener); }
  void tell(const Finding& finding) const {
    if (listener_) listener_(finding);
  }
  /// Takes a finding that was folded elsewhere.
  void add(Finding finding) { findings_.push_back(std::move(finding)); }
  /// The same, in place of any of that rule and cause. Older recordings give no cause, so none counts only
  /// for `blank`.
  void replace(const Finding& finding) {
    std::erase_if(findings_, [&](const Finding& own) {
      return own.rule == finding.rule && own.cause == finding.cause &&
             (finding.rule == Rule::blank || !own.cause.empty());
    });
    add(finding);
  }
  std::size_t size() const { return findings_.size(); }
  std::vector<Finding> sorted() const;

 private:
  const Vocabulary* vocabulary_;
  Origin origin_;
  Listener listener_;
  std::vector<Finding> findings_;
};

}  // namespace lcdsim
