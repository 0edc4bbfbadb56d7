#pragma once

#include <memory>

#include "traces/io/input.hpp"

struct zip;

namespace lcdsim {

/// Everything here throws InputError.
class ZipArchive {
 public:
  struct Entry {
    std::uint64_t index;
    std::uint64_t size;
  };

  /// A ZIP's directory is at its end, so a pipe goes through a temporary file.
  explicit ZipArchive(Input& input);

  std::optional<Entry> find(const std::string& name) const;
  /// The member's bytes, checked against its checksum. Must not outlive the archive.
  std::unique_ptr<ByteSource> open(const Entry& entry);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  /// Kept from one member to the next, since fresh memory costs more than inflating into it.
  std::string compressed_;
  std::string inflated_;
};

}  // namespace lcdsim
