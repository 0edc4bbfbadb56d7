lcdsim_add_sketch(blind_sketch SKETCH programs/blind/blind.ino OPTIONS --module lwm12864a --pin DB=D[9:2],DI=10,E=11,BL=12)

lcdsim_tests(firmware SOURCES drivers_test.cpp library_test.cpp sketch_test.cpp LIBRARIES lcdsim::lcdsim)
if(LCDSIM_AVR AND LCDSIM_CLI)
  target_sources(firmware_tests PRIVATE avr_test.cpp)
  target_compile_definitions(firmware_tests PRIVATE LCDSIM_AVR)
endif()
