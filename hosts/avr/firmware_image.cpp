#include "hosts/avr/firmware_image.hpp"

#include <cxxabi.h>
#include <gelf.h>

#include <algorithm>

#include "hosts/intel_hex.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

constexpr std::uint64_t ram_start = 0x800000;
constexpr std::uint64_t eeprom_start = 0x810000;
constexpr std::uint64_t fuses_start = 0x820000;
constexpr std::uint64_t lock_start = 0x830000;

std::string demangled(const char* name) {
  const std::unique_ptr<char, void (*)(void*)> plain(
      std::string_view(name).starts_with("_Z") ? abi::__cxa_demangle(name, nullptr, nullptr, nullptr)
                                               : nullptr,
      std::free);
  const std::string_view text = plain ? plain.get() : name;
  return printable(text.substr(0, text.find('(')));
}

/// Assembly code has plain labels. Those with no size and a leading underscore are only the linker's marks.
bool is_assembly_routine(const GElf_Sym& symbol, const char* name) {
  return GELF_ST_TYPE(symbol.st_info) == STT_NOTYPE && GELF_ST_BIND(symbol.st_info) == STB_GLOBAL &&
         symbol.st_shndx != SHN_ABS && symbol.st_shndx != SHN_UNDEF && (symbol.st_size > 0 || *name != '_');
}

void read_functions(Elf* elf, Elf_Data* table, std::size_t names, FirmwareImage& image) {
  GElf_Sym symbol;
  for (int index = 0; gelf_getsym(table, index, &symbol) != nullptr; ++index) {
    const char* name = elf_strptr(elf, names, symbol.st_name);
    if (name == nullptr || symbol.st_value >= image.flash.size()) continue;
    const auto address = static_cast<std::uint32_t>(symbol.st_value);
    const auto size = static_cast<std::uint32_t>(symbol.st_size);
    if (GELF_ST_TYPE(symbol.st_info) == STT_FUNC) {
      image.functions[address] = {demangled(name), size};
    } else if (const std::string_view text = name; text.starts_with("digital_pin_to_")) {
      image.pin_tables[std::string(text.substr(0, text.find('.')))] = address;
    } else if (is_assembly_routine(symbol, name)) {
      // With no size, it lasts until the next function.
      const auto rest = static_cast<std::uint32_t>(image.flash.size() - address);
      image.functions.insert({address, {demangled(name), size > 0 ? size : rest, true}});
    }
  }
}

void read_sections(Elf* elf, FirmwareImage& image) {
  std::size_t section_names = 0;
  elf_getshdrstrndx(elf, &section_names);
  for (Elf_Scn* section = elf_nextscn(elf, nullptr); section != nullptr;
       section = elf_nextscn(elf, section)) {
    GElf_Shdr header;
    Elf_Data* data = elf_getdata(section, nullptr);
    if (gelf_getshdr(section, &header) == nullptr || data == nullptr || data->d_buf == nullptr) continue;
    if (header.sh_type == SHT_SYMTAB) read_functions(elf, data, header.sh_link, image);
    const char* name = elf_strptr(elf, section_names, header.sh_name);
    if (name == nullptr || std::string_view(name) != ".note.gnu.avr.deviceinfo") continue;
    // The note ends with a string table that holds the device's name.
    std::string_view note(static_cast<const char*>(data->d_buf), data->d_size);
    note = note.substr(0, note.find_last_not_of('\0') + 1);
    image.mcu = printable(note.substr(note.rfind('\0') + 1));
  }
}

FirmwareImage read_elf(std::string bytes) {
  elf_version(EV_CURRENT);
  const std::unique_ptr<Elf, int (*)(Elf*)> elf(elf_memory(bytes.data(), bytes.size()), elf_end);
  GElf_Ehdr header;
  if (!elf || gelf_getehdr(elf.get(), &header) == nullptr)
    refuse("the ELF file is damaged: {}", elf_errmsg(-1));
  if (header.e_machine != EM_AVR)
    refuse("this ELF file is for machine type {}, not for the AVR; build it with avr-gcc", header.e_machine);
  if (header.e_type != ET_EXEC) refuse("this is an object file, not a linked program");

  FirmwareImage image;
  for (int index = 0; index < header.e_phnum; ++index) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf.get(), index, &segment) == nullptr || segment.p_offset > bytes.size() ||
        segment.p_filesz > bytes.size() - segment.p_offset) {
      refuse("the ELF file is cut off or damaged at segment {}", index);
    }
    if (segment.p_vaddr >= ram_start && segment.p_vaddr < eeprom_start)
      image.end_of_variables = std::max(
          image.end_of_variables, static_cast<std::uint32_t>(segment.p_vaddr + segment.p_memsz - ram_start));
    if (segment.p_type == PT_LOAD)
      image.place(segment.p_paddr, std::string_view(bytes).substr(segment.p_offset, segment.p_filesz));
  }
  read_sections(elf.get(), image);
  return image;
}

FirmwareImage read_hex(std::string_view text, const std::string& name) {
  FirmwareImage image;
  read_intel_hex(text, name,
                 [&](std::uint64_t address, std::string_view bytes) { image.place(address, bytes); });
  return image;
}

}  // namespace

void FirmwareImage::place(std::uint64_t address, std::string_view bytes) {
  if (address == lock_start && !bytes.empty()) lock_bits = bytes[0];
  // RAM has no contents to load, and the signature is the chip's own.
  if (bytes.empty() || (address >= ram_start && address < eeprom_start) || address >= lock_start) return;
  std::vector<std::uint8_t>& memory = address >= fuses_start    ? fuses
                                      : address >= eeprom_start ? eeprom
                                                                : flash;
  const std::size_t offset = address < ram_start ? address : address & 0xFFFF;
  memory.resize(std::max(memory.size(), offset + bytes.size()), 0xFF);
  std::ranges::copy(bytes, memory.data() + offset);
}

FirmwareImage load_firmware(Input input) {
  const std::string bytes = input.read_all();
  const bool is_elf = bytes.starts_with("\177ELF");
  if (!is_elf && !trim(bytes).starts_with(':'))
    refuse("{}: neither an ELF nor an Intel HEX file", input.name());
  FirmwareImage image =
      is_elf ? at_place(input.name(), [&] { return read_elf(bytes); }) : read_hex(bytes, input.name());
  if (image.flash.empty()) refuse("{}: it holds no program", input.name());
  return image;
}

}  // namespace lcdsim
