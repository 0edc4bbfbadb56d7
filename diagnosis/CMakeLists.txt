lcdsim_library(lcdsim_diagnosis
  conclude.cpp
  checks/blank.cpp checks/contrast.cpp checks/i2c.cpp checks/ratings.cpp checks/unwritten_ram.cpp)
target_link_libraries(lcdsim_diagnosis PUBLIC lcdsim_panels lcdsim_traces)
