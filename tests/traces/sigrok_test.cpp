// Sessions of sigrok and PulseView.

#include <zip.h>

#include <random>

#include "sim/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/traces.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

std::string session(const std::vector<std::pair<std::string, std::string>>& members, bool deflated = true) {
  const Scratch scratch;
  zip_t* archive = zip_open(scratch.path("a.sr").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, bytes] : members) {
    const zip_int64_t index =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    zip_set_file_compression(archive, index, deflated ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  return scratch.read("a.sr");
}

std::string metadata(int unit_size, const std::string& rate = "samplerate=1MHz\n") {
  return fmt::format(
      "[device 1]\ncapturefile = logic-1\nunitsize = "
      "{}\n{}probe1=RS\nprobe2=E\nprobe5=D4\nprobe6=D5\nprobe7=D6\nprobe8=D7\nprobe99=RW\n",
      unit_size, rate);
}

}  // namespace

TEST_CASE("every CSV option of sigrok-cli gives the changes of the session that it came from") {
  const double rate = GENERATE(500e3, 24e6);
  const Scratch scratch;
  const std::string probes = "probe1=RS\nprobe2=E\nprobe3=D4\nprobe4=D5\nprobe5=D6\nprobe6=D7\n";
  const std::string original =
      session({{"version", "2"},
               {"metadata",
                fmt::format("[device 1]\ncapturefile=logic-1\ntotal probes=6\nsamplerate={}\n{}unitsize=1\n",
                            rate, probes)},
               {"logic-1-1", std::string(70, '\0') + "\x0C\x0E\x0E\x0C"},
               {"logic-1-2", std::string(90, '\x0C') + "\x31\x33\x33\x33\x31\x31"}});
  scratch.write("a.sr", original);
  const auto check = [&](const std::string& options, const WiringOptions& wiring = {}) {
    INFO(options);
    const std::string text = scratch.run(fmt::format("sigrok-cli -i a.sr -O 'csv:{}'", options)).out;
    CHECK(ReadTrace(text, {.module = "nhd-0440", .wiring = wiring}).strobe_and_nibble() ==
          ReadTrace(original).strobe_and_nibble());
    // What a missing header leaves open is refused, not guessed.
    if (wiring.resolution) CHECK_THROWS_AS(ReadTrace(text), InputError);
  };
  const SamplePeriod period = sample_period_at(Hertz{rate});
  for (const char* time : {"time=false", "time=true", "time=true:dedup=true"}) {
    for (const char* trigger : {"false", "true"}) {
      const std::string columns = fmt::format("{}:trigger={}", time, trigger);
      for (const char* label : {"units", "channel", "off"}) check(columns + ":label=" + label);
      check(columns + ":header=false:label=channel", {.resolution = period});
      check(columns + ":header=false",
            {.pins = {"RS=logic0", "E=logic1", "DB4=logic2", "DB5=logic3", "DB6=logic4", "DB7=logic5"},
             .resolution = period});
    }
  }
  for (const char* options : {"value=;:time=true", "value=\t", "value=|", "value= :time=true", "value=, ",
                              "comment=#", "comment=//:label=off", "comment=:label=off:value= ",
                              "record=\r\n", "frame=X", "gnuplot=plot:scale=false", "dedup=true"})
    check(options);
  for (const char* options : {"header=false:label=off", "record=;", "record=;:label=off", "value=+"}) {
    INFO(options);
    CHECK_THROWS_AS(ReadTrace(scratch.run(fmt::format("sigrok-cli -i a.sr -O 'csv:{}'", options)).out),
                    InputError);
  }
}

TEST_CASE("sigrok sessions of any unit size") {
  const int unit_size = GENERATE(1, 2, 3, 4, 5, 8);
  const bool deflated = GENERATE(true, false);
  std::string samples;
  for (int sample = 0; sample < 70'000; ++sample) {
    samples += sample < 37 ? '\x00' : sample < 69'999 ? '\x52' : '\xF0';
    // Bits that no probe names can hold anything.
    samples.append(unit_size - 1, static_cast<char>(sample));
  }
  std::vector<std::pair<std::string, std::string>> members{{"version", "2"},
                                                           {"metadata", metadata(unit_size)}};
  SECTION("in one member") { members.emplace_back("logic-1", samples); }
  SECTION("in parts that split a sample, out of order") {
    const std::size_t size = samples.size() / 11 + 1;
    for (int part = 11; part >= 1; --part)
      members.emplace_back(fmt::format("logic-1-{}", part), samples.substr((part - 1) * size, size));
  }
  const ReadTrace trace(session(members, deflated));
  CHECK(trace.strobe_and_nibble() == "0:0/0000 37000:1/0101 6.9999e+07:0/1111 ");
  CHECK(trace.end == Time{70ms});
}

