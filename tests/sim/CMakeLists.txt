lcdsim_tests(sim SOURCES edges_test.cpp limits_test.cpp values_test.cpp)
