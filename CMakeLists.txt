cmake_minimum_required(VERSION 3.22)
project(lcdsim VERSION 0.3.0 DESCRIPTION "Cycle-accurate simulator of LCD modules" LANGUAGES C CXX)

# A parent project gets the libraries alone, and so needs neither SDL, simavr nor Catch2.
option(LCDSIM_CLI "Build the lcdsim command" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_GUI "Build the desktop window (needs SDL2 and Dear ImGui)" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_AVR "Build the AVR runner (needs simavr)" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_TESTS "Build the tests and the benchmark (needs Catch2)" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(LCDSIM_UNITY "Compile each target as one file, which is quicker from scratch" ON)
option(LCDSIM_WERROR "Treat compiler warnings as errors" OFF)
set(LCDSIM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(LCDSIM_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where under the prefix the Python package is installed")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${LCDSIM_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC bug 105329: false alarms inside std::string
endif()
if(LCDSIM_SANITIZE)
  add_compile_options(-fsanitize=${LCDSIM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${LCDSIM_SANITIZE})
endif()

if(LCDSIM_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(GNUInstallDirs)
if(EMSCRIPTEN)
  include(web/libraries.cmake)
else()
  find_package(PkgConfig REQUIRED)
  find_package(Threads REQUIRED)
  find_package(fmt REQUIRED)
  find_package(nlohmann_json REQUIRED)
  find_package(CLI11 REQUIRED)
endif()

# Names in anonymous namespaces must then be unique within the target.
function(lcdsim_compile_as_one target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LCDSIM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  # GCC takes an included source file for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# One static library a folder, so that the linker keeps the dependencies one-way.
function(lcdsim_library name)
  add_library(${name} STATIC ${ARGN})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden)
  if(NOT EMSCRIPTEN)
    set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  endif()
  lcdsim_compile_as_one(${name})
endfunction()

add_subdirectory(sim)
add_subdirectory(controllers)
add_subdirectory(devices)
add_subdirectory(panels)
add_subdirectory(traces)
add_subdirectory(diagnosis)
add_subdirectory(engine)
add_subdirectory(reports)
if(EMSCRIPTEN)
  add_subdirectory(web)
  return()
endif()

add_subdirectory(hosts)
if(LCDSIM_CLI)
  add_subdirectory(cli)
endif()

if(LCDSIM_GUI OR LCDSIM_TESTS)
  add_subdirectory(gui)
endif()

if(PROJECT_IS_TOP_LEVEL OR LCDSIM_CLI)
  add_subdirectory(hosts/python)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(packaging)
endif()

if(LCDSIM_TESTS)
  # build/examples holds the example traces, as an installed copy does.
  add_subdirectory(examples firmware/examples)
  enable_testing()
  add_subdirectory(tests)
endif()
