lcdsim_tests(live SOURCES scenario_test.cpp)
lcdsim_add_sketch(counter_sketch SKETCH programs/counter/counter.ino
  OPTIONS --config ${CMAKE_CURRENT_SOURCE_DIR}/programs/counter/lcdsim.json)
if(LCDSIM_AVR AND LCDSIM_CLI)
  target_compile_definitions(live_tests PRIVATE LCDSIM_WITH_AVR)
endif()
