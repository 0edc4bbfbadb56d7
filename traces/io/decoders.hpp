#pragma once

#include "traces/io/input.hpp"

namespace lcdsim {

std::unique_ptr<ByteSource> gunzip(std::unique_ptr<ByteSource> source);
std::unique_ptr<ByteSource> utf16_to_utf8(std::unique_ptr<ByteSource> source, bool big_endian);

}  // namespace lcdsim
