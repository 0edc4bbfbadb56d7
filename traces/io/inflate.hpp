// All that is asked of a compression library. inflate.cpp answers with zlib and libdeflate, and web/ in a
// browser.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace lcdsim {

/// The values are zlib's windowBits.
enum class DeflateWrapper : std::int8_t { none = -15, gzip = 15 + 16 };

class InflateStream {
 public:
  struct Step {
    std::size_t taken = 0;
    std::size_t made = 0;
    /// The next step begins another member.
    bool ends_member = false;
    /// What is wrong with the data, if anything.
    std::string damage;
  };

  virtual ~InflateStream() = default;
  /// Goes on until `packed` is used up, `buffer` is full or a member ends.
  virtual Step inflate(std::string_view packed, std::span<char> buffer) = 0;
};

std::unique_ptr<InflateStream> start_inflating(DeflateWrapper wrapper);
/// Whether `packed`, which has no wrapper, is undamaged and fills `buffer` exactly.
bool inflate_whole(std::string_view packed, std::span<char> buffer);
std::uint32_t update_crc32(std::uint32_t crc, std::string_view bytes);

}  // namespace lcdsim
