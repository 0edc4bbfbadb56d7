// The figures are those of the AM2302, DHT11, DS18B20, HC-SR04 and HX711 datasheets.

#include "devices/onewire/target.hpp"
#include "tests/devices/bench.hpp"
#include "tests/support/catch.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

constexpr int wire = 2;

void hold_low(Bench& bench, Duration length) {
  bench.put(wire, false);
  bench.wait(length);
  bench.release(wire);
}

bool reset_bus(Bench& bench) {
  hold_low(bench, 480us);
  bench.wait(70us);
  const bool is_present = !bench.get(wire);
  bench.wait(410us);
  return is_present;
}

bool slot(Bench& bench, bool bit) {
  hold_low(bench, bit ? 3us : 60us);
  bench.wait(10us);
  const bool level = bench.get(wire);
  bench.wait(55us);
  return level;
}

/// Writes the bytes, and then reads `count`.
Bytes talk(Bench& bench, const Bytes& bytes, std::size_t count = 0) {
  reset_bus(bench);
  for (const std::uint8_t byte : bytes) {
    for (int bit = 0; bit < 8; ++bit) slot(bench, (byte >> bit & 1) != 0);
  }
  Bytes answer(count);
  for (std::size_t bit = 0; bit < 8 * count; ++bit) answer[bit / 8] |= (slot(bench, true) ? 1 : 0) << bit % 8;
  return answer;
}

}  // namespace

TEST_CASE("a DHT sends humidity, temperature and their sum, with a 0 high for 26 us and a 1 for 70 us") {
  const auto [part, request, bytes] = GENERATE(table<const char*, Duration, Bytes>({
      {"air=dht22:2:celsius=35.1:humidity=65.2", 1ms, {0x02, 0x8C, 0x01, 0x5F, 0xEE}},
      {"air=dht22:2:celsius=-10.1:humidity=0", 1ms, {0, 0, 0x80, 0x65, 0xE5}},
      {"air=dht11:2:celsius=24:humidity=53", 18ms, {0x35, 0, 0x18, 0, 0x4D}},
  }));
  Bench bench({part});
  hold_low(bench, request / 4);
  CHECK(bench.wait_for_edge(wire) == 1s);
  hold_low(bench, request);
  CHECK(bench.wait_for_edge(wire) == 30us);
  CHECK(bench.wait_for_edge(wire) == 80us);
  CHECK(bench.wait_for_edge(wire) == 80us);
  for (std::size_t bit = 0; bit < 40; ++bit) {
    CHECK(bench.wait_for_edge(wire) == 50us);
    CHECK(bench.wait_for_edge(wire) == ((bytes[bit / 8] << bit % 8 & 0x80) != 0 ? 70us : 26us));
  }
  bench.wait_for_edge(wire);
  CHECK(bench.get(wire));
}

TEST_CASE("the 1-Wire CRC is that of Maxim's example") {
  CHECK(onewire_crc(Bytes{0x02, 0x1C, 0xB8, 0x01, 0, 0, 0}) == 0xA2);
}

TEST_CASE("a DS18B20 reads 85 degrees until a conversion has taken its 750 ms") {
  const auto [celsius, low, high] = GENERATE(
      table<const char*, int, int>({{"25.0625", 0x91, 0x01}, {"-10.125", 0x5E, 0xFF}, {"-55", 0x90, 0xFC}}));
  Bench bench({std::string("probe=ds18b20:2:celsius=") + celsius});
  CHECK(reset_bus(bench));
  CHECK(talk(bench, {0xCC, 0x44}, 1) == Bytes{0});
  bench.wait(700ms);
  CHECK(talk(bench, {0xCC, 0xBE}, 2) == Bytes{0x50, 0x05});
  bench.wait(50ms);
  const Bytes scratchpad = talk(bench, {0xCC, 0xBE}, 9);
  CHECK(scratchpad[0] == low);
  CHECK(scratchpad[1] == high);
  CHECK(scratchpad[4] == 0x7F);
  CHECK(onewire_crc(scratchpad) == 0);
}

