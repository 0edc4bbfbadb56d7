#include "panels/catalogue.hpp"

#include <mutex>
#include <numeric>
#include <utility>

#include "sim/error.hpp"
#include "sim/text.hpp"
#include "sim/typed_text.hpp"

namespace lcdsim {
namespace {

/// What one file says.
struct Entry {
  std::once_flag once;
  std::shared_ptr<const ModuleSpec> module;
  TimingTable timing;
};

bool is_timing(const CatalogueFile& file) { return file.path.starts_with("timing/"); }
bool is_reference(const CatalogueFile& file) { return file.path.starts_with("reference/"); }
std::string_view name_of(const CatalogueFile& file) { return file.path.substr(file.path.rfind('/') + 1); }

const Entry& entry_for(const CatalogueFile& file) {
  // Never destroyed, since a sketch's report is written while the process exits.
  static auto& entries = *new std::vector<Entry>(catalogue_files().size());
  Entry& entry = entries[&file - catalogue_files().data()];
  std::call_once(entry.once, [&] {
    at_place(file.path, [&] {
      if (is_timing(file)) {
        entry.timing = parse_timing_table(file.text);
      } else {
        entry.module = make_module_spec(file.text, false);
      }
    });
  });
  return entry;
}

ModuleList sorted_modules(bool reference) {
  ModuleList list;
  for (const CatalogueFile& file : catalogue_files()) {
    if (!is_timing(file) && is_reference(file) == reference) list.emplace_back(*entry_for(file).module);
  }
  std::ranges::stable_sort(list, {}, [](const ModuleSpec& spec) {
    return std::tuple(spec.family(), spec.glass.width, spec.glass.height);
  });
  return list;
}

/// Shops print part numbers with and without their dashes and the RoHS mark.
std::string plain(std::string_view text) {
  std::string result = lower_case(plain_signs(text));
  std::erase_if(result, [](char c) { return c == '#' || c == '-' || c == '_' || c == ' '; });
  return result;
}

std::vector<std::string> names_of(const ModuleSpec& spec) {
  std::vector<std::string> names{plain(spec.id)};
  if (!spec.description->part_number.empty()) names.push_back(plain(spec.description->part_number));
  for (const std::string& alias : spec.description->aliases) names.push_back(plain(alias));
  return names;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j)
      diagonal =
          std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

/// Small for a slip of the hand, or for a name with something added or left off.
std::size_t distance(std::string_view wanted, std::string_view name) {
  const bool within = std::min(wanted.size(), name.size()) >= 4 &&
                      (name.find(wanted) != name.npos || wanted.find(name) != wanted.npos);
  return std::min<std::size_t>(edit_distance(wanted, name), within ? 1 : 99);
}

std::string list_ids(const ModuleList& modules, std::string_view last) {
  std::vector<std::string> ids;
  for (const ModuleSpec& spec : modules) ids.push_back(spec.id);
  return join_list(ids, last);
}

[[noreturn]] void refuse_unknown(std::string_view name) {
  const std::string wanted = plain(name.substr(0, 64));
  const auto nearness = [&](const ModuleSpec& spec) {
    std::size_t least = 99;
    for (const std::string& own : names_of(spec)) least = std::min(least, distance(wanted, own));
    return least;
  };
  ModuleList near = all_modules();
  const std::size_t nearest = nearness(*std::ranges::min_element(near, {}, nearness));
  const std::size_t allowed = std::min<std::size_t>(2, wanted.size() / 3);
  const auto chip_distance = [&](const ChipKind& kind) { return edit_distance(wanted, kind.id); };
  const ChipKind& chip = *std::ranges::min_element(all_chip_kinds(), {}, chip_distance);
  if (chip_distance(chip) <= allowed) {
    refuse("{} names a controller, not a module; the modules of the {} family are {}", quote(name),
           to_string(chip.family), list_ids(modules_of(chip.family), "and"));
  }
  if (nearest > allowed)
    refuse("there is no module {}; the modules are {}", quote(name), list_ids(near, "and"));
  std::erase_if(near, [&](const ModuleSpec& spec) { return nearness(spec) > nearest; });
  refuse("there is no module {}; did you mean {}? 'lcdsim modules' lists them all", quote(name),
         list_ids(near, "or"));
}

}  // namespace

ModuleList reference_modules() { return sorted_modules(true); }

ModuleList all_modules() {
  ModuleList list = reference_modules();
  for (const ModuleSpec& spec : sorted_modules(false)) list.emplace_back(spec);
  return list;
}

ModuleList modules_of(ChipFamily family) {
  ModuleList list = all_modules();
  std::erase_if(list, [&](const ModuleSpec& spec) { return spec.family() != family; });
  return list;
}

const ModuleSpec& find_module(std::string_view name) {
  const std::string wanted = plain(trim(name));
  for (const CatalogueFile& file : catalogue_files()) {
    if (!is_timing(file) && plain(name_of(file)) == wanted) return *entry_for(file).module;
  }
  for (const ModuleSpec& spec : all_modules()) {
    if (std::ranges::count(names_of(spec), wanted) > 0) return spec;
  }
  refuse_unknown(name);
}

const ModuleSpec& usual_module_behind(Expander expander) {
  for (const ModuleSpec& spec : kind_of(expander).is_on_chip ? all_modules() : ModuleList{}) {
    if (spec.chip->port == expander) return spec;
  }
  return find_module("hd44780-16x2");
}

const TimingTable& timing_table(std::string_view name) {
  const auto files = catalogue_files();
  return entry_for(
             *std::ranges::find_if(
                 files, [&](const CatalogueFile& file) { return is_timing(file) && name_of(file) == name; }))
      .timing;
}

}  // namespace lcdsim
