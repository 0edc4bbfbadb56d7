#include "traces/io/zip_archive.hpp"

#include <libdeflate.h>
#include <sys/mman.h>

#include <array>
#include <cstdlib>
#include <utility>

#include "sim/error.hpp"
#include "traces/io/libzip.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

/// libdeflate is ten times as fast as zlib on samples, but needs a whole member in memory.
/// sigrok's members have 4 MB.
constexpr std::uint64_t largest_inflated_at_once = 10 << 20;
constexpr std::size_t streamed_block = 1 << 16;

const Libzip& libzip() { return Libzip::get(); }

FileHandle seekable(Input& input) {
  if (input.plain_path()) return FileHandle(std::fopen(input.plain_path()->c_str(), "rbe"));
  FileHandle file = temporary_file();
  std::array<char, 1 << 16> buffer{};
  while (const std::size_t size = input.read(buffer)) {
    if (std::fwrite(buffer.data(), 1, size, file.get()) != size) refuse("no room for a temporary copy");
  }
  std::rewind(file.get());
  return file;
}

class MemberFile {
 public:
  MemberFile(zip_t* archive, std::uint64_t index, zip_flags_t flags)
      : file_(libzip().fopen_index(archive, index, flags), libzip().fclose) {
    if (!file_) refuse("{}", libzip().strerror(archive));
  }

  std::string_view read(std::span<char> buffer) {
    const zip_int64_t size = libzip().fread(file_.get(), buffer.data(), buffer.size());
    if (size < 0) refuse("{}", libzip().file_strerror(file_.get()));
    return {buffer.data(), static_cast<std::size_t>(size)};
  }

 private:
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
};

class StreamedMember final : public ZipArchive::Member {
 public:
  StreamedMember(zip_t* archive, std::uint64_t index, std::span<char> buffer)
      : file_(archive, index, 0), buffer_(buffer) {}

  std::string_view read() override { return file_.read(buffer_); }

 private:
  MemberFile file_;
  std::span<char> buffer_;
};

class InflatedMember final : public ZipArchive::Member {
 public:
  explicit InflatedMember(std::string_view bytes) : rest_(bytes) {}

  std::string_view read() override { return std::exchange(rest_, {}); }

 private:
  std::string_view rest_;
};

}  // namespace

ZipArchive::ZipArchive(Input& input) : archive_(nullptr, libzip().discard), inflated_(nullptr, std::free) {
  FileHandle file = seekable(input);
  zip_error_t error;
  libzip().error_init(&error);
  zip_source_t* source = file ? libzip().source_filep_create(file.get(), 0, -1, &error) : nullptr;
  if (source != nullptr) {
    std::ignore = file.release();
    archive_.reset(libzip().open_from_source(source, ZIP_RDONLY, &error));
  }
  if (!archive_) libzip().source_free(source);
  const std::string cause = libzip().error_strerror(&error);
  libzip().error_fini(&error);
  if (!archive_) refuse("the ZIP archive is damaged or cut off: {}", cause);
}

std::optional<ZipArchive::Entry> ZipArchive::find(const std::string& name) const {
  zip_stat_t status{};
  if (libzip().stat(archive_.get(), name.c_str(), 0, &status) != 0) return std::nullopt;
  return Entry{status.index, status.size};
}

void ZipArchive::reserve(std::size_t size) {
  // Taking 4 MB one small page at a time costs as much as inflating 20 MB.
  constexpr std::size_t huge_page = 2 << 20;
  if (size <= inflated_capacity_) return;
  const std::size_t unit = size >= huge_page / 2 ? huge_page : streamed_block;
  const std::size_t capacity = (size + unit - 1) / unit * unit;
  inflated_capacity_ = 0;
  inflated_.reset(static_cast<char*>(std::aligned_alloc(unit, capacity)));
  if (!inflated_) throw std::bad_alloc();
  inflated_capacity_ = capacity;
#ifdef MADV_HUGEPAGE
  if (unit == huge_page) madvise(inflated_.get(), capacity, MADV_HUGEPAGE);
#endif
}

std::unique_ptr<ZipArchive::Member> ZipArchive::open(const Entry& entry) {
  zip_stat_t status{};
  reserve(streamed_block);
  libzip().stat_index(archive_.get(), entry.index, 0, &status);
  if (status.comp_method != ZIP_CM_DEFLATE ||
      std::max(status.size, status.comp_size) > largest_inflated_at_once) {
    return std::make_unique<StreamedMember>(archive_.get(), entry.index,
                                            std::span(inflated_.get(), streamed_block));
  }
  compressed_.resize(status.comp_size);
  reserve(status.size);
  const std::size_t size =
      MemberFile(archive_.get(), entry.index, ZIP_FL_COMPRESSED).read(compressed_).size();
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  if (libdeflate_deflate_decompress(inflater.get(), compressed_.data(), size, inflated_.get(), status.size,
                                    nullptr) != LIBDEFLATE_SUCCESS ||
      libdeflate_crc32(0, inflated_.get(), status.size) != status.crc) {
    refuse("the data or its checksum is wrong");
  }
  return std::make_unique<InflatedMember>(std::string_view(inflated_.get(), status.size));
}

}  // namespace lcdsim
