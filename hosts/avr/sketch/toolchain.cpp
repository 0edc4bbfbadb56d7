#include "hosts/avr/sketch/toolchain.hpp"

#include <algorithm>

#include "sim/error.hpp"
#include "traces/io/output_file.hpp"

namespace lcdsim::avr {
namespace {

namespace fs = std::filesystem;

constexpr const char* system_hardware = "/usr/share/arduino/hardware";

fs::path system_platform() { return fs::path(system_hardware) / "arduino/avr/platform.txt"; }

/// Flags reach the compiler in a file, so that the Arduino tools cannot split or expand them.
std::string flags_file(const fs::path& file, const std::vector<std::string>& flags) {
  // Debian's compiler would write STABS, which does not tell where a function was inlined.
  std::string text = "-gdwarf-2\n";
  for (const std::string& flag : flags) {
    for (const char c : flag) text += {'\\', c};
    text += '\n';
  }
  write_file(file, text);
  return fmt::format("\"@{}\"", file.string());
}

std::vector<std::string> build_properties(const Compilation& job, std::string_view more_for_cpp) {
  const std::string compiler = flags_file(job.core_cache / "compiler-flags", job.flags.compiler);
  return {fmt::format("build.f_cpu={:.0f}L", job.clock.value), "compiler.c.extra_flags=" + compiler,
          "compiler.S.extra_flags=" + compiler,
          fmt::format("compiler.cpp.extra_flags={}{}", compiler, more_for_cpp),
          "compiler.c.elf.extra_flags=" + flags_file(job.core_cache / "linker-flags", job.flags.linker)};
}

ProcessResult compile_with_cli(const fs::path& cli, const Compilation& job) {
  std::vector<std::string> words{
      cli,        "compile",     "--no-color", "--fqbn", std::string(job.fqbn), "--build-path",
      job.output, "--libraries", job.libraries};
  for (const std::string& property : build_properties(job, ""))
    words.insert(words.end(), {"--build-property", property});
  words.push_back(job.main_file.parent_path());
  return run_process(words, job.core_cache);
}

ProcessResult compile_with_builder(const fs::path& builder, const Compilation& job) {
  std::vector<std::string> words{builder,
                                 "-compile",
                                 "-quiet",
                                 "-core-api-version",
                                 "10819",
                                 "-hardware",
                                 system_hardware,
                                 "-hardware",
                                 "/usr/share/arduino-builder",
                                 "-tools",
                                 "/usr/bin",
                                 "-fqbn",
                                 std::string(job.fqbn),
                                 "-libraries",
                                 job.libraries,
                                 "-build-path",
                                 job.output,
                                 "-build-cache",
                                 job.core_cache};
  // Debian's core does not compile without DECIMAL_DIG.
  for (const std::string& property : build_properties(job, " -DDECIMAL_DIG=__DECIMAL_DIG__"))
    words.push_back("-prefs=" + property);
  words.push_back(job.main_file);
  return run_process(words, job.core_cache);
}

ProcessResult compile_with_gcc(const Compilation& job) {
  const auto gcc = find_on_path("avr-gcc");
  if (!gcc)
    refuse("building this project needs avr-gcc. On Debian or Ubuntu: sudo apt install gcc-avr avr-libc");
  std::vector<std::string> link{*gcc, "-o", job.output / (job.main_file.filename().string() + ".elf")};
  for (const fs::path& source : job.plain_sources) {
    const fs::path object = job.output / fmt::format("{}-{}.o", source.stem().string(), link.size());
    std::vector<std::string> words{*gcc, "-c", "-MD", "-w", "-gdwarf-2", source, "-o", object};
    // A standard is for one language.
    std::ranges::copy_if(job.flags.compiler, std::back_inserter(words), [&](const std::string& flag) {
      return !flag.starts_with("-std=") ||
             (flag.find("++") == std::string::npos) == (source.extension() == ".c");
    });
    if (ProcessResult result = run_process(words, job.core_cache);
        result.ending != ProcessResult::Ending::succeeded)
      return result;
    link.push_back(object);
  }
  link.insert(link.end(), job.flags.linker.begin(), job.flags.linker.end());
  return run_process(link, job.core_cache);
}

}  // namespace

std::vector<fs::path> toolchain_files() {
  std::vector<fs::path> files{system_platform()};
  for (const char* program : {"arduino-cli", "arduino-builder", "avr-gcc"}) {
    if (const auto path = find_on_path(program)) files.push_back(*path);
  }
  return files;
}

ProcessResult compile(const Compilation& compilation) {
  if (!compilation.plain_sources.empty()) return compile_with_gcc(compilation);
  const auto cli = find_on_path("arduino-cli");
  if (cli &&
      run_process({*cli, "board", "details", "--fqbn", std::string(compilation.fqbn)}, compilation.core_cache)
              .ending == ProcessResult::Ending::succeeded)
    return compile_with_cli(*cli, compilation);
  const auto builder = find_on_path("arduino-builder");
  std::error_code ignored;
  if (builder && find_on_path("avr-gcc") && fs::exists(system_platform(), ignored))
    return compile_with_builder(*builder, compilation);
  if (cli)
    refuse("arduino-cli has no AVR boards yet. Install them with: arduino-cli core install arduino:avr");
  refuse(
      "building a sketch needs arduino-cli, or the system's Arduino tools. On Debian or Ubuntu, install "
      "those with: sudo apt install arduino-builder arduino-core-avr gcc-avr avr-libc");
}

}  // namespace lcdsim::avr
