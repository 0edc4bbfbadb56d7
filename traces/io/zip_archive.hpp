// Reads stored and deflated members, ZIP64 included. libzip would do this too, but loading it and the OpenSSL
// behind it takes as long as a whole short replay.

#pragma once

#include <memory>
#include <unordered_map>

#include "traces/io/input.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim {

/// Everything here throws InputError.
class ZipArchive {
 public:
  struct Entry {
    /// Of its local header.
    std::uint64_t offset;
    std::uint64_t size;
    std::uint64_t packed_size;
    std::uint32_t checksum;
    std::uint16_t method;
    bool encrypted;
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
  std::string read_at(std::uint64_t offset, std::uint64_t size) const;
  std::string read_directory() const;
  std::span<char> buffer(std::size_t size);

  FileHandle file_;
  std::uint64_t file_size_ = 0;
  std::unordered_map<std::string, Entry> entries_;
  /// Kept from one member to the next, since fresh memory costs more than inflating into it.
  std::unique_ptr<char, void (*)(void*)> buffer_;
  std::size_t capacity_ = 0;
};

}  // namespace lcdsim
