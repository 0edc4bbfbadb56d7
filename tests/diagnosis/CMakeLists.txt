lcdsim_tests(diagnosis SOURCES causes_test.cpp legal_test.cpp picture_test.cpp proof_test.cpp
  relatives_test.cpp signals_test.cpp trials_test.cpp)

find_program(LCDSIM_TEST_PYTHON python3 HINTS /usr/bin)
if(NOT LCDSIM_TEST_PYTHON OR NOT LCDSIM_CLI)
  return()
endif()

# The seeds are fixed, so the limits only say how far a change may fall behind.
set(recordings "")
foreach(module nhd-0440 lwm12864a nhd-c12864)
  list(APPEND recordings "${PROJECT_SOURCE_DIR}/traces/examples/${module}.lcd=${module}")
endforeach()
add_test(NAME diagnosis/degraded-captures
  COMMAND ${LCDSIM_TEST_PYTHON} -B ${PROJECT_SOURCE_DIR}/tests/degrade/degrade.py $<TARGET_FILE:lcdsim_cli> ${recordings}
          --least-right 80 --most-wrong 4)
