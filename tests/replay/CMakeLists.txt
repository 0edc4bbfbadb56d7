lcdsim_tests(replay SOURCES replay_test.cpp)
