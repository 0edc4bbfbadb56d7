#include "hosts/live/unmet_requests.hpp"

#include "diagnosis/checks/checks.hpp"
#include "diagnosis/conclude.hpp"
#include "panels/backpack/pin_maps.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::string_view about_spi =
    "lcdsim has no part for SPI, such as an SD card. If the program needs a reply, leave that out of a build "
    "for lcdsim.";

using Input = UnmetRequests::Input;

std::string parts_for_pin(const std::string& pin, Input input, std::string_view origin) {
  if (input == Input::released)
    return fmt::format(
        "If that is a DHT or a DS18B20, add it: --part air=dht11:{0}, air=dht22:{0} or probe=ds18b20:{0}. "
        "Other chips with such a data line, as the DS1302 and the TM1637, are not simulated.",
        pin);
  if (origin.find("pulseIn") != std::string_view::npos || origin.find("countPulse") != std::string_view::npos)
    return fmt::format(
        "It times a pulse there. If that is an echo, add --part range=hc-sr04:TRIGGER+{0}, with the "
        "trigger's pin; or else --part flow=pulses:{0}.",
        pin);
  if (input == Input::pulled)
    return fmt::format(
        "If so, add --part ok=button:{}, or a keypad, and press it with --watch or a scenario.", pin);
  if (input == Input::measured)
    return fmt::format(
        "Give it a voltage with --part level=analog:{0}:2.5V, or keys with keys=keypad-shield:{0}.", pin);
  return fmt::format(
      "Add what is there, as in --part ok=button:{0}, or range=hc-sr04:TRIGGER+{0} for an echo; pulses and "
      "hx711 are other kinds.",
      pin);
}

}  // namespace

void UnmetRequests::note_i2c(std::uint8_t address, bool was_acknowledged, std::size_t scl, std::size_t sda,
                             Time now) {
  const bool is_sweep = address == address_ + 1;
  addresses_.at(address).count(was_acknowledged, now);
  address_ = address;
  if (was_acknowledged) return;
  count(refusals_[address], now);
  // A search of another bus says less than a driver's own request.
  if (refusals_[address].count == 1 || !is_sweep) buses_[address] = {scl, sda};
}

std::vector<TrialBackpack> UnmetRequests::wanted_backpacks() const {
  constexpr std::size_t most_addresses = 2;
  const std::uint8_t usual = expander_kinds.front().usual_address;
  const std::uint32_t scans = probes_per_address(addresses_);
  std::vector<std::uint8_t> wanted;
  for (const auto& [address, tally] : refusals_) {
    if (tally.count > scans || address == usual) wanted.push_back(static_cast<std::uint8_t>(address));
  }
  std::ranges::stable_sort(wanted, std::greater{}, [&](std::uint8_t address) {
    return std::pair(addresses_[address].refused, address == usual);
  });
  std::vector<TrialBackpack> backpacks;
  for (const ExpanderKind& kind : expander_kinds) {
    std::vector<std::uint8_t> own = wanted;
    std::erase_if(own, [&](std::uint8_t address) { return !kind.can_have_address(address); });
    const auto add = [&](std::uint8_t address, Bus bus) {
      backpacks.push_back({kind.id, address, bus.scl, bus.sda});
    };
    // A driver may give up at another chip on the board before it ever comes to the display.
    const auto is_on_board = [&](std::uint8_t address) {
      return has_part_at(usual_wiring(kind.id), address);
    };
    if (const auto other = std::ranges::find_if(wanted, is_on_board); own.empty() && other != wanted.end())
      add(kind.usual_address, buses_.at(*other));
    own.resize(std::min(own.size(), most_addresses));
    for (const std::uint8_t address : own) add(address, buses_.at(address));
  }
  return backpacks;
}

Finding UnmetRequests::finding_of(Rule rule, std::string cause, const Tally& tally, Explanation explanation) {
  return {.rule = rule,
          .cause = std::move(cause),
          .count = tally.count,
          .first = tally.first,
          .last = tally.last,
          .explanation = std::move(explanation),
          .origin = tally.origin};
}

std::string UnmetRequests::part_at(int address, const ProgramSource& program) const {
  const Bus bus = buses_.at(address);
  const auto usual = std::ranges::find(program.lines.signals, "SCL", &Signal::name);
  const bool is_usual = usual != program.lines.signals.end() && usual->channel == bus.scl;
  const std::string pins =
      is_usual ? "" : fmt::format(":{}+{}", program.name_of(bus.scl), program.name_of(bus.sda));
  const std::string registers = fmt::format("--part chip=registers{}:address=0x{:02X}", pins, address);
  if (address == 0x68)
    return fmt::format(
        "Add the clock with --part rtc=ds3231{0} or rtc=ds1307{0}; for another chip, {1} answers.", pins,
        registers);
  if (address == 0x3C || address == 0x3D)
    return fmt::format(
        "That is an OLED's usual address, and lcdsim does not simulate those; {} would answer in its place.",
        registers);
  if (kind_of(Expander::pcf8574).can_have_address(static_cast<std::uint8_t>(address)))
    return fmt::format(
        "Add an expander with --part io=pcf8574{}:address=0x{:02X} (or mcp23008, mcp23017), or another chip "
        "with {}. "
        "lcdsim shows one display: to see one at this address, give --set backpack=pcf8574,address=0x{:02X}.",
        pins, address, registers, address);
  return fmt::format("{} answers with zeros; add what the program checks, such as an id, as :0xD0=0x60.",
                     registers);
}

