# A project that takes lcdsim from git. Its sources are the walk-throughs of docs/c-api.md and docs/arduino.md.
cmake_minimum_required(VERSION 3.22)
project(outside C CXX)

include(FetchContent)
FetchContent_Declare(lcdsim GIT_REPOSITORY ${LCDSIM_URL} GIT_TAG ${LCDSIM_COMMIT})
FetchContent_MakeAvailable(lcdsim)

# Copied, since every source file beside a sketch is part of it.
file(COPY hello.ino DESTINATION hello_sketch)
lcdsim_add_sketch(hello SKETCH ${PROJECT_BINARY_DIR}/hello_sketch/hello.ino
  OPTIONS --module lwm12864a --pin DB=D[9:2],DI=10,E=11,CS1=12)
add_executable(unit_test unit_test.c)
target_link_libraries(unit_test PRIVATE lcdsim::lcdsim)
