#pragma once

#include "traces/io/input.hpp"

namespace lcdsim {

std::unique_ptr<ByteSource> gunzip(std::unique_ptr<ByteSource> source);
/// Deflated data with no header or checksum, as in a ZIP member.
std::unique_ptr<ByteSource> inflate_raw(std::unique_ptr<ByteSource> source);
std::unique_ptr<ByteSource> utf16_to_utf8(std::unique_ptr<ByteSource> source, bool big_endian);

}  // namespace lcdsim