void UnmetRequests::add_i2c(std::vector<Finding>& findings, const Simulation& simulation,
                            const ProgramSource& program, bool has_stopped) const {
  const Module& module = simulation.module();
  const Backpack* backpack = i2c_pins(module.spec().pinout) ? module.backpack() : nullptr;
  const std::uint32_t scans = probes_per_address(addresses_);
  for (const auto& [address, tally] : refusals_) {
    // The module's own check knows a wrong address for its backpack, and a search for it.
    const bool is_for_backpack =
        backpack != nullptr &&
        (backpack->bytes_taken() == 0 ? may_mean_backpack(address)
                                      : is_backpack_address(address) && tally.count <= 2);
    // Many chips have a pin for the lowest bit, and drivers try both addresses.
    const bool was_found_beside = tally.count <= 2 && addresses_[address ^ 1].acknowledged > 0;
    if (tally.count <= scans || addresses_[address].acknowledged > 0 || is_for_backpack || was_found_beside)
      continue;
    const Time drawn = simulation.last_drawn();
    const bool is_last = address == address_;
    const bool hangs = drawn == never
                           ? tally.last >= simulation.last_change() - 1ms || is_last
                           : is_last && tally.last > drawn && (has_stopped || module.now() - drawn > 1s);
    Finding& finding = findings.emplace_back(
        finding_of(Rule::no_acknowledge, std::to_string(address), tally,
                   {fmt::format("Nobody answers at I2C address 0x{:02X}, {}.", address,
                                hangs ? "and the program draws nothing after asking there"
                                      : "so the program gets nothing from that chip"),
                    part_at(address, program)}));
    if (hangs) finding.layer = Layer::wires;
  }
}

std::optional<Finding> UnmetRequests::why_nothing_is_drawn(const Simulation& simulation,
                                                           const ProgramSource& program) const {
  constexpr std::uint64_t many_reads = 8;
  const Time now = simulation.module().now();
  const auto blank = [&](const Tally& tally, const std::string& problem, std::string_view fix) {
    Finding finding =
        finding_of(Rule::blank, "", tally, {"The program has drawn nothing" + problem, std::string(fix)});
    finding.count = 1;
    finding.first = finding.last = now;
    return finding;
  };
  if (spi_.count > 0 && spi_.last >= simulation.last_change())
    return blank(spi_, ", since it talks on the SPI bus, where nothing replies.", about_spi);
  const auto reads_until_now = [&](const Reads& pin) {
    return pin.reads.last > simulation.last_change() && now - pin.reads.last < 1100ms ? pin.reads.count : 0;
  };
  if (const auto* polled = std::ranges::max_element(pins_, {}, reads_until_now);
      reads_until_now(*polled) >= many_reads) {
    const std::string pin = program.name_of(polled - pins_.begin());
    return blank(
        polled->reads,
        polled->input == Input::pulled
            ? fmt::format(
                  ", and may be waiting for a key: it keeps reading pin {}, which its pull resistor holds.",
                  pin)
            : fmt::format(", and keeps reading pin {}, which nothing drives.", pin),
        parts_for_pin(pin, polled->input, polled->reads.origin));
  }
  // Several such pins are a display's data bus, whose driver polls.
  if (const auto* asked = std::ranges::find(pins_, Input::released, &Reads::input);
      std::ranges::count(pins_, Input::released, &Reads::input) == 1 &&
      asked->reads.last > simulation.last_change()) {
    const std::string pin = program.name_of(asked - pins_.begin());
    return blank(asked->reads, fmt::format(", and got no reply from a chip or sensor on pin {}.", pin),
                 parts_for_pin(pin, asked->input, asked->reads.origin));
  }
  if (!simulation.setup().is_stand_in) return std::nullopt;
  return blank({}, " that lcdsim can show: it drove no display in a dry run, so none is wired.",
               "If it starts one later, or after some input, give --module and --pin.");
}

std::vector<Finding> UnmetRequests::findings(const Simulation& simulation, const ProgramSource& program,
                                             bool has_stopped) const {
  std::vector<Finding> findings;
  add_i2c(findings, simulation, program, has_stopped);
  const bool hangs_on_i2c = std::ranges::count(findings, Layer::wires, &Finding::layer) > 0;
  for (std::size_t line = 0; line < pins_.size(); ++line) {
    const Reads& pin = pins_[line];
    if (pin.open_reads.count == 0) continue;
    const std::string name = program.name_of(line);
    findings.push_back(finding_of(
        Rule::open_input, name, pin.open_reads,
        {pin.input == Input::released
             ? fmt::format("The program drives pin {} and then reads it, as for a chip's reply, but "
                           "nothing is there.",
                           name)
             : fmt::format(
                   "The program reads pin {}, which nothing drives or pulls, so what it got is assumed.",
                   name),
         parts_for_pin(name, pin.input, pin.open_reads.origin)}));
    const bool waits_there = pin.open_reads.last - simulation.last_change() > 1s &&
                             simulation.module().now() - pin.open_reads.last < 100ms;
    if (waits_there && simulation.last_drawn() != never && !shows_anything(simulation.module())) {
      findings.back().layer = Layer::wires;
      findings.back().severity = Severity::warning;
      findings.back().explanation.problem += " It has left the display blank, and keeps reading there.";
    }
  }
  if (spi_.count > 0) {
    findings.push_back(finding_of(
        Rule::open_input, "SPI", spi_,
        {"The program talks on the SPI bus to something that is not the display, and nothing replies.",
         std::string(about_spi)}));
  }
  if (simulation.last_drawn() != never || shows_anything(simulation.module())) return findings;
  if (hangs_on_i2c) {
    findings.push_back({.rule = Rule::blank,
                        .first = simulation.module().now(),
                        .explanation = {"The program has drawn nothing.", "Give it what it waits for."}});
  } else if (const std::optional<Finding> blank = why_nothing_is_drawn(simulation, program)) {
    findings.push_back(*blank);
  }
  return findings;
}

}  // namespace lcdsim
