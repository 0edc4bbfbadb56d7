find_package(Catch2 REQUIRED)
find_package(ZLIB REQUIRED)
include(Catch)

if(Catch2_VERSION VERSION_LESS 3)
  add_library(lcdsim_test_main STATIC support/catch_main.cpp)
  target_link_libraries(lcdsim_test_main PUBLIC Catch2::Catch2)
  target_compile_options(lcdsim_test_main PRIVATE -O0)
else()
  add_library(lcdsim_test_main INTERFACE)
  target_link_libraries(lcdsim_test_main INTERFACE Catch2::Catch2WithMain)
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_compile_definitions(LCDSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}" LCDSIM_BINARY_DIR="${PROJECT_BINARY_DIR}")

# lcdsim_tests(FOLDER SOURCES ... LIBRARIES ...) makes tests/FOLDER_tests, and a CTest entry for each case.
function(lcdsim_tests folder)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${folder}_tests ${ARG_SOURCES})
  target_link_libraries(${folder}_tests PRIVATE lcdsim_test_main lcdsim_test_support ${ARG_LIBRARIES})
  # Assertion macros are slow to optimise and gain nothing from it.
  target_compile_options(${folder}_tests PRIVATE -O0)
  lcdsim_compile_as_one(${folder}_tests)
  catch_discover_tests(${folder}_tests TEST_PREFIX "${folder}/")
endfunction()

add_library(lcdsim_test_files STATIC support/files.cpp)
target_include_directories(lcdsim_test_files PUBLIC ${PROJECT_SOURCE_DIR})

add_library(lcdsim_test_support STATIC support/captures.cpp support/outcome.cpp support/random_scripts.cpp support/rig.cpp)
target_link_libraries(lcdsim_test_support PUBLIC lcdsim_hosts lcdsim_test_files)

foreach(folder sim controllers devices panels traces diagnosis engine reports cli hosts gui release1 release2 fuzz bench)
  add_subdirectory(${folder})
endforeach()
