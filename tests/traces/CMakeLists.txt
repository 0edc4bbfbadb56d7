# libzip writes the sessions that the tests and the benchmark read. Its own CMake package needs its
# command-line tools installed as well.
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
lcdsim_tests(traces SOURCES csv_test.cpp matching_test.cpp script_test.cpp sigrok_test.cpp typed_files_test.cpp
  vcd_test.cpp writers_test.cpp
  LIBRARIES PkgConfig::LIBZIP)
