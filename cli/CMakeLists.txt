add_executable(lcdsim_cli convert_command.cpp main.cpp modules_command.cpp replay_command.cpp)
set_target_properties(lcdsim_cli PROPERTIES OUTPUT_NAME lcdsim)
target_compile_definitions(lcdsim_cli PRIVATE LCDSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(lcdsim_cli PRIVATE lcdsim_replay)
