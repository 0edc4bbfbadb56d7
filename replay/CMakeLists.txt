find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

lcdsim_library(lcdsim_replay
  command_line.cpp dots_file.cpp expectation.cpp frame_writer.cpp job.cpp json_report.cpp junit_report.cpp
  playback.cpp programs.cpp read_ahead.cpp replay.cpp report.cpp settings_file.cpp terminal.cpp text_report.cpp)
target_link_libraries(lcdsim_replay
  PUBLIC lcdsim_panels lcdsim_traces Threads::Threads
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

file(RELATIVE_PATH libdir_to_bindir /${CMAKE_INSTALL_LIBDIR} /${CMAKE_INSTALL_BINDIR})
file(RELATIVE_PATH bindir_to_datadir /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_DATADIR})
set_source_files_properties(programs.cpp PROPERTIES COMPILE_DEFINITIONS
  "LCDSIM_LIBDIR_TO_BINDIR=\"${libdir_to_bindir}\";LCDSIM_BINDIR_TO_DATADIR=\"${bindir_to_datadir}\"")
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/traces/examples ${PROJECT_BINARY_DIR}/examples SYMBOLIC)
