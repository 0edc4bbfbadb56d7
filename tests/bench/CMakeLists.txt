add_executable(lcdsim-bench main.cpp workloads.cpp)
target_link_libraries(lcdsim-bench PRIVATE lcdsim_gui_model lcdsim::lcdsim lcdsim_test_files PkgConfig::LIBZIP)

if(LCDSIM_AVR AND AVR_GCC)
  add_executable(bare-simavr bare_simavr.c)
  target_link_libraries(bare-simavr PRIVATE PkgConfig::SIMAVR)
  foreach(name redraw poll)
    add_custom_command(OUTPUT ${name}.elf DEPENDS ${name}.c
      COMMAND ${AVR_GCC} -mmcu=atmega328p -std=gnu99 -Os ${CMAKE_CURRENT_SOURCE_DIR}/${name}.c -o ${name}.elf VERBATIM)
  endforeach()
  add_custom_target(bench_firmware ALL DEPENDS redraw.elf poll.elf)
endif()
