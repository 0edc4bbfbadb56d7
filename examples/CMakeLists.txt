# Builds each example driver three ways: DEMO_host, DEMO_sketch and, with avr-gcc, DEMO_MCU.elf.
# This folder is also a project of its own, built against an installed lcdsim.
cmake_minimum_required(VERSION 3.22)
if(NOT TARGET lcdsim::lcdsim)
  project(lcdsim_examples C CXX)
  find_package(lcdsim REQUIRED)
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_C_STANDARD 99)
set(here ${CMAKE_CURRENT_SOURCE_DIR})
file(GLOB drivers CONFIGURE_DEPENDS drivers/*.c)
file(GLOB driver_headers CONFIGURE_DEPENDS drivers/*.h)
find_program(AVR_GCC avr-gcc)

foreach(demo nhd_0440 lwm12864a nhd_12232 nhd_c12864 nhd_c12864_serial nhd_240128)
  file(READ wiring/${demo}.json wiring)
  string(JSON module GET "${wiring}" module)

  add_executable(${demo}_host host/main.c ${drivers})
  target_include_directories(${demo}_host PRIVATE drivers)
  target_compile_definitions(${demo}_host PRIVATE DEMO=${demo}_demo MODULE="${module}")
  target_link_libraries(${demo}_host PRIVATE lcdsim::lcdsim)

  lcdsim_add_sketch(${demo}_sketch SKETCH demo/demo.ino LIBRARIES drivers OPTIONS --config ${here}/wiring/${demo}.json)
  target_compile_definitions(${demo}_sketch PRIVATE DEMO=${demo}_demo)

  foreach(mcu atmega328p atmega2560)
    if(AVR_GCC)
      add_custom_command(OUTPUT ${demo}_${mcu}.elf
        COMMAND ${AVR_GCC} -mmcu=${mcu} -std=gnu99 -Os -g -Wall -Wextra $<$<BOOL:${LCDSIM_WERROR}>:-Werror>
                -ffunction-sections -Wl,--gc-sections -DDEMO=${demo}_demo -I${here}/drivers
                ${here}/avr/main.c ${drivers} -o ${demo}_${mcu}.elf
        DEPENDS avr/main.c ${drivers} ${driver_headers} COMMAND_EXPAND_LISTS VERBATIM)
      list(APPEND firmware ${demo}_${mcu}.elf)
    endif()
  endforeach()
endforeach()
add_custom_target(example_firmware ALL DEPENDS ${firmware})
lcdsim_add_sketch(hello_sketch SKETCH hello/hello.ino)
lcdsim_add_sketch(tea_timer_sketch SKETCH tea_timer/tea_timer.ino OPTIONS --config ${here}/tea_timer/lcdsim.json)
