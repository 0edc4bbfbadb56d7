#pragma once

#include "engine/options/setup_options.hpp"

namespace lcdsim {

/// What the window is asked to open: a trace or a program, and its options.
struct Request {
  ViewOptions options;
  /// For a program: the settings file that holds its other options, and each --part.
  SettingsOrigin settings;
  std::vector<std::string> parts;

  /// `input` with the options of a settings file. With no input, the first that the file lists, if any.
  /// Throws InputError.
  static Request from_settings(const SettingsOrigin& settings, std::string input);

  /// Firmware, a sketch, a Python program, or a project's folder.
  bool is_program() const;
  /// `lcdsim run`, with the window.
  std::vector<std::string> run_command() const;
};

bool is_settings_path(const std::string& path);
/// NAME.json or else lcdsim.json beside a program. The path is empty if there is neither.
SettingsOrigin settings_beside(const std::string& program);
/// The .ino in a sketch's folder; any other path as it is.
std::string main_file_of(const std::string& path);

}  // namespace lcdsim
