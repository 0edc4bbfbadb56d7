#pragma once

#include <variant>

#include "engine/report.hpp"

namespace lcdsim {

using TextRows = std::vector<std::u32string>;

/// What a module should show. A reference covers either the whole display or just the region.
class Reference {
 public:
  /// Text if the name ends in .txt, else dots. Throws InputError.
  static Reference load(const std::string& path);
  /// Throws InputError.
  static Reference from_text(std::string_view text);

  /// Throws InputError if the reference or the region does not fit the module.
  Comparison compare(const Module& module, const std::optional<Rect>& region) const;

 private:
  explicit Reference(std::variant<Dots, TextRows> content) : content_(std::move(content)) {}

  std::variant<Dots, TextRows> content_;
};

/// Whether some row contains the text, or one that looks the same. A control character, or a byte that is not
/// UTF-8, stands for that character code. A `row`, from 1, keeps it to that one.
bool shows_text(const Module& module, std::string_view text, int row = 0);

/// What the module shows, as the bytes of a reference with this name. Throws InputError.
std::string encode_reference(const Module& module, const std::string& path,
                             const std::optional<Rect>& region);

}  // namespace lcdsim
