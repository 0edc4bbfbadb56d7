// The liquid crystal: how dark a drive makes a dot, and how fast. The curves are plausible, not measured.

#pragma once

#include "panels/glass_spec.hpp"
#include "panels/settings.hpp"

namespace lcdsim {

/// The drive voltage that the glass wants at a temperature.
Volts rated_voltage(const GlassSpec& glass, Celsius temperature);

/// For a dot that is driven on, and for one that is driven off.
template <class Value>
struct OnOff {
  Value on;
  Value off;
};

OnOff<Volts> rms_voltages(const DriveZone& zone);

/// Light dots on a dark ground.
bool is_negative(const Settings& settings);

class Fluid {
 public:
  Fluid(const GlassSpec& glass, const Settings& settings);

  /// How far a dot has switched, from 0 to 1. On negative glass that makes it bright.
  OnOff<double> darkness(const DriveZone& zone) const;
  double contrast_ratio(const DriveZone& zone) const;
  bool readable(const DriveZone& zone) const;
  /// The voltage, before any temperature compensation, that centres on and off dots on the fluid's threshold.
  Volts best_voltage(int duty, int bias) const;

  /// The light that the fully dark state lets through, as a share of the fully bright state's.
  double leakage() const { return leakage_; }
  Duration rise_constant() const { return rise_constant_; }
  Duration fall_constant() const { return fall_constant_; }

 private:
  double brightness(double darkness) const;

  bool negative_;
  double exponent_;
  double compensation_;
  Volts half_dark_;
  double leakage_;
  Duration rise_constant_;
  Duration fall_constant_;
};

}  // namespace lcdsim
