if(NOT LCDSIM_TEST_PYTHON OR NOT LCDSIM_CLI)
  return()
endif()

add_executable(release1-program program.cpp)
target_link_libraries(release1-program PRIVATE lcdsim::lcdsim)

add_test(NAME release1 COMMAND ${LCDSIM_TEST_PYTHON} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/test_release1.py)
set(environment PYTHONDONTWRITEBYTECODE=1 LCDSIM=$<TARGET_FILE:lcdsim_cli> PROGRAM=$<TARGET_FILE:release1-program>
  SKETCH=$<TARGET_FILE:nhd_0440_sketch>)
set_tests_properties(release1 PROPERTIES ENVIRONMENT "${environment}")
