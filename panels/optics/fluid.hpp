// The liquid crystal: how dark a drive makes a dot, and how fast. The curves are plausible, not measured.

#pragma once

#include <utility>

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

enum class Legibility : std::uint8_t { unreadable, barely_readable, readable };

/// As seen from the settings' `view`.
class Fluid {
 public:
  Fluid(const GlassSpec& glass, const Settings& settings);

  /// How far a dot has switched, from 0 to 1. On negative glass that makes it bright.
  OnOff<double> darkness(const DriveZone& zone) const;
  double contrast_ratio(const DriveZone& zone) const;
  Legibility legibility(const DriveZone& zone) const;
  /// Whether any voltage makes it easy to read.
  bool can_be_readable(int duty, int bias) const;
  /// The voltage, before any temperature compensation, that centres on and off dots on the fluid's threshold.
  /// It is for straight ahead, whatever the view.
  Volts best_voltage(int duty, int bias) const;
  /// From the view, dots look as if their voltage were this many times greater.
  double view_gain() const { return view_gain_; }

  /// The light that the fully dark state lets through straight ahead, as a share of the fully bright state's.
  double leakage() const { return leakage_; }
  /// The share of the difference between the dark and the bright state that is left from the view.
  double contrast_share() const { return contrast_share_; }
  Duration rise_constant() const { return rise_constant_; }
  Duration fall_constant() const { return fall_constant_; }

 private:
  double brightness(double darkness) const;
  /// Of the brighter kind of dot, then of the darker.
  std::pair<double, double> brightnesses(const DriveZone& zone) const;
  void look_from(ViewAngle view, const ViewLimits& limits, const DriveZone& rated);

  bool negative_;
  double exponent_;
  double compensation_;
  Volts half_dark_;
  double leakage_;
  double view_gain_ = 1;
  double contrast_share_ = 1;
  Duration rise_constant_;
  Duration fall_constant_;
};

}  // namespace lcdsim
