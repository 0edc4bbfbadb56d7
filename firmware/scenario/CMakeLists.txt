lcdsim_library(lcdsim_scenario
  director.cpp
  scenario.cpp
  screen_checks.cpp)
target_link_libraries(lcdsim_scenario PUBLIC lcdsim_parts lcdsim_replay)
