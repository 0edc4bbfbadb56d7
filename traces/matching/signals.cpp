#include "traces/matching/signals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "sim/text.hpp"

namespace lcdsim {
namespace {

std::optional<int> parse_index(std::string_view text) {
  constexpr int largest = 1 << 24;
  int index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc{} || end != text.data() + text.size() || index > largest || index < -largest)
    return std::nullopt;
  return index;
}

}  // namespace

std::optional<IndexRange> take_range(std::string_view& name) {
  if (!name.ends_with(']') && !name.ends_with(')')) return std::nullopt;
  const auto open = name.rfind(name.back() == ']' ? '[' : '(');
  if (open == std::string_view::npos || open == 0) return std::nullopt;
  const auto parts = split(name.substr(open + 1, name.size() - open - 2), ':');
  if (parts.empty() || parts.size() > 2) return std::nullopt;
  const auto left = parse_index(parts.front());
  const auto right = parse_index(parts.back());
  if (!left || !right) return std::nullopt;
  name = trim(name.substr(0, open));
  return IndexRange{*left, *right};
}

void Signal::take_range_from_name() {
  std::string_view stem = name;
  const auto range = take_range(stem);
  const int span = range ? std::abs(range->left - range->right) + 1 : 0;
  if (width == 0) width = std::max(span, 1);
  indexed = width > 1 || span == width;
  left = span == width ? range->left : width - 1;
  right = span == width ? range->right : 0;
  if (span == width) name = std::string(stem);
}

std::string SignalList::path(const Signal& signal) const {
  const std::string& scope = scopes[signal.scope];
  return scope.empty() ? signal.name : fmt::format("{}.{}", scope, signal.name);
}

std::size_t SignalList::depth(const Signal& signal) const {
  // A CSV has no scopes, but its headings may hold dots.
  return std::ranges::count(path(signal), '.');
}

const Signal* SignalList::numbered(std::string_view name) const {
  const int number = has_numbers && name.starts_with('#') ? parse_index(name.substr(1)).value_or(0) : 0;
  return number >= 1 && number <= std::ssize(signals) ? &signals[number - 1] : nullptr;
}

std::string SignalList::bit_name(const Signal& signal, int position) const {
  // With one scope, its name says nothing.
  const bool one_scope = scopes.size() <= 2 && std::ranges::all_of(signals, [&](const Signal& other) {
                           return other.scope == signal.scope;
                         });
  const auto is_namesake = [&](const Signal& other) {
    return other.channel != signal.channel && other.scope == signal.scope && other.right == signal.right &&
           other.name == signal.name;
  };
  std::string name = one_scope ? signal.name : path(signal);
  if (name.empty() || name != printable(name) || name.find(',') != name.npos ||
      std::ranges::any_of(signals, is_namesake))
    name = fmt::format("#{}", &signal - signals.data() + 1);
  return signal.indexed || position > 0 ? fmt::format("{}[{}]", name, signal.index_at(position)) : name;
}

std::string SignalList::listing() const {
  constexpr std::size_t most = 60;
  if (signals.empty()) return "none";
  std::vector<std::string> names;
  for (const Signal& signal : signals) {
    if (names.size() == most) {
      names.push_back(fmt::format("{} more", signals.size() - most));
      break;
    }
    std::string name = bit_name(signal, 0);
    if (signal.width > 1) name.insert(name.rfind('[') + 1, fmt::format("{}:", signal.left));
    names.push_back(name);
  }
  return join_list(names, "and");
}

}  // namespace lcdsim
