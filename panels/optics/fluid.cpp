#include "panels/optics/fluid.hpp"

#include <cmath>

namespace lcdsim {
namespace {

/// The least difference in darkness between on and off dots that can be read. It makes the nhd-c12864
/// readable from 8.5 V to 10.6 V, the range that its drivers' settings suggest.
constexpr double least_separation = 0.135;

constexpr double activation_energy_ev = 0.35;
constexpr double boltzmann_ev_per_kelvin = 8.617333e-5;
/// Time constants in a 10 % to 90 % response time.
constexpr double constants_per_response = 2.3;

double slowdown(Celsius temperature) {
  return std::exp(activation_energy_ev / boltzmann_ev_per_kelvin *
                  (1 / (temperature.value + 273.15) - 1 / 298.15));
}

/// The geometric mean of the on and off RMS voltages, for a drive of one volt.
double mean_rms(int duty, int bias) {
  const auto [on, off] = rms_voltages({{}, Volts{1}, duty, bias});
  return std::sqrt(on.value * off.value);
}

}  // namespace

Volts rated_voltage(const GlassSpec& glass, Celsius temperature) {
  const double warmer = temperature.value - 25;
  const std::optional<Volts> end = warmer < 0 ? glass.rated_cold : glass.rated_hot;
  if (!end) return glass.rated * (1 - 0.002 * warmer);
  return Volts{std::lerp(glass.rated.value, end->value, std::abs(warmer) / 45)};
}

OnOff<Volts> rms_voltages(const DriveZone& zone) {
  const Volts step = zone.voltage * (1.0 / zone.bias);
  if (!zone.scanned) return {step, step};
  const auto rms = [&](int selected) {
    return step * std::sqrt((selected * selected + zone.duty - 1.0) / zone.duty);
  };
  return {rms(zone.bias), rms(zone.bias - 2)};
}

bool is_negative(const Settings& settings) {
  return settings.polariser == Polariser::transmissive || settings.glass == GlassColour::blue;
}

Fluid::Fluid(const GlassSpec& glass, const Settings& settings)
    : negative_(is_negative(settings)),
      exponent_(std::log(81.0) / std::log(glass.steepness)),
      rise_constant_(scale(glass.rise, slowdown(settings.temperature) / constants_per_response)),
      fall_constant_(scale(glass.fall, slowdown(settings.temperature) / constants_per_response)) {
  const double drift = rated_voltage(glass, settings.temperature) / glass.rated;
  const Volts rated = settings.rated.value_or(glass.rated) * drift;
  compensation_ = settings.compensated ? drift : 1;
  half_dark_ = rated * mean_rms(glass.duty, glass.bias);

  // Solves brightness(bright dot) / brightness(dark dot) = the rated ratio. The threshold lies midway, so on
  // and off dots are equally far from their ends, and the answer is the same for positive and negative glass.
  const auto [on, off] = darkness({{}, rated, glass.duty, glass.bias});
  leakage_ = 1 - (glass.contrast_ratio - 1) / (glass.contrast_ratio * on - off);
}

OnOff<double> Fluid::darkness(const DriveZone& zone) const {
  const auto switched = [&](Volts rms) {
    return rms.value <= 0 ? 0 : 1 / (1 + std::pow(half_dark_ / rms, exponent_));
  };
  const auto [on, off] = rms_voltages(zone);
  return {switched(on), switched(off)};
}

double Fluid::brightness(double darkness) const {
  return std::lerp(leakage_, 1.0, negative_ ? darkness : 1 - darkness);
}

double Fluid::contrast_ratio(const DriveZone& zone) const {
  const auto [on, off] = darkness(zone);
  return negative_ ? brightness(on) / brightness(off) : brightness(off) / brightness(on);
}

bool Fluid::readable(const DriveZone& zone) const {
  const auto [on, off] = darkness(zone);
  return on - off >= least_separation;
}

Volts Fluid::best_voltage(int duty, int bias) const {
  return half_dark_ * (1 / mean_rms(duty, bias) / compensation_);
}

}  // namespace lcdsim
