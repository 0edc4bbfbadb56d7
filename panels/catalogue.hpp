// The modules that are compiled in, from the files in catalogue/. Each is read when it is first asked for.

#pragma once

#include "panels/module_spec.hpp"

namespace lcdsim {

using ModuleList = std::vector<std::reference_wrapper<const ModuleSpec>>;

/// The five whose own datasheets were followed, one for each family.
ModuleList reference_modules();
/// Those five, then the others by family and size.
ModuleList all_modules();
/// Its reference module first.
ModuleList modules_of(ChipFamily family);

/// By id, part number or alias, in any case. Throws InputError that names the likely ones.
const ModuleSpec& find_module(std::string_view name);

/// The commonest that can be reached through this chip.
const ModuleSpec& usual_module_behind(Expander expander);

const TimingTable& timing_table(std::string_view name);

/// One of the files, by its path less the extension: "reference/nhd-0440".
struct CatalogueFile {
  std::string_view path;
  std::string_view text;
};
std::span<const CatalogueFile> catalogue_files();

}  // namespace lcdsim
