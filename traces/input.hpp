#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lcdsim {

/// The bytes of a file or a pipe, with gzip undone, UTF-16 turned into UTF-8 and a byte-order mark dropped.
class Input {
 public:
  virtual ~Input() = default;

  /// The path, or "standard input", ready to print.
  virtual const std::string& name() const = 0;
  /// The first `size` bytes, not consumed; fewer if the input ends or a pipe has delivered only so much.
  virtual std::string_view head(std::size_t size) = 0;
  /// Waits for at least one byte; 0 at the end. Throws InputError.
  virtual std::size_t read(std::span<char> buffer) = 0;
  /// From 0 to 1, where the size is known. Safe to call from another thread.
  virtual std::optional<double> progress() const = 0;
};

/// "-" is standard input. Throws InputError.
std::unique_ptr<Input> open_input(const std::string& path);
std::unique_ptr<Input> memory_input(std::string name, std::string bytes);

/// All of a small input. Throws InputError beyond `largest` bytes.
std::string read_all(Input& input, std::size_t largest);

}  // namespace lcdsim
