lcdsim_tests(avr SOURCES avr_test.cpp sketch_test.cpp units_test.cpp ${PROJECT_SOURCE_DIR}/firmware/avr/units/counter.cpp)
target_compile_definitions(avr_tests PRIVATE AVR_PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs")
