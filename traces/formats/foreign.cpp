#include "traces/formats/foreign.hpp"

#include <algorithm>
#include <array>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/matching/names.hpp"

namespace lcdsim {
namespace {

using namespace std::string_view_literals;

struct Format {
  std::string_view what;
  /// FILE stands for the file's name.
  std::string_view remedy;
};

constexpr std::string_view from_logic_2 = "In Logic 2, use File > Export Data and choose CSV";
constexpr Format fst{"an FST waveform", "Convert it: fst2vcd FILE > trace.vcd (fst2vcd comes with GTKWave)"};
constexpr Format logic_1{"a Saleae Logic 1 capture (.logicdata)",
                         "In Logic 1, use Options > Export Data and choose VCD or CSV"};
constexpr Format logic_2{"a Saleae Logic 2 capture (.sal)", from_logic_2};
constexpr Format raw_samples{
    "a binary file",
    "Export a VCD or a CSV from the program that wrote it. Bare samples, such as a .bin from Saleae Logic 1, "
    "convert with: sigrok-cli -I binary:numchannels=8:samplerate=RATE -i FILE -o trace.sr"};
constexpr Format decoder_table{"a protocol decoder's table without the raw levels",
                               "Export the channels themselves: File > Export Data in Saleae Logic, File > "
                               "Export in DSView, or save the "
                               "session (.sr) in PulseView or sigrok-cli"};

/// A format, and the first bytes or the archive member that give it away.
struct Mark {
  std::string_view text;
  Format format;
};

constexpr auto first_bytes = std::to_array<Mark>({
    {"\0\0\0\0\0\0\0\x01\x49"sv, fst},
    {"\xFE\0\0\0"sv, fst},
    {"GHDLwave", {"a GHDL waveform (.ghw)", "Run the simulation with --vcd=trace.vcd in place of --wave"}},
    {"<SALEAE>", {"a Saleae binary export (.bin)", from_logic_2}},
    {"\xFD\x37zXZ", {"compressed with xz", "Unpack it: xzcat FILE | lcdsim replay -"}},
    {"\x28\xB5\x2F\xFD", {"compressed with zstd", "Unpack it: zstdcat FILE | lcdsim replay -"}},
    {"BZh9", {"compressed with bzip2", "Unpack it: bzcat FILE | lcdsim replay -"}},
});

constexpr auto members = std::to_array<Mark>({
    {"header", {"a DSView session (.dsl)", "In DSView, use File > Export and choose VCD, CSV or srzip"}},
    {"meta.json", logic_2},
    {"digital-0.bin", logic_2},
    {"xl/workbook.xml", {"an Excel workbook", "Save the sheet as CSV"}},
});

[[noreturn]] void refuse_format(const Format& format, std::string_view name = {}) {
  std::string remedy(format.remedy);
  if (const auto at = remedy.find("FILE"); at != std::string::npos) remedy.replace(at, 4, shell_quote(name));
  refuse("it is {}, which lcdsim does not read. {}", format.what, remedy);
}

/// sigrok-cli prints "i2c-1: Start", perhaps after a range of samples.
bool is_sigrok_annotation(std::string_view line) {
  const auto colon = line.find("-1: ");
  if (colon == std::string_view::npos) return false;
  std::string_view decoder = line.substr(0, colon);
  decoder.remove_prefix(std::min(colon, decoder.find_first_not_of("0123456789- ")));
  return !decoder.empty() &&
         decoder.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string_view::npos;
}

bool is_decoder_table(std::string_view head) {
  const std::string_view line = trim(head).substr(0, trim(head).find_first_of("\r\n"));
  const std::string heading = compact_name(line);
  const bool saleae = heading.starts_with("nametypestarttime") || heading.starts_with("timespacketid") ||
                      heading.starts_with("timesanalyzername") ||
                      heading.starts_with("timesvalueparityerror");
  const bool dsview = heading.starts_with("idtimens") && line.find(':') != std::string_view::npos;
  return saleae || dsview || is_sigrok_annotation(line);
}

}  // namespace

void refuse_foreign_file(std::string_view name, std::string_view head) {
  for (const Mark& mark : first_bytes) {
    if (head.starts_with(mark.text)) refuse_format(mark.format, name);
  }
  const std::string_view start = head.substr(0, 256);
  const bool binary = std::ranges::any_of(start, [](char c) { return static_cast<unsigned char>(c) < '\t'; });
  if (binary && (start.find("Data save2") != std::string_view::npos || name.ends_with(".logicdata")))
    refuse_format(logic_1);
  if (binary) refuse_format(raw_samples, name);
  if (is_decoder_table(head)) refuse_format(decoder_table);
}

void refuse_foreign_archive(const ZipArchive& archive) {
  for (const Mark& mark : members) {
    if (archive.find(std::string(mark.text))) refuse_format(mark.format);
  }
}

}  // namespace lcdsim
