// The record layouts are those of PKWARE's APPNOTE, section 4.3.

#include "traces/io/zip_archive.hpp"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <utility>

#include "sim/error.hpp"
#include "traces/io/inflate.hpp"
#include "traces/io/input.hpp"
#include "traces/limits.hpp"

namespace lcdsim {
namespace {

/// libdeflate is ten times as fast as zlib on samples, but needs a whole member in memory.
/// sigrok's members have 4 MB.
constexpr std::uint64_t largest_inflated_at_once = 10 << 20;
constexpr std::size_t streamed_block = 1 << 16;
constexpr std::uint16_t stored = 0;
constexpr std::uint16_t deflated = 8;

[[noreturn]] void refuse_archive(std::string_view cause) {
  refuse("the ZIP archive is damaged or cut off: {}", cause);
}
[[noreturn]] void refuse_member() { refuse("the data or its checksum is wrong"); }

/// Takes a record's little-endian fields in turn.
class Fields {
 public:
  explicit Fields(std::string_view bytes) : rest_(bytes) {}

  std::size_t left() const { return rest_.size(); }
  std::string_view bytes(std::size_t size) {
    if (size > rest_.size()) refuse_archive("a record is too short");
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }
  template <class Integer>
  Integer number() {
    std::uint64_t value = 0;
    int shift = 0;
    for (const char byte : bytes(sizeof(Integer)))
      value |= std::uint64_t{static_cast<std::uint8_t>(byte)} << std::exchange(shift, shift + 8);
    return static_cast<Integer>(value);
  }
  Fields& skip(std::size_t size) {
    bytes(size);
    return *this;
  }
  Fields& expect(std::string_view signature) {
    if (bytes(signature.size()) != signature) refuse_archive("a record is not where it should be");
    return *this;
  }

 private:
  std::string_view rest_;
};

/// A size or offset that is all ones has its real value in the ZIP64 extra field.
void widen(ZipArchive::Entry& entry, Fields extras) {
  constexpr std::uint16_t zip64 = 1;
  while (extras.left() >= 4) {
    const auto kind = extras.number<std::uint16_t>();
    Fields extra(extras.bytes(extras.number<std::uint16_t>()));
    for (std::uint64_t* value : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (kind == zip64 && *value == UINT32_MAX) *value = extra.number<std::uint64_t>();
    }
  }
}

std::pair<std::string, ZipArchive::Entry> take_entry(Fields& directory) {
  ZipArchive::Entry entry{};
  entry.encrypted = (directory.expect("PK\1\2").skip(4).number<std::uint16_t>() & 1) != 0;
  entry.method = directory.number<std::uint16_t>();
  entry.checksum = directory.skip(4).number<std::uint32_t>();
  entry.packed_size = directory.number<std::uint32_t>();
  entry.size = directory.number<std::uint32_t>();
  const auto name_size = directory.number<std::uint16_t>();
  const auto extras_size = directory.number<std::uint16_t>();
  const auto comment_size = directory.number<std::uint16_t>();
  entry.offset = directory.skip(8).number<std::uint32_t>();
  const std::string_view name = directory.bytes(name_size);
  widen(entry, Fields(directory.bytes(extras_size)));
  directory.skip(comment_size);
  return {std::string(name), entry};
}

FileHandle seekable(Input& input) {
  if (input.plain_path()) return FileHandle(std::fopen(input.plain_path()->c_str(), "rbe"));
  FileHandle file = temporary_file();
  std::array<char, 1 << 16> buffer{};
  bool written = true;
  for (std::size_t size = 0; written && (size = input.read(buffer)) > 0;)
    written = std::fwrite(buffer.data(), 1, size, file.get()) == size;
  if (!written || std::fflush(file.get()) != 0) refuse("no room for a temporary copy");
  return file;
}

class FileRange final : public ByteSource {
 public:
  FileRange(std::FILE* file, std::uint64_t offset, std::uint64_t size)
      : descriptor_(fileno(file)), offset_(offset), left_(size) {}

  std::size_t read(std::span<char> buffer) override {
    if (left_ == 0) return 0;
    const ssize_t size = pread(descriptor_, buffer.data(), std::min<std::uint64_t>(buffer.size(), left_),
                               static_cast<off_t>(offset_));
    if (size <= 0) refuse_archive("a part of it cannot be read");
    offset_ += size;
    left_ -= size;
    return static_cast<std::size_t>(size);
  }

 private:
  int descriptor_;
  std::uint64_t offset_;
  std::uint64_t left_;
};

class StreamedMember final : public ZipArchive::Member {
 public:
  StreamedMember(std::unique_ptr<ByteSource> source, const ZipArchive::Entry& entry, std::span<char> buffer)
      : source_(std::move(source)), entry_(entry), buffer_(buffer) {}

  std::string_view read() override {
    const std::size_t size = source_->read(buffer_);
    checksum_ = update_crc32(checksum_, {buffer_.data(), size});
    size_ += size;
    if (size_ > entry_.size || (size == 0 && (size_ != entry_.size || checksum_ != entry_.checksum)))
      refuse_member();
    return {buffer_.data(), size};
  }

