find_program(ESBUILD esbuild REQUIRED)
find_path(LCDSIM_NODE_MODULES pako/lib/zlib/inflate.js PATHS /usr/share/nodejs /usr/local/lib/node_modules
  NO_CMAKE_FIND_ROOT_PATH REQUIRED)

add_executable(lcdsim-core core.cpp inflate.cpp png.cpp)
lcdsim_compile_as_one(lcdsim-core)
target_link_libraries(lcdsim-core PRIVATE lcdsim_reports stb::stb embind workerfs.js)
# With the code and the examples inside one script, the page needs no permission to fetch anything.
target_link_options(lcdsim-core PRIVATE
  --no-entry -sMODULARIZE -sENVIRONMENT=worker -sSINGLE_FILE -sDYNAMIC_EXECUTION=0 -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=8MB
  -sINITIAL_MEMORY=64MB -sEXPORTED_RUNTIME_METHODS=FS,WORKERFS --embed-file=${PROJECT_SOURCE_DIR}/traces/examples@/examples)
# A link at -O2 runs Binaryen, and conda-forge's is too old for its Emscripten. The code is still compiled at -O2.
target_link_options(lcdsim-core PRIVATE -O1 -Wno-version-check)
file(GLOB_RECURSE examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/traces/examples/*)
set_target_properties(lcdsim-core PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} LINK_DEPENDS "${examples}")

function(lcdsim_bundle source output)
  add_custom_command(OUTPUT ${output} DEPENDS ${source} ${ARGN} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${CMAKE_CURRENT_BINARY_DIR}:${LCDSIM_NODE_MODULES}
      ${ESBUILD} ${CMAKE_CURRENT_SOURCE_DIR}/${source} --bundle --minify --log-level=warning --outfile=${output})
endfunction()

set(site ${PROJECT_BINARY_DIR}/site)
lcdsim_bundle(worker.js ${CMAKE_CURRENT_BINARY_DIR}/lcdsim-worker.txt lcdsim-core)
lcdsim_bundle(page.js ${site}/lcdsim.js ${CMAKE_CURRENT_BINARY_DIR}/lcdsim-worker.txt)
configure_file(index.html ${site}/index.html @ONLY)
configure_file(page.css ${site}/page.css COPYONLY)
add_custom_target(lcdsim-web ALL DEPENDS ${site}/lcdsim.js)
