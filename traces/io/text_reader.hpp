#pragma once

#include <memory>

#include "sim/error.hpp"
#include "traces/io/input.hpp"

namespace lcdsim {

constexpr bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }

/// Cuts an input into tokens or lines in constant memory, and knows which line it is on.
class TextReader {
 public:
  explicit TextReader(Input& input);

  /// The next run of characters other than spaces; empty at the end. Valid until the next call.
  std::string_view token();
  /// The next line without its LF, CRLF or CR; nothing at the end. Valid until the next call.
  std::optional<std::string_view> line();
  /// Whether the last token or line ran into the end of the input.
  bool was_cut() const { return cut_; }
  /// Whether another token is complete in the buffer, so that asking for it cannot block.
  bool has_token() const;

  /// For a caller that scans the buffer itself.
  std::string_view buffered() const { return {buffer_.get() + next_, end_ - next_}; }
  void consume(std::size_t count) { next_ += count; }

  /// "file:line" of the last token or line.
  std::string place() const;
  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
    refuse("{}: {}", place(), fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  struct LineEnds {
    std::uint64_t feeds = 0;
    std::uint64_t returns = 0;

    void count(std::string_view text);
  };

  /// Keeps the bytes from `mark_` on. False at the end of the input.
  bool refill();
  template <class IsEnd>
  std::string_view scan_until(IsEnd is_end);

  Input& input_;
  std::unique_ptr<char[]> buffer_;
  std::size_t mark_ = 0;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  LineEnds discarded_;
  bool cut_ = false;
  bool after_return_ = false;
};

}  // namespace lcdsim
