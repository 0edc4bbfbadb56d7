#pragma once

#include <map>
#include <set>

#include "engine/scenario/scenario_runner.hpp"
#include "reports/artifacts.hpp"
#include "reports/job_files.hpp"

namespace lcdsim {

/// The picture that a step expects or saves.
std::string file_of_step(const std::string& scenario, const ScenarioStep& step);

/// The steps of a scenario that look at the display, and their files. Everything here throws InputError.
class ScreenChecks final : public ScreenSteps {
 public:
  struct Config {
    /// Files are named from its folder.
    std::string scenario;
    /// A picture that is missing or unmet is written.
    bool update = false;
    /// Otherwise `save` does nothing, and no difference is drawn.
    bool may_write = true;
    int scale = default_scale;
    /// The folder of --artifacts, or empty.
    std::string artifacts;
  };

  ScreenChecks(Config config, const OutputGuard& guard) : config_(std::move(config)), guard_(guard) {}

  void prepare(const ScenarioStep& step, const Module& module) override;
  std::vector<std::string> files_read() const;
  std::vector<Output> files_written(const Module& module) const;
  void remove_earlier_differences() const;

  bool is_met(const ScenarioStep& step, const Module& module) override;
  StepResult give_up(const ScenarioStep& step, const Module& module, bool may_update) override;
  void save(const ScenarioStep& step, const Module& module) const override;

  std::string describe(const Module& module) const override;

 private:
  struct Picture {
    std::optional<Reference> reference;
    /// An earlier step rests on it as it is, so it is not to be updated.
    bool is_settled = false;
    /// The last dots that did not match.
    std::optional<Dots> unlike;
  };

  std::string path_of(const ScenarioStep& step) const { return file_of_step(config_.scenario, step); }
  Artifacts artifacts_of(const ScenarioStep& step) const;
  Output output_at(const std::string& path, const Module& module) const;
  Output difference_for(const std::string& path) const;
  Picture load_picture(const std::string& path, const Module& module) const;

  Config config_;
  const OutputGuard& guard_;
  std::map<std::string, Picture> pictures_;
  std::set<std::string> saved_;
  std::vector<Artifacts> artifacts_;
};

}  // namespace lcdsim
