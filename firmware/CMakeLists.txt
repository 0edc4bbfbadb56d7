lcdsim_library(lcdsim_live live/byte_host.cpp live/firmware_run.cpp live/host_lines.cpp live/live_module.cpp live/window_link.cpp)
target_link_libraries(lcdsim_live PUBLIC lcdsim_replay)

# A shared library that holds all of lcdsim's code, and exports only what the headers in INCLUDE declare.
function(lcdsim_public_library name)
  cmake_parse_arguments(ARG "" "OUTPUT;INCLUDE;INSTALLED_INCLUDE" "SOURCES" ${ARGN})
  set(target lcdsim_public_${name})
  add_library(${target} SHARED ${ARG_SOURCES})
  add_library(lcdsim::${name} ALIAS ${target})
  target_link_libraries(${target} PRIVATE lcdsim_live)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${ARG_INCLUDE}> $<INSTALL_INTERFACE:${ARG_INSTALLED_INCLUDE}>)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} OUTPUT_NAME ${ARG_OUTPUT} VERSION ${PROJECT_VERSION} SOVERSION 0
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

lcdsim_public_library(lcdsim OUTPUT lcdsim INCLUDE include INSTALLED_INCLUDE ${CMAKE_INSTALL_INCLUDEDIR}
  SOURCES library/driving.cpp library/observing.cpp)
lcdsim_public_library(arduino OUTPUT lcdsim-arduino INCLUDE arduino/include
  INSTALLED_INCLUDE ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim/arduino SOURCES arduino/api.cpp arduino/sketch_board.cpp)
target_compile_definitions(lcdsim_public_arduino PUBLIC ARDUINO=10819 ARDUINO_ARCH_LCDSIM)
include(arduino/LcdsimSketch.cmake)

if(LCDSIM_AVR)
  pkg_check_modules(SIMAVR REQUIRED IMPORTED_TARGET GLOBAL simavr)
  pkg_check_modules(LIBELF REQUIRED IMPORTED_TARGET GLOBAL libelf)
  lcdsim_library(lcdsim_firmware_image avr/firmware_image.cpp)
  target_link_libraries(lcdsim_firmware_image PUBLIC lcdsim_traces PRIVATE PkgConfig::LIBELF)
  add_executable(lcdsim-avr avr/core.cpp avr/gdb_server.cpp avr/main.cpp avr/ports.cpp avr/spi.cpp)
  target_link_libraries(lcdsim-avr PRIVATE lcdsim_firmware_image lcdsim_live PkgConfig::SIMAVR)
endif()

if(LCDSIM_TESTS)
  add_subdirectory(examples)
endif()
