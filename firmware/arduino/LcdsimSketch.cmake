# lcdsim_add_sketch(<target> SKETCH <file.ino> [LIBRARIES <folder>...] [OPTIONS <option>...])
#
# Makes a program of an Arduino sketch. As in the Arduino IDE, the other source files beside the sketch are part
# of it, and a library is its src folder, or else its top folder and utility. OPTIONS are the program's default
# command line, such as --module and --pin.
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

  _lcdsim_join_tabs(code ${tabs})
  set(defaults "")
  foreach(option IN LISTS ARG_OPTIONS)
    string(APPEND defaults "R\"lcdsim(${option})lcdsim\", ")
  endforeach()
  string(APPEND code "
#line 1 \"lcdsim_add_sketch\"
__attribute__((constructor(101))) static void lcdsim_begin() {
  const char* const defaults[] = {${defaults}nullptr};
  lcdsim_sketch_begin(defaults);
}
int main() { lcdsim_sketch_run(setup, loop); }
")
  set(generated "${CMAKE_CURRENT_BINARY_DIR}/${target}.ino.cpp")
  file(WRITE "${generated}.new" "${code}")
  configure_file("${generated}.new" "${generated}" COPYONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tabs})

  add_executable(${target} "${generated}" ${sources})
  target_include_directories(${target} PRIVATE ${includes})
  target_link_libraries(${target} PRIVATE lcdsim::arduino)
  # Libraries count on the linker to drop what a sketch does not use.
  target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)
  target_link_options(${target} PRIVATE -Wl,--gc-sections)
endfunction()

# Joins the .ino files, and declares their functions ahead of the first one, as the IDE does. A function is found
# if its definition starts in the first column and has no default arguments.
function(_lcdsim_join_tabs result)
  string(ASCII 239 187 191 byte_order_mark)
  set(code "")
  foreach(tab IN LISTS ARGN)
    file(READ "${tab}" text)
    string(REPLACE "${byte_order_mark}" "" text "${text}")
    string(APPEND code "#line 1 \"${tab}\"\n${text}\n")
  endforeach()

  set(name "[A-Za-z_][A-Za-z0-9_]*")
  set(definition "\n${name}[A-Za-z0-9_ \t*&:<>]*[ \t*&]${name}[ \t]*\\([^;{}()=\"]*\\)[ \t\r\n]*(//[^\n]*[ \t\r\n]*)?{")
  set(prototypes "")
  set(first "")
  set(passed "")
  set(rest "${code}")
  while(rest MATCHES "${definition}")
    set(match "${CMAKE_MATCH_0}")
    string(FIND "${rest}" "${match}" at)
    string(SUBSTRING "${rest}" 0 ${at} gap)
    string(APPEND passed "${gap}")
    string(FIND "${passed}" "/*" opened REVERSE)
    string(FIND "${passed}" "*/" closed REVERSE)
    if(NOT opened GREATER closed AND NOT match MATCHES "^\n(else|template|return)[^A-Za-z0-9_]" AND NOT gap MATCHES "template[^\n]*$")
      if(first STREQUAL "")
        string(LENGTH "${passed}" first)
      endif()
      string(REGEX MATCH "[^)]*\\)" head "${match}")
      string(APPEND prototypes "${head};")
    endif()
    string(APPEND passed "\n")
    math(EXPR at "${at} + 1")
    string(SUBSTRING "${rest}" ${at} -1 rest)
  endwhile()

  if(NOT first STREQUAL "")
    # On the first definition's own line, so that line numbers stay true.
    math(EXPR first "${first} + 1")
    string(SUBSTRING "${code}" 0 ${first} before)
    string(SUBSTRING "${code}" ${first} -1 after)
    string(REGEX REPLACE "//[^\n]*|[\r\n]" " " prototypes "${prototypes}")
    set(code "${before}${prototypes} ${after}")
  endif()
  set(${result} "#include <Arduino.h>\n${code}" PARENT_SCOPE)
endfunction()
