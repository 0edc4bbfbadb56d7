lcdsim_library(lcdsim_sim
  backpack_master.cpp bus.cpp bus_master.cpp bus_state.cpp findings.cpp i2c_master.cpp i2c_port.cpp
  json.cpp look_alikes.cpp parallel_port.cpp parallel_port_live.cpp
  pinout.cpp rules.cpp serial_port.cpp text.cpp timing_checker.cpp typed_text.cpp units.cpp
  word_reader.cpp)
target_link_libraries(lcdsim_sim PUBLIC fmt::fmt PRIVATE nlohmann_json::nlohmann_json)
