lcdsim_tests(devices SOURCES i2c_test.cpp parts_test.cpp sensors_test.cpp)
