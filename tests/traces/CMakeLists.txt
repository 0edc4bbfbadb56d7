lcdsim_tests(traces SOURCES matching_test.cpp sampled_test.cpp script_test.cpp vcd_test.cpp writers_test.cpp
  LIBRARIES PkgConfig::LIBZIP)
