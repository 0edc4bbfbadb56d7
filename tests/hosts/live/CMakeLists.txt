find_package(nlohmann_json REQUIRED)
lcdsim_tests(live SOURCES scenario_test.cpp suite_test.cpp LIBRARIES nlohmann_json::nlohmann_json)
lcdsim_add_sketch(counter_sketch SKETCH programs/counter/counter.ino
  OPTIONS --config ${CMAKE_CURRENT_SOURCE_DIR}/programs/counter/lcdsim.json)
if(LCDSIM_AVR AND LCDSIM_CLI)
  target_compile_definitions(live_tests PRIVATE LCDSIM_WITH_AVR)
  target_sources(live_tests PRIVATE launch_test.cpp)
endif()
