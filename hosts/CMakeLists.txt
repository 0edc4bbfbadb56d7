# A shared library that holds all of lcdsim's code, and exports only what the headers in INCLUDE declare.
function(lcdsim_public_library name)
  cmake_parse_arguments(ARG "" "OUTPUT;INCLUDE;INSTALLED_INCLUDE" "SOURCES" ${ARGN})
  set(target lcdsim_public_${name})
  add_library(${target} SHARED ${ARG_SOURCES})
  add_library(lcdsim::${name} ALIAS ${target})
  target_link_libraries(${target} PRIVATE lcdsim_native)
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${ARG_INCLUDE}> $<INSTALL_INTERFACE:${ARG_INSTALLED_INCLUDE}>)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} OUTPUT_NAME ${ARG_OUTPUT} VERSION ${PROJECT_VERSION} SOVERSION 0
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

lcdsim_library(lcdsim_hosts
  boards.cpp eeprom_file.cpp intel_hex.cpp
  live/byte_host.cpp live/dry_runs.cpp live/firmware_report.cpp live/firmware_run.cpp live/launch.cpp
  live/live_module.cpp live/processes.cpp live/redraw_wait.cpp live/suite.cpp live/unmet_requests.cpp live/window_controls.cpp
  live/window_link.cpp)
target_link_libraries(lcdsim_hosts PUBLIC lcdsim_reports)

lcdsim_library(lcdsim_native native/host_board.cpp native/process_guard.cpp)
target_link_libraries(lcdsim_native PUBLIC lcdsim_hosts PRIVATE ${CMAKE_DL_LIBS})

add_subdirectory(c_api)
add_subdirectory(arduino)
if(LCDSIM_AVR)
  add_subdirectory(avr)
endif()
