lcdsim_tests(replay SOURCES recording_test.cpp replay_test.cpp)
