// A sigrok session: a ZIP archive of an INI file and raw samples.

#include <array>
#include <map>
#include <utility>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/formats/foreign.hpp"
#include "traces/formats/readers.hpp"
#include "traces/formats/recording.hpp"
#include "traces/formats/sample_scanner.hpp"
#include "traces/io/zip_archive.hpp"
#include "traces/limits.hpp"

namespace lcdsim {
namespace {

class SigrokReader final : public Recording {
 public:
  explicit SigrokReader(Input input)
      : Recording(std::move(input)), archive_(at_place(info_.name, [this] { return ZipArchive(input_); })) {
    info_.format = "sigrok session";
    info_.from_analyser = true;
    at_place(info_.name, [this] {
      if (!archive_.find("version")) refuse_foreign_archive(archive_);
      const std::string version = read_member("version");
      if (trim(version) != "1" && trim(version) != "2")
        refuse("session version {} is not 1 or 2", quote(trim(version)));
      const std::string metadata = read_member("metadata");
      at_place("metadata", [&] { read_metadata(metadata); });
      find_chunks();
    });
  }

  std::optional<double> progress() const override {
    return static_cast<double>(bytes_read_) / static_cast<double>(std::max<std::uint64_t>(total_bytes_, 1));
  }

 private:
  static constexpr std::size_t largest_unit = 8;

  std::string read_member(const char* name) {
    const auto entry = archive_.find(name);
    if (!entry) refuse("a ZIP archive, but no sigrok session: it has no member '{}'", name);
    return at_place(name, [&] {
      const auto member = archive_.open(*entry);
      std::string bytes;
      for (auto block = member->read(); !block.empty(); block = member->read()) {
        bytes += block;
        if (bytes.size() > limits::small_file_bytes)
          refuse("larger than the limit of {} MB", limits::small_file_bytes >> 20);
      }
      return bytes;
    });
  }

  void read_metadata(std::string_view metadata) {
    std::map<std::uint64_t, std::string> probes;
    bool in_first_device = false;
    for (const std::string_view line : split(metadata, '\n')) {
      if (line.starts_with('[')) in_first_device = line == "[device 1]";
      const auto equals = line.find('=');
      if (!in_first_device || equals == std::string_view::npos) continue;
      const std::string_view key = trim(line.substr(0, equals));
      const std::string_view value = trim(line.substr(equals + 1));
      at_place(printable(key), [&] {
        if (key == "capturefile") capture_name_ = value;
        if (key == "unitsize") unit_size_ = parse_unsigned(value, largest_unit);
        if (key == "samplerate" && !value.starts_with("0 ") && value != "0")
          info_.sample_period = sample_period_at(parse_hertz(value));
        if (key.starts_with("probe"))
          probes[parse_unsigned(key.substr(5), limits::signals)] = value.substr(0, limits::name_bytes);
      });
    }
    if (unit_size_ == 0 || capture_name_.empty())
      refuse("the session holds no logic data (no capturefile or unitsize)");
    for (const auto& [number, name] : probes) {
      if (number < 1 || number > 8 * unit_size_) continue;
      signals_.signals.push_back({.name = name, .channel = static_cast<std::size_t>(number - 1)});
      signals_.signals.back().take_range_from_name();
    }
  }

  void find_chunks() {
    const auto locate = [this](const std::string& name) {
      const auto entry = archive_.find(name);
      if (entry) {
        chunks_.push_back(*entry);
        total_bytes_ += entry->size;
      }
      return entry.has_value();
    };
    if (locate(capture_name_)) return;
    while (locate(fmt::format("{}-{}", capture_name_, chunks_.size() + 1))) {
    }
    if (chunks_.empty() || locate(fmt::format("{}-{}", capture_name_, chunks_.size() + 2))) {
      refuse("some of the samples, members {}, are missing", quote(capture_name_ + "-N"));
    }
  }

  void use(const Wiring& wiring) override {
    if (info_.sample_period == SamplePeriod{})
      refuse("{}: the session states no sample rate; give the period with --resolution", info_.name);
    scanner_.emplace(wiring, unit_size_);
  }

  /// The next bytes of any member; empty at the end.
  std::string_view read_block() {
    while (member_ || chunk_ < chunks_.size()) {
      const std::string_view block =
          at_place(fmt::format("{}: part {} of the samples", info_.name, chunk_ + (member_ ? 0 : 1)), [this] {
            if (!member_) member_ = archive_.open(chunks_[chunk_++]);
            return member_->read();
          });
      bytes_read_ += block.size();
      if (!block.empty()) return block;
      member_.reset();
    }
    return {};
  }

  /// Moves on to more whole samples. False when there are none.
  bool refill() {
    first_sample_ += std::exchange(next_, 0);
    samples_ = {};
    if (rest_.size() < unit_size_) {
      // A sample may lie across blocks.
      straddling_ = rest_;
      while (straddling_.size() < unit_size_) {
        rest_ = read_block();
        if (rest_.empty()) return false;
        const std::string_view part = rest_.substr(0, unit_size_ - straddling_.size());
        straddling_ += part;
        rest_.remove_prefix(part.size());
      }
      samples_ = straddling_;
    } else {
      samples_ = rest_.substr(0, rest_.size() / unit_size_ * unit_size_);
      rest_.remove_prefix(samples_.size());
    }
    return true;
  }

  Time time_of(std::uint64_t sample) const {
    const auto time = time_of_sample(static_cast<std::int64_t>(sample), info_.sample_period);
    if (!time) refuse("{}: sample {} is beyond the limit of 20 days", info_.name, sample);
    return *time;
  }

  bool fill() override {
    while (scanner_ && room() >= SampleScanner::least_room) {
      if (next_ * unit_size_ == samples_.size() && !refill()) {
        if (!straddling_.empty()) info_.truncation = fmt::format("{}: sample {}", info_.name, first_sample_);
        if (first_sample_ > 0) add(time_of(first_sample_), pins_);
        return false;
      }
      const std::size_t count =
          scanner_->scan(samples_, next_, std::span(found_).first(std::min(found_.size(), room())));
      if (count == 0) continue;
      const std::span<PinChange> changes = spare();
      for (std::size_t i = 0; i < count; ++i)
        changes[i] = {time_of(first_sample_ + found_[i].sample), found_[i].pins};
      pins_ = found_[count - 1].pins;
      commit(count);
    }
    return true;
  }

  ZipArchive archive_;
  std::unique_ptr<ZipArchive::Member> member_;
  std::string capture_name_;
  std::size_t unit_size_ = 0;
  std::vector<ZipArchive::Entry> chunks_;
  std::size_t chunk_ = 0;
  std::uint64_t total_bytes_ = 0;
  std::atomic<std::uint64_t> bytes_read_ = 0;

  std::optional<SampleScanner> scanner_;
  std::array<SampleScanner::Change, 512> found_{};
  /// Whole samples, and what follows them in the block.
  std::string_view samples_;
  std::string_view rest_;
  std::string straddling_;
  /// The number of the first of `samples_`, and how many of them have been scanned.
  std::uint64_t first_sample_ = 0;
  std::size_t next_ = 0;
  Pins pins_;
};

}  // namespace

std::unique_ptr<Source> open_sigrok(Input input) { return std::make_unique<SigrokReader>(std::move(input)); }

}  // namespace lcdsim
