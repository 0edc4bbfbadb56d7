lcdsim_library(lcdsim_engine
  circuit.cpp dry_run.cpp excerpts.cpp glass_follower.cpp interruption.cpp programs.cpp read_ahead.cpp report.cpp sample_script.cpp
  simulation.cpp
  options/command_line.cpp options/job.cpp options/live_options.cpp
  options/option.cpp options/program_options.cpp options/settings_file.cpp options/setup_options.cpp
  resolve/candidates.cpp resolve/detection.cpp resolve/driven_lines.cpp resolve/parse_part.cpp resolve/program.cpp
  resolve/resolve.cpp
  scenario/scenario.cpp scenario/scenario_runner.cpp)
target_link_libraries(lcdsim_engine PUBLIC lcdsim_diagnosis Threads::Threads PRIVATE CLI11::CLI11 ${CMAKE_DL_LIBS})

file(RELATIVE_PATH libdir_to_bindir /${CMAKE_INSTALL_LIBDIR} /${CMAKE_INSTALL_BINDIR})
file(RELATIVE_PATH bindir_to_datadir /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_DATADIR})
set_source_files_properties(programs.cpp PROPERTIES COMPILE_DEFINITIONS
  "LCDSIM_LIBDIR_TO_BINDIR=\"${libdir_to_bindir}\";LCDSIM_BINDIR_TO_DATADIR=\"${bindir_to_datadir}\"")
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/traces/examples ${PROJECT_BINARY_DIR}/examples SYMBOLIC)
