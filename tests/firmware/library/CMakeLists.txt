lcdsim_tests(library SOURCES drivers_test.cpp library_test.cpp LIBRARIES lcdsim::lcdsim)
if(LCDSIM_AVR AND LCDSIM_CLI)
  target_compile_definitions(library_tests PRIVATE LCDSIM_AVR)
endif()
