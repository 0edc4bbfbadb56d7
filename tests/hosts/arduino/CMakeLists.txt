lcdsim_add_sketch(blind_sketch SKETCH programs/blind/blind.ino OPTIONS --module lwm12864a --pin DB=D[9:2],DI=10,E=11,BL=12)

# These print what they find, and leave the module alone.
foreach(name agree gadget tabs)
  lcdsim_add_sketch(${name}_sketch SKETCH programs/${name}/${name}.ino OPTIONS --module nhd-0440 --pin DB[7:4]=D[8:5],RS=9,E1=A2)
  target_compile_options(${name}_sketch PRIVATE -O0)
endforeach()
target_compile_definitions(tabs_sketch PRIVATE FROM_THE_BUILD)
target_compile_options(tabs_sketch PRIVATE -w)

lcdsim_add_sketch(backpack_sketch SKETCH programs/backpack/backpack.ino OPTIONS --module 16x2 --set backpack=pcf8574)

foreach(name esp32 nodemcu own_pins)
  lcdsim_add_sketch(${name}_sketch SKETCH programs/${name}/${name}.ino OPTIONS --module 16x2)
  target_compile_options(${name}_sketch PRIVATE -O0)
endforeach()

lcdsim_add_sketch(ending_sketch SKETCH programs/ending/ending.ino
  OPTIONS --module lwm12864a --pin DB[5:0]=D[9:4],DB[7:6]=D[15:14],DI=10,E=11,CS1=12)
target_compile_options(ending_sketch PRIVATE -O0 -UNDEBUG -w)

lcdsim_tests(arduino SOURCES ending_test.cpp esp_test.cpp sketch_test.cpp LIBRARIES lcdsim_native)
if(LCDSIM_AVR AND LCDSIM_CLI)
  target_compile_definitions(arduino_tests PRIVATE LCDSIM_HAS_AVR)
endif()
