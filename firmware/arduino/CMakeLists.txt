add_subdirectory(../host host)

lcdsim_public_library(arduino OUTPUT lcdsim-arduino INCLUDE include
  INSTALLED_INCLUDE ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim/arduino SOURCES api.cpp sketch_board.cpp)
target_compile_definitions(lcdsim_public_arduino PUBLIC ARDUINO=10819 ARDUINO_ARCH_LCDSIM)
include(LcdsimSketch.cmake)
