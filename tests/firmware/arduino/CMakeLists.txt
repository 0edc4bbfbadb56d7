lcdsim_add_sketch(blind_sketch SKETCH programs/blind/blind.ino OPTIONS --module lwm12864a --pin DB=D[9:2],DI=10,E=11,BL=12)

lcdsim_tests(arduino SOURCES sketch_test.cpp)
