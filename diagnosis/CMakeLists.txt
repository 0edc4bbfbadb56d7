lcdsim_library(lcdsim_diagnosis
  assessment.cpp cause.cpp conclude.cpp excuses.cpp remap.cpp
  checks/blank.cpp checks/contrast.cpp checks/i2c.cpp checks/out_of_view.cpp checks/ratings.cpp
  checks/unwritten_ram.cpp
  faults/capture.cpp faults/selects.cpp faults/wiring.cpp
  identify/backpack_search.cpp identify/bus_search.cpp identify/channels.cpp identify/glass_choice.cpp
  identify/identify.cpp identify/side_pins.cpp identify/suspects.cpp identify/verdict.cpp
  sense/as_wired.cpp sense/dialect.cpp sense/meter.cpp sense/port_traffic.cpp sense/reading.cpp)
target_link_libraries(lcdsim_diagnosis PUBLIC lcdsim_panels lcdsim_traces)
