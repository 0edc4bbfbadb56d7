#pragma once

#include "controllers/splc501c.hpp"
#include "panels/boards/families.hpp"

namespace lcdsim {

/// Chip-on-glass, whose firmware sets the drive voltage.
class St7565Board final : public BoardOf<St7565Board, Splc501c> {
 public:
  St7565Board(const ModuleSpec& spec, const ChipStart& start, Pins pins);

  void configure(const Settings& settings, Pins pins) override;
  void draw(Dots& dots, Time now) const override;
  std::vector<DriveZone> drive(const Settings& settings) const override;
  RamSources sources(int x, int y) const override;
  std::vector<ChipCondition> conditions() const override;
  std::optional<Duration> blink_phase() const override;

  /// The registers that show RAM upright and readable.
  static Splc501c::Mounting mounting(const ModuleSpec& spec, std::size_t chip);
  /// 1 + Rb/Ra while IRS is low.
  std::optional<double> external_gain() const { return external_gain_; }
  Volts reference() const { return vreg_; }
  Volts booster(const Settings& settings) const;
  bool powered(std::size_t index) const {
    return chips_[index].power_circuits() == Splc501c::all_power_circuits;
  }

 private:
  bool showing(std::size_t index) const { return chips_[index].display_on() && powered(index); }
  RamBit source(std::size_t index, int x, int y) const;
  Rect as_mounted(Rect area) const;

  bool rotated_ = false;
  Volts vreg_;
  std::optional<double> external_gain_;
};

}  // namespace lcdsim
