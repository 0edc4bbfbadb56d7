lcdsim_tests(avr SOURCES avr_test.cpp)
