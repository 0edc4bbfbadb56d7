#include "panels/optics/fluid.hpp"

#include <cmath>

namespace lcdsim {
namespace {

/// The least difference in darkness between on and off dots that can be read. It makes the nhd-c12864
/// readable from 8.5 V to 10.6 V, the range that its drivers' settings suggest.
constexpr double least_separation = 0.135;
/// Below this it takes an effort: about a third of what the rated voltage gives.
constexpr double least_easy_separation = 0.3;
/// A vertical limit washes the dark state out this much, as a power of what a sideways limit does.
constexpr double vertical_washout = 0.7;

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

/// 1 at the limit. It grows more slowly beyond, where no datasheet says what happens.
double share_of_limit(double degrees, double limit) {
  const double share = std::abs(degrees) / limit;
  return share <= 1 ? share : 1 + std::log(share);
}

/// The point from 0 to 1 at which `holds` stops being true.
double last_where(const auto& holds) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 24; ++step) {
    const double middle = (low + high) / 2;
    (holds(middle) ? low : high) = middle;
  }
  return low;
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
  const DriveZone rated_drive{{}, rated, glass.duty, glass.bias};
  const auto [on, off] = darkness(rated_drive);
  leakage_ = 1 - (glass.contrast_ratio - 1) / (glass.contrast_ratio * on - off);
  if (settings.view) look_from(*settings.view, glass.view, rated_drive);
}

// Any tilt washes the dark state out, and a vertical one also moves the threshold. Each effect is sized so
// that the rated drive gives the datasheet's ratio at the datasheet's limit.
void Fluid::look_from(ViewAngle view, const ViewLimits& limits, const DriveZone& rated) {
  const auto keeps_ratio = [&](double depth, double gain) {
    contrast_share_ = depth;
    view_gain_ = gain;
    const auto [bright, dark] = brightnesses(rated);
    return bright > limits.contrast_ratio * dark;
  };
  const double side_depth = 1 - last_where([&](double loss) { return keeps_ratio(1 - loss, 1); });
  const bool is_below = view.vertical < 0;
  // Dots switch sooner when seen from the side that the glass is made for, which has the wider limit.
  const double sign = is_below == (limits.below >= limits.above) ? 1 : -1;
  const double shift = last_where([&](double tried) {
    return keeps_ratio(std::pow(side_depth, vertical_washout), std::exp(sign * tried));
  });
  const double vertical = share_of_limit(view.vertical, is_below ? limits.below : limits.above);
  const double sideways = share_of_limit(view.horizontal, limits.sideways);
  contrast_share_ = std::pow(side_depth, sideways * sideways + vertical_washout * vertical * vertical);
  view_gain_ = std::exp(sign * shift * vertical);
}

OnOff<double> Fluid::darkness(const DriveZone& zone) const {
  const auto switched = [&](Volts rms) {
    return rms.value <= 0 ? 0 : 1 / (1 + std::pow(half_dark_ / (rms * view_gain_), exponent_));
  };
  const auto [on, off] = rms_voltages(zone);
  return {switched(on), switched(off)};
}

double Fluid::brightness(double darkness) const {
  return std::lerp(std::lerp(1.0, leakage_, contrast_share_), 1.0, negative_ ? darkness : 1 - darkness);
}

std::pair<double, double> Fluid::brightnesses(const DriveZone& zone) const {
  const auto [on, off] = darkness(zone);
  return {brightness(negative_ ? on : off), brightness(negative_ ? off : on)};
}

double Fluid::contrast_ratio(const DriveZone& zone) const {
  const auto [bright, dark] = brightnesses(zone);
  return bright / dark;
}

Legibility Fluid::legibility(const DriveZone& zone) const {
  const auto [on, off] = darkness(zone);
  const double separation = (on - off) * contrast_share_;
  if (separation < least_separation) return Legibility::unreadable;
  return separation < least_easy_separation ? Legibility::barely_readable : Legibility::readable;
}

bool Fluid::can_be_readable(int duty, int bias) const {
  return legibility({{}, half_dark_ * (1 / mean_rms(duty, bias) / view_gain_), duty, bias}) ==
         Legibility::readable;
}

Volts Fluid::best_voltage(int duty, int bias) const {
  return half_dark_ * (1 / mean_rms(duty, bias) / compensation_);
}

}  // namespace lcdsim