TEST_CASE("every change in a session is found, however dense and in whichever byte") {
  const int unit_size = GENERATE(1, 2, 3, 4, 5, 8);
  const unsigned one_in = GENERATE(1, 50);
  const int top = 8 * unit_size;
  std::mt19937_64 random(1);
  std::string samples;
  std::string expected;
  std::uint64_t value = 0;
  for (int sample = 0; sample < 12'000; ++sample) {
    const std::uint64_t before = value;
    if (random() % one_in == 0) value = random();
    for (int byte = 0; byte < unit_size; ++byte) samples += static_cast<char>(value >> 8 * byte);
    const std::uint64_t wired = 0x1FU | std::uint64_t{1} << (top - 1);
    if (sample == 0 || ((value ^ before) & wired) != 0)
      expected += fmt::format("{}:{}/{:04b} ", sample, value >> (top - 1) & 1, value & 15);
  }
  const std::string probes = fmt::format(
      "[device 1]\ncapturefile=logic-1\nunitsize={}\nsamplerate=1 "
      "GHz\nprobe1=D4\nprobe2=D5\nprobe3=D6\nprobe4=D7\n"
      "probe5=RS\nprobe{}=E\n",
      unit_size, top);
  const ReadTrace trace(session({{"version", "2"},
                                 {"metadata", probes},
                                 {"logic-1-1", samples.substr(0, 1001)},
                                 {"logic-1-2", ""},
                                 {"logic-1-3", samples.substr(1001) + std::string(unit_size - 1, 'x')}}));
  CHECK((trace.strobe_and_nibble() == expected));
  CHECK(trace.end == Time{12us});
  CHECK(trace.info.truncation.has_value() == (unit_size > 1));
}

TEST_CASE("a member too large to inflate at once is streamed") {
  CHECK(ReadTrace(session({{"version", "1"},
                           {"metadata", metadata(1)},
                           {"logic-1", std::string(11 << 20, '\0') + '\2'}}))
            .changes.back()
            .time == Time{std::chrono::microseconds(11 << 20)});
}

TEST_CASE("a session as another ZIP writer packs it") {
  const Scratch scratch;
  scratch.write("metadata", metadata(1));
  scratch.write("pack.py", R"(
import sys, zipfile
if sys.argv[1] == "zip64":
    zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 0
with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.ZIP_DEFLATED) as archive:
    archive.comment = b"from the bench"
    archive.writestr("version", "2")
    archive.write("metadata")
    archive.writestr("logic-1-1", b"\0\0\x52", zipfile.ZIP_BZIP2 if sys.argv[1] == "bzip2" else None)
)");
  // Into a pipe, the sizes follow the data.
  const auto packed = [&](const char* how) {
    return scratch.run(fmt::format("python3 pack.py {} | cat", how)).out;
  };
  CHECK(ReadTrace(packed("plain")).strobe_and_nibble() == "0:0/0000 2000:1/0101 ");
  CHECK(ReadTrace(packed("zip64")).strobe_and_nibble() == "0:0/0000 2000:1/0101 ");
  CHECK_THROWS_WITH(ReadTrace(packed("bzip2")), ContainsSubstring("ZIP method 12"));
}

TEST_CASE("a session with any one byte damaged is refused or reads the same") {
  const std::string good =
      session({{"version", "2"}, {"metadata", metadata(1)}, {"logic-1-1", std::string(99, '\0') + '\x52'}},
              GENERATE(true, false));
  const auto outcome = [](const std::string& bytes) -> std::optional<std::string> {
    try {
      return ReadTrace(bytes).strobe_and_nibble();
    } catch (const InputError&) {
      return std::nullopt;
    }
  };
  const std::string expected = "0:0/0000 99000:1/0101 ";
  REQUIRE(outcome(good) == expected);
  for (std::size_t at = 0; at < good.size(); ++at) {
    std::string damaged = good;
    damaged[at] ^= '\x81';
    INFO(at);
    CHECK(outcome(damaged).value_or(expected) == expected);
  }
}

TEST_CASE("a bad sigrok session is refused") {
  const std::string good =
      session({{"version", "2"}, {"metadata", metadata(1)}, {"logic-1-1", std::string(5000, 'x')}});
  std::string damaged = good;
  damaged[damaged.find("logic-1-1") + 14] ^= 0x55;
  const auto [bytes, message] = GENERATE_COPY(table<std::string, const char*>(
      {{good.substr(0, good.size() / 2), "damaged or cut off"},
       {damaged, "part 1 of the samples"},
       {session({{"notes", "x"}}), "no member 'version'"},
       {session({{"header", "x"}, {"L-0/0", "x"}}),
        "a DSView session (.dsl), which lcdsim does not read. In DSView"},
       {session({{"digital-3.bin", "x"}, {"meta.json", "{}"}}), "a Saleae Logic 2 capture (.sal)"},
       {session({{"version", "3"}}), "version '3'"},
       {session({{"version", "2"}, {"metadata", "[device 1]\n"}}), "no logic data"},
       {session({{"version", "2"}, {"metadata", metadata(1, "")}, {"logic-1", "x"}}), "--resolution"},
       {session({{"version", "2"}, {"metadata", metadata(1)}, {"logic-1-1", "x"}, {"logic-1-3", "x"}}),
        "are missing"}}));
  CHECK_THROWS_WITH(ReadTrace(bytes), ContainsSubstring(message));
}
