lcdsim_public_library(arduino OUTPUT lcdsim-arduino INCLUDE include
  INSTALLED_INCLUDE ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim/arduino
  SOURCES buses.cpp eeprom.cpp heap.cpp numbers.cpp pins.cpp print.cpp program_image.cpp sketch_board.cpp
    sketch_exits.cpp sketch_process.cpp stream.cpp strings.cpp)
target_link_libraries(lcdsim_public_arduino PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(lcdsim_public_arduino PUBLIC ARDUINO=10819 ARDUINO_ARCH_LCDSIM PRIVATE LCDSIM_PRINTF)
# Serial and Wire have grown since version 0, so a program that was linked with that must not load this.
set_target_properties(lcdsim_public_arduino PROPERTIES VERSION 1 SOVERSION 1)

include(LcdsimSketch.cmake)
if(PROJECT_IS_TOP_LEVEL)
  install(FILES LcdsimPrototypes.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/lcdsim)
endif()
