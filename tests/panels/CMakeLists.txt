lcdsim_tests(panels SOURCES backpack_test.cpp board_limits_test.cpp body_test.cpp catalogue_test.cpp
  optics_test.cpp properties_test.cpp sources_test.cpp view_test.cpp)
