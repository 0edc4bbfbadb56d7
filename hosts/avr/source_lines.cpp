#include "hosts/avr/source_lines.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "sim/text.hpp"

namespace lcdsim::avr {
namespace {

struct SourcePlace {
  const char* file;
  Dwarf_Word line;
};

/// Adds each function, and each inlined call, that covers the address, the outermost first.
void add_scopes(Dwarf_Die& parent, Dwarf_Addr address, int depth, std::vector<Dwarf_Die>& scopes) {
  constexpr int deepest = 100;
  Dwarf_Die die;
  if (depth > deepest || dwarf_child(&parent, &die) != 0) return;
  do {
    const int tag = dwarf_tag(&die);
    const bool is_code = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
    if (is_code && dwarf_haspc(&die, address) != 1) continue;
    if (is_code) scopes.push_back(die);
    add_scopes(die, address, depth + 1, scopes);
  } while (dwarf_siblingof(&die, &die) == 0);
}

Dwarf_Word number_of(Dwarf_Die& die, unsigned name) {
  Dwarf_Attribute attribute;
  Dwarf_Word number = 0;
  return dwarf_formudata(dwarf_attr(&die, name, &attribute), &number) == 0 ? number : 0;
}

/// The innermost first.
std::vector<SourcePlace> places_in(Dwarf_Die& unit, Dwarf_Addr address) {
  std::vector<Dwarf_Die> scopes;
  add_scopes(unit, address, 0, scopes);
  // A function that the linker dropped is left at address 0, where its lines mingle with those of real code.
  const auto was_dropped = [](Dwarf_Die& scope) { return dwarf_haspc(&scope, 0) == 1; };
  if (scopes.empty() || std::ranges::any_of(scopes, was_dropped)) return {};
  Dwarf_Line* line = dwarf_getsrc_die(&unit, address);
  Dwarf_Files* files = nullptr;
  int number = 0;
  if (line == nullptr || dwarf_lineno(line, &number) != 0 || dwarf_getsrcfiles(&unit, &files, nullptr) != 0)
    return {};
  std::vector<SourcePlace> places{{dwarf_linesrc(line, nullptr, nullptr), static_cast<Dwarf_Word>(number)}};
  for (; !scopes.empty(); scopes.pop_back()) {
    places.push_back({dwarf_filesrc(files, number_of(scopes.back(), DW_AT_call_file), nullptr, nullptr),
                      number_of(scopes.back(), DW_AT_call_line)});
  }
  return places;
}

}  // namespace

std::string SourceLines::name_of(const std::filesystem::path& file, const char* compiled_in) const {
  if (own_) {
    std::error_code ignored;
    const auto found = own_->find(std::filesystem::weakly_canonical(file, ignored));
    return found != own_->end() ? found->second : "";
  }
  const std::string path = "/" + file.lexically_normal().string();
  for (const char* folder :
       {"/avr/include/", "/gcc/avr/", "/libgcc/", "/cores/", "/libraries/", "/.pio/", "/.platformio/"}) {
    if (path.find(folder) != std::string::npos) return "";
  }
  const std::filesystem::path relative = file.lexically_relative(compiled_in != nullptr ? compiled_in : "");
  return relative.empty() || *relative.begin() == ".." ? file : relative;
}

// Only the first time that a finding is raised needs this, so nothing is read beforehand or kept.
std::string SourceLines::own_line_at(std::uint32_t address) const {
  std::string bytes = elf_;
  const std::unique_ptr<Elf, int (*)(Elf*)> elf(elf_memory(bytes.data(), bytes.size()), elf_end);
  const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(
      elf ? dwarf_begin_elf(elf.get(), DWARF_C_READ, nullptr) : nullptr, dwarf_end);
  Dwarf_Die unit;
  for (Dwarf_CU* next = nullptr;
       dwarf && dwarf_get_units(dwarf.get(), next, &next, nullptr, nullptr, &unit, nullptr) == 0;) {
    Dwarf_Attribute attribute;
    const char* compiled_in = dwarf_formstring(dwarf_attr(&unit, DW_AT_comp_dir, &attribute));
    for (const SourcePlace& place : places_in(unit, address)) {
      const std::string name =
          place.file != nullptr && place.line != 0 ? name_of(place.file, compiled_in) : "";
      if (!name.empty()) return fmt::format("{}:{}", printable(name), place.line);
    }
  }
  return {};
}

}  // namespace lcdsim::avr
