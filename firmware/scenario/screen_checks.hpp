#pragma once

#include <map>
#include <set>

#include "firmware/scenario/scenario.hpp"
#include "replay/reports/report.hpp"

namespace lcdsim {

/// The steps of a scenario that look at the display, and their files. Everything here throws InputError.
class ScreenChecks {
 public:
  /// Files are named from `folder`. With `update`, a picture that is missing or unmet is written.
  ScreenChecks(std::string folder, bool update, int scale)
      : folder_(std::move(folder)), update_(update), scale_(scale) {}

  /// Finds what is wrong with a step before the run.
  void prepare(const ScenarioStep& step, const Module& module);
  std::vector<std::string> files_read() const;
  std::vector<std::string> files_written() const;

  bool is_met(const ScenarioStep& step, const Module& module);
  /// For an expectation whose time is up.
  StepResult give_up(const ScenarioStep& step, const Module& module, bool may_update);
  void save(const ScenarioStep& step, const Module& module) const;

 private:
  struct Picture {
    std::optional<Reference> reference;
    /// An earlier step rests on it as it is, so it is not to be updated.
    bool is_settled = false;
    /// The last dots that did not match.
    std::optional<Dots> unlike;
  };

  std::string path_of(const ScenarioStep& step) const;
  Picture load_picture(const std::string& path, const Module& module) const;

  std::string folder_;
  bool update_;
  int scale_;
  std::map<std::string, Picture> pictures_;
  std::set<std::string> saved_;
};

/// "The display showed:", and its text or dots.
std::string describe_display(const Module& module);

}  // namespace lcdsim
