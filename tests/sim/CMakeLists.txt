lcdsim_tests(sim SOURCES values_test.cpp LIBRARIES lcdsim_sim)
