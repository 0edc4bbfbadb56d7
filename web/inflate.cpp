// Inflating by pako, a port of zlib to JavaScript with the same fields and messages. The browser's own
// DecompressionStream cannot be waited for from here.

#include "traces/io/inflate.hpp"

#include <emscripten/val.h>

namespace lcdsim {
namespace {

emscripten::val pako() { return emscripten::val::module_property("pako"); }

/// Valid until the memory next grows.
emscripten::val view_of(std::span<const char> bytes) {
  return emscripten::val(
      emscripten::typed_memory_view(bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data())));
}

class PakoStream final : public InflateStream {
 public:
  explicit PakoStream(DeflateWrapper wrapper) {
    pako().call<void>("inflateInit2", stream_, static_cast<int>(wrapper));
  }

  Step inflate(std::string_view packed, std::span<char> buffer) override {
    enum Status { ok = 0, stream_end = 1, buffer_error = -5 };
    constexpr int no_flush = 0;
    stream_.set("input", view_of(packed));
    stream_.set("next_in", 0);
    stream_.set("avail_in", packed.size());
    stream_.set("output", view_of(buffer));
    stream_.set("next_out", 0);
    stream_.set("avail_out", buffer.size());
    const int status = pako().call<int>("inflate", stream_, no_flush);
    Step step{stream_["next_in"].as<std::size_t>(), stream_["next_out"].as<std::size_t>(),
              status == stream_end};
    if (step.ends_member) {
      pako().call<void>("inflateReset", stream_);
    } else if (status != ok && status != buffer_error) {
      step.damage = stream_["msg"].as<std::string>();
      if (step.damage.empty()) step.damage = "data error";
    }
    return step;
  }

 private:
  emscripten::val stream_ = emscripten::val::object();
};

}  // namespace

std::unique_ptr<InflateStream> start_inflating(DeflateWrapper wrapper) {
  return std::make_unique<PakoStream>(wrapper);
}

bool inflate_whole(std::string_view packed, std::span<char> buffer) {
  const InflateStream::Step step = PakoStream(DeflateWrapper::none).inflate(packed, buffer);
  return step.ends_member && step.made == buffer.size();
}

std::uint32_t update_crc32(std::uint32_t crc, std::string_view bytes) {
  return static_cast<std::uint32_t>(pako().call<std::int32_t>("crc32", crc, view_of(bytes), bytes.size(), 0));
}

}  // namespace lcdsim
