# Emscripten cannot link the system's libraries, but it can compile those that are only headers. Each is reached
# through a link of its own, since the system's C headers lie beside them.
set(linked_headers ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${linked_headers})

function(lcdsim_header_library target header)
  get_filename_component(folder ${header} DIRECTORY)
  find_path(LCDSIM_${folder}_HEADERS ${header} PATHS /usr/local/include /usr/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${LCDSIM_${folder}_HEADERS}/${folder} ${linked_headers}/${folder} SYMBOLIC)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${linked_headers})
endfunction()

lcdsim_header_library(fmt::fmt fmt/format.h)
lcdsim_header_library(nlohmann_json::nlohmann_json nlohmann/json.hpp)
lcdsim_header_library(CLI11::CLI11 CLI/CLI.hpp)
lcdsim_header_library(stb::stb stb/stb_image_write.h)
target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)

# The page starts no thread: sharing memory would need special headers from the server.
add_library(Threads::Threads INTERFACE IMPORTED)

add_compile_options(-fwasm-exceptions)
add_link_options(-fwasm-exceptions)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
