#include "traces/io/inflate.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <climits>

#include "sim/uncopyable.hpp"

namespace lcdsim {
namespace {

class ZlibStream final : public InflateStream, private Uncopyable {
 public:
  explicit ZlibStream(DeflateWrapper wrapper) {
    if (inflateInit2(&stream_, static_cast<int>(wrapper)) != Z_OK) throw std::bad_alloc();
  }
  ~ZlibStream() override { inflateEnd(&stream_); }

  Step inflate(std::string_view packed, std::span<char> buffer) override {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(packed.size(), UINT_MAX));
    const auto room = static_cast<uInt>(std::min<std::size_t>(buffer.size(), UINT_MAX));
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = room;
    const int status = ::inflate(&stream_, Z_NO_FLUSH);
    Step step{offered - stream_.avail_in, room - stream_.avail_out, status == Z_STREAM_END};
    if (step.ends_member) {
      inflateReset(&stream_);
    } else if (status != Z_OK && status != Z_BUF_ERROR) {
      step.damage = stream_.msg != nullptr ? stream_.msg : zError(status);
    }
    return step;
  }

 private:
  z_stream stream_{};
};

}  // namespace

std::unique_ptr<InflateStream> start_inflating(DeflateWrapper wrapper) {
  return std::make_unique<ZlibStream>(wrapper);
}

bool inflate_whole(std::string_view packed, std::span<char> buffer) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  return libdeflate_deflate_decompress(inflater.get(), packed.data(), packed.size(), buffer.data(),
                                       buffer.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

std::uint32_t update_crc32(std::uint32_t crc, std::string_view bytes) {
  return libdeflate_crc32(crc, bytes.data(), bytes.size());
}

}  // namespace lcdsim