 private:
  std::unique_ptr<ByteSource> source_;
  ZipArchive::Entry entry_;
  std::span<char> buffer_;
  std::uint64_t size_ = 0;
  std::uint32_t checksum_ = 0;
};

class InflatedMember final : public ZipArchive::Member {
 public:
  InflatedMember(std::string_view packed, const ZipArchive::Entry& entry, std::span<char> buffer)
      : rest_(buffer.data(), buffer.size()) {
    if (!inflate_whole(packed, buffer) || update_crc32(0, rest_) != entry.checksum) refuse_member();
  }

  std::string_view read() override { return std::exchange(rest_, {}); }

 private:
  std::string_view rest_;
};

}  // namespace

ZipArchive::ZipArchive(Input& input) : file_(seekable(input)), buffer_(nullptr, std::free) {
  struct stat status {};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0) refuse("cannot open it again");
  file_size_ = status.st_size;
  const std::string directory = read_directory();
  for (Fields fields(directory); fields.left() > 0;) entries_.insert(take_entry(fields));
}

std::string ZipArchive::read_at(std::uint64_t offset, std::uint64_t size) const {
  if (offset > file_size_ || size > file_size_ - offset) refuse_archive("a part lies beyond its end");
  std::string bytes(size, '\0');
  FileRange range(file_.get(), offset, size);
  for (std::size_t have = 0; have < size;) have += range.read(std::span(bytes).subspan(have));
  return bytes;
}

std::string ZipArchive::read_directory() const {
  constexpr std::size_t end_size = 22;
  constexpr std::size_t locator_size = 20;
  constexpr std::size_t end64_size = 56;
  const std::size_t tail_size = std::min<std::uint64_t>(file_size_, locator_size + end_size + UINT16_MAX);
  const std::string tail = read_at(file_size_ - tail_size, tail_size);
  const auto at = tail_size < end_size ? std::string::npos : tail.rfind("PK\5\6", tail_size - end_size);
  if (at == std::string::npos) refuse_archive("it has no directory");
  Fields end(std::string_view(tail).substr(at));
  std::uint64_t size = end.skip(12).number<std::uint32_t>();
  std::uint64_t offset = end.number<std::uint32_t>();
  if (const auto locator = std::string_view(tail).substr(at - std::min(at, locator_size));
      at >= locator_size && locator.starts_with("PK\6\7")) {
    const std::string record = read_at(Fields(locator).skip(8).number<std::uint64_t>(), end64_size);
    Fields end64(record);
    size = end64.expect("PK\6\6").skip(36).number<std::uint64_t>();
    offset = end64.number<std::uint64_t>();
  }
  if (size > limits::small_file_bytes)
    refuse("the ZIP directory is larger than the limit of {} MB", limits::small_file_bytes >> 20);
  return read_at(offset, size);
}

std::optional<ZipArchive::Entry> ZipArchive::find(const std::string& name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? std::nullopt : std::optional(found->second);
}

std::span<char> ZipArchive::buffer(std::size_t size) {
  // Taking 4 MB one small page at a time costs as much as inflating 20 MB.
  constexpr std::size_t huge_page = 2 << 20;
  if (size > capacity_ || !buffer_) {
    const std::size_t unit = size >= huge_page / 2 ? huge_page : streamed_block;
    capacity_ = std::max(unit, (size + unit - 1) / unit * unit);
    buffer_.reset(static_cast<char*>(std::aligned_alloc(unit, capacity_)));
    if (!buffer_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (unit == huge_page) madvise(buffer_.get(), capacity_, MADV_HUGEPAGE);
#endif
  }
  return {buffer_.get(), size};
}

std::unique_ptr<ZipArchive::Member> ZipArchive::open(const Entry& entry) {
  constexpr std::size_t header_size = 30;
  if (entry.encrypted) refuse("it is encrypted");
  if (entry.method != stored && entry.method != deflated)
    refuse("it is packed by ZIP method {}, neither stored nor deflated; save the session again",
           entry.method);
  const std::string header = read_at(entry.offset, header_size);
  Fields fields(header);
  const auto name_size = fields.expect("PK\3\4").skip(22).number<std::uint16_t>();
  const std::uint64_t start = entry.offset + header_size + name_size + fields.number<std::uint16_t>();
  if (entry.method == deflated && std::max(entry.size, entry.packed_size) <= largest_inflated_at_once)
    return std::make_unique<InflatedMember>(read_at(start, entry.packed_size), entry, buffer(entry.size));
  std::unique_ptr<ByteSource> source = std::make_unique<FileRange>(file_.get(), start, entry.packed_size);
  if (entry.method == deflated) source = inflate_raw(std::move(source));
  return std::make_unique<StreamedMember>(std::move(source), entry, buffer(streamed_block));
}

}  // namespace lcdsim
