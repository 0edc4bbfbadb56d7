#include "traces/io/zip_archive.hpp"

#include <libdeflate.h>

#include <array>

#include "sim/error.hpp"
#include "traces/io/libzip.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {
namespace {

/// libdeflate is ten times as fast as zlib on samples, but needs a whole member in memory.
/// sigrok's members have 4 MB.
constexpr std::uint64_t largest_inflated_at_once = 10 << 20;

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

class StreamedMember final : public ByteSource {
 public:
  StreamedMember(zip_t* archive, std::uint64_t index, zip_flags_t flags)
      : file_(libzip().fopen_index(archive, index, flags), libzip().fclose) {
    if (!file_) refuse("{}", libzip().strerror(archive));
  }

  std::size_t read(std::span<char> buffer) override {
    const zip_int64_t size = libzip().fread(file_.get(), buffer.data(), buffer.size());
    if (size < 0) refuse("{}", libzip().file_strerror(file_.get()));
    return static_cast<std::size_t>(size);
  }

 private:
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
};

class InflatedMember final : public ByteSource {
 public:
  explicit InflatedMember(std::string_view bytes) : rest_(bytes) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t size = rest_.copy(buffer.data(), buffer.size());
    rest_.remove_prefix(size);
    return size;
  }

 private:
  std::string_view rest_;
};

}  // namespace

ZipArchive::ZipArchive(Input& input) : archive_(nullptr, libzip().discard) {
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

std::unique_ptr<ByteSource> ZipArchive::open(const Entry& entry) {
  zip_stat_t status{};
  libzip().stat_index(archive_.get(), entry.index, 0, &status);
  if (status.comp_method != ZIP_CM_DEFLATE ||
      std::max(status.size, status.comp_size) > largest_inflated_at_once) {
    return std::make_unique<StreamedMember>(archive_.get(), entry.index, 0);
  }
  compressed_.resize(status.comp_size);
  inflated_.resize(status.size);
  const std::size_t size = StreamedMember(archive_.get(), entry.index, ZIP_FL_COMPRESSED).read(compressed_);
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  if (libdeflate_deflate_decompress(inflater.get(), compressed_.data(), size, inflated_.data(),
                                    inflated_.size(), nullptr) != LIBDEFLATE_SUCCESS ||
      libdeflate_crc32(0, inflated_.data(), inflated_.size()) != status.crc) {
    refuse("the data or its checksum is wrong");
  }
  return std::make_unique<InflatedMember>(inflated_);
}

}  // namespace lcdsim
