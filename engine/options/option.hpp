#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/error.hpp"
#include "sim/time.hpp"

namespace lcdsim {

/// What was typed after an option.
using OptionText = const std::string&;

enum class OptionKind {
  flag,
  value,
  /// Repeatable, and several may be joined with commas.
  list,
  /// Relative to the settings file that gives it; {} stands for the input's name.
  path,
  /// The same, and a settings file may give a list of them.
  paths,
  /// A path to write to.
  output,
  /// A name, or a path if it ends in .json.
  name_or_file,
};

/// An option, on the command line or in a settings file.
struct OptionSpec {
  std::string_view name;
  std::string_view value_name;
  OptionKind kind;
  std::string_view help;

  bool is_path() const {
    return kind == OptionKind::path || kind == OptionKind::paths || kind == OptionKind::output;
  }
  bool writes() const { return kind == OptionKind::output || name == "update" || name == "init"; }
  /// One use of a list may hold several values.
  std::vector<std::string> values_in(const std::string& text) const;
};

/// The settings file that gave an option. The path is empty for the command line.
struct SettingsOrigin {
  std::string path;
  /// False if the user did not name it.
  bool may_write = true;
};

/// One use of an option.
struct OptionEntry {
  OptionSpec spec;
  std::string value;
  /// Names the entry in an error.
  std::string place;
  SettingsOrigin origin;
};

/// Options from one place: a settings file, one of its traces, or the command line.
using OptionLayer = std::vector<OptionEntry>;

template <class Options>
struct Option {
  OptionSpec spec;
  /// Throws InputError.
  std::function<void(Options&, const std::string& value)> apply;
};

/// The options of one command, or a group that several share.
template <class Options>
struct OptionTable {
  OptionTable(std::initializer_list<Option<Options>> own = {}) : rows(own) {}

  /// Appends a group that belongs to `Options` or to one of its bases.
  template <class Base>
  OptionTable& add(const OptionTable<Base>& group) {
    for (const Option<Base>& row : group.rows) rows.push_back({row.spec, row.apply});
    return *this;
  }

  std::vector<OptionSpec> specs() const {
    std::vector<OptionSpec> all;
    all.reserve(rows.size());
    for (const Option<Options>& row : rows) all.push_back(row.spec);
    return all;
  }

  void apply(const OptionLayer& layer, Options& options) const;

  std::vector<Option<Options>> rows;
};

/// The items that commas join: "RS=D0,E=D1". A comma within an assigned value stays there, as in "vdd=3,3V"
/// or among a keypad's keys, and one at the end is passed over.
std::vector<std::string> split_list(std::string_view text, bool of_assignments = true);
/// `path` with the input's file name, less its extensions, in place of each {}. Throws InputError.
std::string path_for(const std::string& input, std::string path);

/// What "NAME=VALUE" assigns to, however it is spelled.
std::string assigned_name(std::string_view assignment);

/// Throws InputError if one of the layer's values would be lost to another.
void check_repeats(const OptionLayer& layer);

template <class Options>
void OptionTable<Options>::apply(const OptionLayer& layer, Options& options) const {
  check_repeats(layer);
  options.override_with(layer);
  for (const OptionEntry& entry : layer) {
    for (const Option<Options>& row : rows) {
      if (row.spec.name != entry.spec.name) continue;
      at_place(entry.place, [&] {
        const std::string value = row.spec.is_path() ? path_for(options.input, entry.value) : entry.value;
        if (row.spec.is_path()) options.path_origins[value] = entry.origin;
        row.apply(options, value);
      });
    }
  }
}

/// Removes each earlier assignment to a name that the layer assigns with one of these options.
void override_assignments(std::vector<std::string>& earlier, const OptionLayer& layer,
                          std::initializer_list<std::string_view> options);

// These throw InputError.
Duration parse_length(const std::string& text);
int parse_within(const std::string& text, int least, int most);

}  // namespace lcdsim
