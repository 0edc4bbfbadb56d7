# lcdsim_add_sketch(<target> SKETCH <file.ino> [LIBRARIES <folder>...] [OPTIONS <option>...])
#
# Makes a program of an Arduino sketch. As in the Arduino IDE, the other source files beside the sketch are part
# of it, and a library is its src folder, or else its top folder and utility. OPTIONS are the program's default
# command line, such as --module and --pin.
cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

function(lcdsim_add_sketch target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "SKETCH" "LIBRARIES;OPTIONS")
  get_filename_component(sketch "${ARG_SKETCH}" ABSOLUTE)
  if(ARG_UNPARSED_ARGUMENTS OR NOT EXISTS "${sketch}" OR IS_DIRECTORY "${sketch}")
    message(FATAL_ERROR "lcdsim_add_sketch(${target}): SKETCH must name an .ino file, not '${ARG_SKETCH}' ${ARG_UNPARSED_ARGUMENTS}")
  endif()
  get_filename_component(folder "${sketch}" DIRECTORY)

  file(GLOB tabs CONFIGURE_DEPENDS "${folder}/*.ino")
  list(REMOVE_ITEM tabs "${sketch}")
  list(PREPEND tabs "${sketch}")
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.c" "${folder}/*.cpp")
  file(GLOB headers CONFIGURE_DEPENDS "${folder}/*.h" "${folder}/*.hpp")
  set(beside ${sources} ${headers})
  set(includes "${folder}")
  foreach(library IN LISTS ARG_LIBRARIES)
    get_filename_component(library "${library}" ABSOLUTE)
    if(IS_DIRECTORY "${library}/src")
      file(GLOB_RECURSE found CONFIGURE_DEPENDS "${library}/src/*.c" "${library}/src/*.cpp")
      list(APPEND includes "${library}/src")
    elseif(IS_DIRECTORY "${library}")
      file(GLOB found CONFIGURE_DEPENDS "${library}/*.c" "${library}/*.cpp" "${library}/utility/*.c" "${library}/utility/*.cpp")
      list(APPEND includes "${library}" "${library}/utility")
    else()
      message(FATAL_ERROR "lcdsim_add_sketch(${target}): there is no library folder ${library}")
    endif()
    list(APPEND sources ${found})
  endforeach()

  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "CXX" IN_LIST languages OR (NOT CMAKE_C_COMPILER_LOADED AND sources MATCHES "\\.c(;|$)"))
    message(FATAL_ERROR "lcdsim_add_sketch(${target}): the project() must enable the languages C and CXX")
  endif()

  set(generated "${CMAKE_CURRENT_BINARY_DIR}/${target}.ino.cpp")
  add_executable(${target} "${generated}" ${sources})
  _lcdsim_generate_sketch(${target} "${generated}" "${tabs}" "${beside}" "${ARG_OPTIONS}")
  target_compile_definitions(${target} PRIVATE "LCDSIM_BOARD_FILE=\"${generated}.board.h\"")
  target_include_directories(${target} PRIVATE ${includes})
  target_link_libraries(${target} PRIVATE lcdsim::arduino)

  # Libraries count on the linker to drop what a sketch does not use, and on the IDE's forgiving compiler. Hidden, a
  # sketch's own `time` or `write` cannot take the place of the C library's.
  target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections -fsigned-char -fvisibility=hidden
    "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fpermissive;-Wno-narrowing;-Wno-builtin-declaration-mismatch>"
    "$<$<COMPILE_LANG_AND_ID:CXX,Clang>:-Wno-c++11-narrowing;-Wno-register;-Wno-reserved-user-defined-literal>"
    "$<$<COMPILE_LANGUAGE:C>:-Wno-error=implicit-function-declaration;-Wno-error=int-conversion>"
    "$<$<COMPILE_LANGUAGE:C>:-Wno-error=incompatible-pointer-types>")
  target_link_options(${target} PRIVATE -Wl,--gc-sections)
endfunction()

# Has the build make `generated` of the tabs, and a header that chooses the board. That waits until then because it
# needs the target's final flags.
function(_lcdsim_generate_sketch target generated tabs beside options)
  set(defaults "")
  foreach(option IN LISTS options)
    string(APPEND defaults "R\"lcdsim(${option})lcdsim\", ")
  endforeach()
  file(WRITE "${generated}.new" "__attribute__((constructor(101))) static void lcdsim_begin() {
  const char* const defaults[] = {${defaults}nullptr};
#ifdef LCDSIM_NODEMCU
  lcdsim_sketch_use_nodemcu();
#endif
  lcdsim_sketch_begin(defaults);
  lcdsim_sketch_restart_from(lcdsim_begin, setup, lcdsim_loop);
}
int main() { lcdsim_sketch_run(setup, lcdsim_loop); }
")
  configure_file("${generated}.new" "${generated}.main" COPYONLY)

  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  separate_arguments(flags UNIX_COMMAND "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}")
  set(standard "$<TARGET_PROPERTY:${target},CXX_STANDARD>")
  file(GENERATE OUTPUT "${generated}.$<CONFIG>.cmake" CONTENT "
set(tabs [==[${tabs}]==])
set(beside [==[${beside}]==])
set(epilogue [==[${generated}.main]==])
set(output [==[${generated}]==])
set(definitions [==[$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>]==])
set(folders [==[$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>]==])
set(options [==[$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>]==])
set(compiler [==[${CMAKE_CXX_COMPILER};${flags};$<$<BOOL:${standard}>:-std=gnu++${standard}>]==])
" CONDITION "$<COMPILE_LANGUAGE:CXX>")

  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/LcdsimPrototypes.cmake")
  add_custom_command(OUTPUT "${generated}" BYPRODUCTS "${generated}.board.h"
    COMMAND "${CMAKE_COMMAND}" "-DSETTINGS=${generated}.$<CONFIG>.cmake" -P "${script}"
    DEPENDS ${tabs} ${beside} "${script}" "${generated}.main" "${generated}.$<CONFIG>.cmake"
    DEPFILE "${generated}.d" COMMENT "Declaring the functions of ${target}" VERBATIM)
endfunction()

cmake_policy(POP)
