lcdsim_tests(diagnosis SOURCES captures.cpp causes_test.cpp picture_test.cpp trials_test.cpp)
