lcdsim_library(lcdsim_live
  byte_host.cpp
  firmware_run.cpp
  host_lines.cpp
  live_glass.cpp
  live_module.cpp
  window_controls.cpp
  window_link.cpp)
target_link_libraries(lcdsim_live PUBLIC lcdsim_scenario)
