lcdsim_tests(avr
  SOURCES analog_test.cpp avr_test.cpp board_choice_test.cpp core_test.cpp folders_test.cpp hex_test.cpp
    pins_test.cpp platformio_test.cpp
    random_program.cpp random_test.cpp registers_test.cpp sketch_test.cpp source_lines_test.cpp
    timer_clocks_test.cpp units_test.cpp
    ${PROJECT_SOURCE_DIR}/hosts/avr/units/counter.cpp
  LIBRARIES lcdsim_firmware_image)
target_compile_definitions(avr_tests PRIVATE
  AVR_PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs" HOST_C_COMPILER="${CMAKE_C_COMPILER}")
