lcdsim_tests(panels SOURCES diagnosis_test.cpp optics_test.cpp properties_test.cpp sources_test.cpp)
