pkg_check_modules(SIMAVR REQUIRED IMPORTED_TARGET GLOBAL simavr)
pkg_check_modules(LIBELF REQUIRED IMPORTED_TARGET GLOBAL libelf)
pkg_check_modules(LIBDW REQUIRED IMPORTED_TARGET GLOBAL libdw)
lcdsim_library(lcdsim_firmware_image firmware_image.cpp)
target_link_libraries(lcdsim_firmware_image PUBLIC lcdsim_hosts PRIVATE PkgConfig::LIBELF)
add_executable(lcdsim-avr board_trial.cpp hints.cpp machine.cpp main.cpp missing_pins.cpp pin_names.cpp
  program.cpp source_lines.cpp
  chip/call_stack.cpp chip/clock.cpp chip/core.cpp chip/corrections.cpp chip/execution.cpp chip/family.cpp
  chip/gdb_server.cpp chip/interrupts.cpp chip/registers.cpp chip/reserved_bits.cpp
  sketch/advice.cpp sketch/build.cpp sketch/build_settings.cpp sketch/flags.cpp sketch/folders.cpp
  sketch/gcc_project.cpp sketch/libraries.cpp sketch/platformio.cpp sketch/process.cpp
  sketch/project_config.cpp sketch/sketch.cpp sketch/source_text.cpp sketch/toolchain.cpp
  sketch/windows_includes.cpp
  units/adc.cpp units/comparator.cpp units/counter.cpp units/eeprom.cpp units/flash.cpp units/held_pins.cpp
  units/high_speed_timer.cpp units/omissions.cpp units/pin_interrupts.cpp units/ports.cpp
  units/spi.cpp units/timer.cpp units/twi.cpp units/usart.cpp units/usb.cpp units/watchdog.cpp)
target_link_libraries(lcdsim-avr PRIVATE lcdsim_firmware_image PkgConfig::LIBDW PkgConfig::SIMAVR)
lcdsim_compile_as_one(lcdsim-avr)
