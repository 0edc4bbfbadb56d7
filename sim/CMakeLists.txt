find_package(fmt REQUIRED)

lcdsim_library(lcdsim_sim
  answer.cpp backpack_master.cpp bus.cpp bus_master.cpp bus_state.cpp findings.cpp i2c_master.cpp i2c_port.cpp
  parallel_port.cpp parallel_port_live.cpp
  pinout.cpp rules.cpp sampling.cpp serial_port.cpp start.cpp text.cpp timing_checker.cpp units.cpp)
target_link_libraries(lcdsim_sim PUBLIC fmt::fmt)
