// A sigrok session: a ZIP archive of an INI file and raw samples.

#include "traces/formats/sigrok.hpp"

#include <array>
#include <map>
#include <utility>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/units.hpp"
#include "traces/formats/foreign.hpp"
#include "traces/formats/recording.hpp"
#include "traces/formats/swar.hpp"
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
  static constexpr std::size_t read_size = 1 << 16;
  static constexpr std::size_t word_size = 8;

  std::string read_member(const char* name) {
    const auto entry = archive_.find(name);
    if (!entry) refuse("a ZIP archive, but no sigrok session: it has no member '{}'", name);
    return at_place(name, [&] {
      PeekableSource member(archive_.open(*entry));
      const std::string_view bytes = member.head(limits::small_file_bytes + 1);
      if (bytes.size() > limits::small_file_bytes)
        refuse("larger than the limit of {} MB", limits::small_file_bytes >> 20);
      return std::string(bytes);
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
        if (key == "unitsize") unit_size_ = parse_unsigned(value, word_size);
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
      signals_.signals.push_back({.name = name, .channel = number - 1});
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
    pins_ = wiring.initial;
    for (const Tap& tap : wiring.taps) {
      tapped_ |= tap.pin;
      feeds_.emplace_back(tap.pin, tap.signal->channel);
      mask_ |= std::uint64_t{1} << tap.signal->channel;
    }
    for (std::size_t byte = 0; byte + unit_size_ <= word_size; byte += unit_size_)
      repeat_ |= std::uint64_t{1} << (8 * byte);
  }

  /// False when there is no whole sample left.
  bool refill() {
    std::memmove(buffer_.data(), buffer_.data() + next_, end_ - next_);
    end_ -= std::exchange(next_, 0);
    while (end_ < unit_size_) {
      if (!member_ && chunk_ == chunks_.size()) return false;
      const std::size_t size =
          at_place(fmt::format("{}: part {} of the samples", info_.name, chunk_ + (member_ ? 0 : 1)), [this] {
            if (!member_) member_ = archive_.open(chunks_[chunk_++]);
            return member_->read({buffer_.data() + end_, read_size});
          });
      if (size == 0) member_.reset();
      end_ += size;
      bytes_read_ += size;
    }
    return true;
  }

  Time time_of(std::uint64_t sample) const {
    const auto time = time_of_sample(static_cast<std::int64_t>(sample), info_.sample_period);
    if (!time) refuse("{}: sample {} is beyond the limit of 20 days", info_.name, sample);
    return *time;
  }

  /// Passes the samples that repeat the last one, a word at a time.
  void skip_repeats() {
    const std::size_t start = next_;
    std::size_t next = next_;
    const std::uint64_t mask = mask_ * repeat_;
    const std::uint64_t same = last_ * repeat_;
    const std::size_t stride = word_size / unit_size_ * unit_size_;
    const auto differences = [&](std::size_t words) {
      return (swar::load(&buffer_[next + words * stride]) ^ same) & mask;
    };
    while (next + 4 * word_size < end_ &&
           (differences(0) | differences(1) | differences(2) | differences(3)) == 0)
      next += 4 * stride;
    while (next + word_size < end_ && differences(0) == 0) next += stride;
    while (next + unit_size_ <= end_ && (swar::load(&buffer_[next]) & mask_) == last_) next += unit_size_;
    next_ = next;
    sample_ += (next - start) / unit_size_;
  }

  bool fill() override {
    while (room() > 0) {
      if (end_ - next_ < unit_size_ && !refill()) {
        if (end_ > 0) info_.truncation = fmt::format("{}: sample {}", info_.name, sample_);
        if (sample_ > 0) add(time_of(sample_), pins_);
        return false;
      }
      if (sample_ > 0) skip_repeats();
      if (end_ - next_ < unit_size_) continue;
      last_ = swar::load(&buffer_[next_]) & mask_;
      std::uint32_t levels = 0;
      for (const auto& [pin, bit] : feeds_) levels |= (last_ >> bit & 1) << static_cast<int>(pin);
      pins_.take(tapped_, Pins::from_planes(levels, 0));
      add(time_of(sample_++), pins_);
      next_ += unit_size_;
    }
    return true;
  }

  ZipArchive archive_;
  std::unique_ptr<ByteSource> member_;
  std::string capture_name_;
  std::size_t unit_size_ = 0;
  std::vector<ZipArchive::Entry> chunks_;
  std::size_t chunk_ = 0;
  std::uint64_t total_bytes_ = 0;
  std::atomic<std::uint64_t> bytes_read_ = 0;

  std::array<char, read_size + 2 * word_size> buffer_{};
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  std::vector<std::pair<Pin, std::size_t>> feeds_;
  /// The wired bits of one sample, and the factor that copies a sample through a word.
  std::uint64_t mask_ = 0;
  std::uint64_t repeat_ = 0;
  std::uint64_t last_ = 0;
  std::uint64_t sample_ = 0;
  PinSet tapped_;
  Pins pins_;
};

}  // namespace

std::unique_ptr<Trace> open_sigrok(Input input) { return std::make_unique<SigrokReader>(std::move(input)); }

}  // namespace lcdsim
