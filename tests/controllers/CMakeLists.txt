lcdsim_tests(controllers
  SOURCES ax6120_test.cpp codes_test.cpp datasheets_test.cpp hd44780_test.cpp nt7108_test.cpp reads_test.cpp
    relatives_test.cpp splc501c_test.cpp t6963c_test.cpp
  LIBRARIES ZLIB::ZLIB)
