lcdsim_library(lcdsim_devices
  dht.cpp hc_sr04.cpp hx711.cpp led.cpp netlist.cpp parts.cpp port_expander.cpp pulses.cpp switches.cpp voltages.cpp
  i2c/clocks.cpp i2c/expanders.cpp i2c/registers.cpp i2c/target.cpp onewire/ds18b20.cpp onewire/target.cpp)
target_link_libraries(lcdsim_devices PUBLIC lcdsim_sim)
