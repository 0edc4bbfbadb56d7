#include <array>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/inflate.hpp"
#include "traces/io/input.hpp"

namespace lcdsim {
namespace {

class Inflater final : public ByteSource {
 public:
  Inflater(std::unique_ptr<ByteSource> source, DeflateWrapper wrapper)
      : source_(std::move(source)),
        gzip_(wrapper == DeflateWrapper::gzip),
        stream_(start_inflating(wrapper)) {}

  std::size_t read(std::span<char> buffer) override {
    std::size_t made = 0;
    while (made == 0) {
      if (unread_.empty() && !output_pending_ && !refill()) break;
      // Some writers pad the file with zeros after its last member.
      if (between_members_ && unread_.front() == 0) {
        unread_.remove_prefix(1);
        continue;
      }
      const InflateStream::Step step = stream_->inflate(unread_, buffer);
      unread_.remove_prefix(step.taken);
      taken_of_member_ += step.taken;
      if (!step.damage.empty())
        refuse("the {} data is damaged after {} bytes: {}", gzip_ ? "gzip" : "deflated", taken_of_member_,
               step.damage);
      made = step.made;
      between_members_ = step.ends_member;
      output_pending_ = !between_members_ && made == buffer.size();
      if (between_members_) taken_of_member_ = 0;
    }
    return made;
  }

 private:
  bool refill() {
    unread_ = {compressed_.data(), source_->read(compressed_)};
    if (unread_.empty() && !between_members_) {
      if (!gzip_) refuse("the deflated data is cut off after {} bytes", taken_of_member_);
      refuse("the gzip data is cut off after {} bytes; to replay what is there, pipe it through zcat",
             taken_of_member_);
    }
    return !unread_.empty();
  }

  std::unique_ptr<ByteSource> source_;
  bool gzip_;
  std::unique_ptr<InflateStream> stream_;
  std::array<char, 1 << 16> compressed_{};
  std::string_view unread_;
  std::uint64_t taken_of_member_ = 0;
  bool between_members_ = false;
  bool output_pending_ = false;
};

class Utf16 final : public ByteSource {
 public:
  Utf16(std::unique_ptr<ByteSource> source, bool big_endian)
      : source_(std::move(source)), big_endian_(big_endian) {}

  std::size_t read(std::span<char> buffer) override {
    while (taken_ == decoded_.size()) {
      if (!decode_more()) return 0;
    }
    const std::size_t count = decoded_.copy(buffer.data(), buffer.size(), taken_);
    taken_ += count;
    return count;
  }

 private:
  bool decode_more() {
    std::array<char, 1 << 14> raw{};
    const std::size_t size = source_->read(raw);
    decoded_.clear();
    taken_ = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const auto byte = static_cast<unsigned char>(raw[i]);
      if (first_byte_ < 0) {
        first_byte_ = byte;
      } else {
        take_unit(static_cast<char32_t>(big_endian_ ? first_byte_ << 8 | byte : byte << 8 | first_byte_));
        first_byte_ = -1;
      }
    }
    return size > 0;
  }

  void take_unit(char32_t unit) {
    const bool low_surrogate = unit >= 0xDC00 && unit <= 0xDFFF;
    if (high_surrogate_ != 0 && low_surrogate) {
      append_utf8(decoded_, 0x10000 + ((high_surrogate_ - 0xD800) << 10) + (unit - 0xDC00));
      high_surrogate_ = 0;
      return;
    }
    if (high_surrogate_ != 0 || low_surrogate) append_utf8(decoded_, U'\uFFFD');
    high_surrogate_ = unit >= 0xD800 && unit <= 0xDBFF ? unit : 0;
    if (high_surrogate_ == 0 && !low_surrogate) append_utf8(decoded_, unit);
  }

  std::unique_ptr<ByteSource> source_;
  bool big_endian_;
  int first_byte_ = -1;
  char32_t high_surrogate_ = 0;
  std::string decoded_;
  std::size_t taken_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> gunzip(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Inflater>(std::move(source), DeflateWrapper::gzip);
}

std::unique_ptr<ByteSource> inflate_raw(std::unique_ptr<ByteSource> source) {
  return std::make_unique<Inflater>(std::move(source), DeflateWrapper::none);
}

std::unique_ptr<ByteSource> utf16_to_utf8(std::unique_ptr<ByteSource> source, bool big_endian) {
  return std::make_unique<Utf16>(std::move(source), big_endian);
}

}  // namespace lcdsim
