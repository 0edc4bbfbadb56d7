lcdsim_tests(reports SOURCES html_test.cpp recording_test.cpp replay_test.cpp)
