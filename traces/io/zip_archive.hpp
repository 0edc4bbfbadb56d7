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

  class Member {
   public:
    virtual ~Member() = default;
    /// The next bytes, valid until the next call or until another member is opened; empty at the end.
    virtual std::string_view read() = 0;
  };

  /// A ZIP's directory is at its end, so a pipe goes through a temporary file.
  explicit ZipArchive(Input& input);

  std::optional<Entry> find(const std::string& name) const;
  /// The member's bytes, checked against its checksum. Must not outlive the archive.
  std::unique_ptr<Member> open(const Entry& entry);

 private:
  void reserve(std::size_t size);

  std::unique_ptr<zip, void (*)(zip*)> archive_;
  /// Kept from one member to the next, since fresh memory costs more than inflating into it.
  std::string compressed_;
  std::unique_ptr<char, void (*)(void*)> inflated_;
  std::size_t inflated_capacity_ = 0;
};

}  // namespace lcdsim
