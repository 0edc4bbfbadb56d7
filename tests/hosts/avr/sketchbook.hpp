#pragma once

#include <filesystem>

#include "tests/hosts/avr/firmware.hpp"

namespace lcdsim::testing {

struct Sketchbook : Scratch {
  void add(const std::string& name, std::string_view text) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    write(name, text);
  }

  /// The folder is the home folder, and its bin/ is first on the PATH.
  CommandResult start(const std::string& options, const std::string& system_path = "$PATH") const {
    return run(
        fmt::format("program=$(command -v lcdsim); HOME=$PWD XDG_CACHE_HOME= PATH=$PWD/bin:{} $program run "
                    "--module nhd-c12864 "
                    "--pin SCL=5,SI=6,A0=7 {}",
                    system_path, options));
  }

  /// A program that notes each call in calls.txt, and then does `body`.
  void add_tool(const std::string& name, const std::string& body) const {
    add("bin/" + name, fmt::format("#!/bin/sh\necho \"$@\" >>'{}'\n{}\n", path("calls.txt"), body));
    run("chmod +x bin/" + name);
  }
};

}  // namespace lcdsim::testing
