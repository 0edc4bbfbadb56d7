lcdsim_library(lcdsim_controllers
  ax6120.cpp nt7108.cpp paged_chip.cpp splc501c/splc501c.cpp splc501c/variants.cpp
  hd44780/bus.cpp hd44780/display.cpp hd44780/glyph_watch.cpp hd44780/instructions.cpp hd44780/rom_a00.cpp hd44780/rom_a02.cpp
  hd44780/startup_watch.cpp
  t6963c/bus.cpp t6963c/display.cpp t6963c/instructions.cpp t6963c/rom.cpp)
target_link_libraries(lcdsim_controllers PUBLIC lcdsim_sim)
# Each chip has its own Op and instruction table under the same names.
set_source_files_properties(ax6120.cpp nt7108.cpp t6963c/instructions.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
