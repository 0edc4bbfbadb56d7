// All 256 command codes of each chip, against the bit patterns in its datasheet's instruction table.

#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/rig.hpp"

using namespace lcdsim;
using namespace lcdsim::testing;

namespace {

/// DB7 first, with x for either level; and words that the instruction's name holds.
using Patterns = std::vector<std::pair<std::string_view, const char*>>;

void check_codes(std::string_view module, const Patterns& patterns) {
  for (int code = 0; code < 256; ++code) {
    const std::string bits = fmt::format("{:08b}", code);
    const auto row = std::ranges::find_if(patterns, [&](const auto& pattern) {
      return std::ranges::equal(pattern.first, bits,
                                [](char want, char bit) { return want == 'x' || want == bit; });
    });
    CHECK_THAT(find_module(module).vocabulary.describe({.value = static_cast<std::uint8_t>(code)}),
               ContainsSubstring(row != patterns.end() ? row->second : "(undefined)"));
  }
}

}  // namespace

TEST_CASE("HD44780: every code") {
  check_codes("nhd-0440", {{"00000001", "Clear"},
                           {"0000001x", "Home"},
                           {"000001xx", "Entry Mode"},
                           {"00001xxx", "Display Control"},
                           {"00010xxx", "Shift cursor"},
                           {"00011xxx", "Shift display"},
                           {"0010xxxx", "Function Set: 4-bit"},
                           {"0011xxxx", "Function Set: 8-bit"},
                           {"01xxxxxx", "CGRAM"},
                           {"1xxxxxxx", "DDRAM"}});
}

TEST_CASE("NT7108: every code") {
  check_codes("lwm12864a", {{"00111110", "Display off"},
                            {"00111111", "Display on"},
                            {"01xxxxxx", "column"},
                            {"10111xxx", "page"},
                            {"11xxxxxx", "start line"}});
}

TEST_CASE("AX6120: every code") {
  check_codes("nhd-12232", {{"0xxxxxxx", "column"},
                            {"10100000", "ADC normal"},
                            {"10100001", "ADC reversed"},
                            {"1010010x", "Static drive"},
                            {"10101000", "1/16"},
                            {"10101001", "1/32"},
                            {"1010111x", "Display"},
                            {"101110xx", "page"},
                            {"110xxxxx", "start line"},
                            {"11100000", "Read-modify-write"},
                            {"11100010", "Reset"},
                            {"11101110", "End"}});
}

TEST_CASE("SPLC501C: every code") {
  check_codes("nhd-c12864", {{"0000xxxx", "column, low"},   {"0001xxxx", "column, high"},
                             {"00100xxx", "ratio"},         {"00101xxx", "Power"},
                             {"01xxxxxx", "start line"},    {"10000001", "volume"},
                             {"10100000", "ADC normal"},    {"10100001", "ADC reverse"},
                             {"10100010", "1/9"},           {"10100011", "1/7"},
                             {"1010010x", "All points"},    {"1010011x", "Inverse"},
                             {"10101100", "indicator off"}, {"10101101", "indicator on"},
                             {"1010111x", "Display"},       {"1011xxxx", "Set page"},
                             {"11000xxx", "scan normal"},   {"11001xxx", "scan reverse"},
                             {"11010010", "Driving mode"},  {"11010100", "test"},
                             {"11010101", "Page blink"},    {"11100000", "Read-modify-write"},
                             {"11100010", "Reset"},         {"11100011", "No operation"},
                             {"11101110", "End"},           {"1111xxxx", "test"}});
}

TEST_CASE("T6963C: every code") {
  check_codes("nhd-240128", {{"00100001", "Cursor Pointer"},
                             {"00100010", "Offset"},
                             {"00100100", "Address Pointer"},
                             {"01000000", "Text Home"},
                             {"01000001", "Text Area"},
                             {"01000010", "Graphic Home"},
                             {"01000011", "Graphic Area"},
                             {"1000x000", " OR mode"},
                             {"1000x001", "XOR mode"},
                             {"1000x011", "AND mode"},
                             {"1000x100", "Attribute mode"},
                             {"1001xxxx", "Display Mode"},
                             {"10100xxx", "Cursor Pattern"},
                             {"10110000", "Auto Write"},
                             {"10110001", "Auto Read"},
                             {"1011001x", "Auto Reset"},
                             {"11000000", "Write and Increment"},
                             {"11000001", "Read and Increment"},
                             {"11000010", "Write and Decrement"},
                             {"11000011", "Read and Decrement"},
                             {"110001x0", "Write and keep"},
                             {"110001x1", "Read and keep"},
                             {"11100000", "Peek"},
                             {"11101000", "Copy"},
                             {"11110xxx", "Bit Reset"},
                             {"11111xxx", "Bit Set"}});
}