TEST_CASE("at nine bits a DS18B20 takes an eighth of the time, and gives half degrees") {
  Bench bench({"probe=ds18b20:2:celsius=25.6"});
  talk(bench, {0xCC, 0x4E, 30, 5, 0x1F});
  talk(bench, {0xCC, 0x44});
  bench.wait(94ms);
  CHECK(slot(bench, true));
  CHECK(talk(bench, {0xCC, 0xBE}, 5) == Bytes{0x98, 0x01, 30, 5, 0x1F});
}

TEST_CASE("a search finds two thermometers in their order, and each then answers alone") {
  Bench bench({"first=ds18b20:2:celsius=1", "second=ds18b20:2:celsius=2"});
  talk(bench, {0xCC, 0x44});
  bench.wait(750ms);
  for (const bool at_fork : {false, true}) {
    talk(bench, {0xF0});
    Bytes rom(8);
    for (std::size_t bit = 0; bit < 64; ++bit) {
      const bool is_one = slot(bench, true);
      const bool chosen = is_one != slot(bench, true) ? is_one : at_fork;
      slot(bench, chosen);
      rom[bit / 8] |= (chosen ? 1 : 0) << bit % 8;
    }
    CHECK(rom[0] == 0x28);
    CHECK(onewire_crc(rom) == 0);
    rom.insert(rom.begin(), 0x55);
    rom.push_back(0xBE);
    CHECK(talk(bench, rom, 1)[0] == (at_fork ? 32 : 16));
  }
}

TEST_CASE("an HC-SR04's echo lasts 58 us a centimetre, or 38 ms with nothing in reach") {
  const auto [part, echo] = GENERATE(table<const char*, Duration>(
      {{"range=hc-sr04:2+3:cm=100", 5800us}, {"range=hc-sr04:2+3:cm=450", 38ms}}));
  Bench bench({part});
  bench.put(2, true);
  bench.wait(10us);
  bench.put(2, false);
  CHECK_FALSE(bench.get(3));
  bench.wait_for_edge(3);
  CHECK(bench.wait_for_edge(3) == echo);
}

TEST_CASE("an HX711 shifts out 24 bits, and the pulses after them choose the next gain") {
  Bench bench({"scale=hx711:2+3:counts=-84000"});
  const auto read = [&](int pulses) {
    bench.wait_for_edge(2);
    std::uint32_t bits = 0;
    for (int pulse = 0; pulse < pulses; ++pulse) {
      bench.put(3, true);
      bench.wait(1us);
      if (pulse < 24) bits = bits << 1 | (bench.get(2) ? 1 : 0);
      bench.put(3, false);
    }
    CHECK(bench.get(2));
    return static_cast<std::int32_t>(bits << 8) >> 8;
  };
  CHECK(read(27) == -84000);
  CHECK(bench.now >= Time{400ms});
  CHECK(read(25) == -42000);
  CHECK(read(25) == -84000);
  CHECK(bench.now < Time{601ms});
  // A clock that is high for over 60 us powers it down, and it must settle again.
  bench.put(3, true);
  bench.wait(100us);
  bench.put(3, false);
  CHECK(bench.wait_for_edge(2) == 400ms);
}

TEST_CASE("a pulse source follows its rate, and a watched output counts PWM as on") {
  Bench bench({"flow=pulses:2:hertz=125", "lamp=led:2", "relay=led:3:active=low"});
  CHECK(bench.wait_for_edge(2) == 4ms);
  bench.wait(13ms);
  CHECK_FALSE(bench.get(2));
  CHECK(bench.parts.device(1).is_on(bench.now).value());
  bench.parts.set(0, "hertz=0", bench.now);
  CHECK(bench.wait_for_edge(2) == 1s);
  CHECK_FALSE(bench.parts.device(1).is_on(bench.now).value());
  CHECK_FALSE(bench.parts.device(2).is_on(bench.now).value());
  bench.put(3, false);
  CHECK(bench.parts.device(2).is_on(bench.now).value());
}
