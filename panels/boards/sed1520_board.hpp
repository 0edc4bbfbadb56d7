#pragma once

#include "controllers/ax6120.hpp"
#include "panels/boards/families.hpp"

namespace lcdsim {

/// Chips that share the bus, with a strobe each. The level of RST chooses the bus family.
class Sed1520Board final : public BoardOf<Sed1520Board, Ax6120> {
 public:
  Sed1520Board(const ModuleSpec& spec, const ChipStart& start, Pins pins);

  void configure(const Settings& settings, Pins pins) override;
  void draw(Dots& dots, Time now) const override;
  std::vector<DriveZone> drive(const Settings& settings) const override;
  RamSources sources(int x, int y) const override;
  std::vector<ChipCondition> conditions() const override;
};

}  // namespace lcdsim
