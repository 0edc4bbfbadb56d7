// What the files of this folder share. Everything here throws InputError.

#pragma once

#include "engine/resolve/resolve.hpp"

namespace lcdsim {

/// `spec` with the hints' settings, then the user's.
Setup with_settings(const ModuleSpec& spec, const SetupOptions& options, const SourceHints& hints = {});
/// Whether the user gave this setting.
bool is_given(const SetupOptions& options, std::string_view setting);
/// Fills in `bus` and `connections`. The source must be connected.
void describe_source(Setup& setup, const Wiring& wiring, const SourceInfo& info);

/// Each kind of module that the options allow. The first is the user's own, if it can be wired at all.
/// `match` says what is known of each one's pins.
std::vector<Candidate> candidates_for(const SetupOptions& options,
                                      const std::function<Candidate(const Pinout&)>& match);
/// " --pin ... --tie ..."
std::string wiring_options(const Setup& setup);
/// Connects the source as bare channels, and finds the bus and the panel in its traffic.
Setup detect_setup(const SetupOptions& options, Prefix& prefix, std::span<const Candidate> candidates);

}  // namespace lcdsim
