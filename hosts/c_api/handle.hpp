#pragma once

#include <lcdsim/lcdsim.h>

#include "engine/options/job.hpp"
#include "hosts/c_api/serial_host.hpp"
#include "hosts/live/byte_host.hpp"
#include "sim/error.hpp"

struct lcdsim_module {
  explicit lcdsim_module(lcdsim::Setup setup) : owned(std::move(setup)), live(*owned) {}
  /// A view of a module that a board drives.
  explicit lcdsim_module(lcdsim::LiveModule& viewed) : live(viewed) {}

  std::optional<lcdsim::LiveModule> owned;
  lcdsim::LiveModule& live;
  lcdsim::PinSet pins = live.spec().pinout.all();
  lcdsim::ByteHost bytes{live};
  lcdsim::SerialHost serial{live};
  lcdsim::Policy policy;

  /// What the strings handed out point into.
  std::string text;
  std::vector<std::string> messages;
  std::vector<lcdsim_finding> findings;
};

namespace lcdsim {

/// Keeps the exception in flight as the thread's last error.
void note_failure() noexcept;

/// Runs a call's body so that no exception crosses the C interface.
template <class Result, class Handle, class Body>
Result guarded(Handle* lcd, Result failed, Body body) noexcept {
  try {
    if (lcd == nullptr) refuse("the module handle is NULL");
    return body();
  } catch (...) {
    note_failure();
    return failed;
  }
}

template <class Body>
lcdsim_status attempt(lcdsim_module* lcd, Body body) noexcept {
  return guarded(lcd, LCDSIM_FAILED, [&] {
    body();
    return LCDSIM_OK;
  });
}

inline std::string required(const char* text, std::string_view name) {
  if (text == nullptr) refuse("the {} is NULL", name);
  return text;
}

}  // namespace lcdsim
