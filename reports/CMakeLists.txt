lcdsim_library(lcdsim_reports
  artifacts.cpp checker.cpp console.cpp dots_file.cpp expectation.cpp first_settings.cpp frame_writer.cpp job_files.cpp
  json_report.cpp junit_report.cpp lanes.cpp markup.cpp output_guard.cpp pending_reports.cpp replay.cpp screen_checks.cpp
  summary.cpp terminal.cpp text_report.cpp html/checks.cpp html/page.cpp html/report.cpp html/waveform.cpp)
target_link_libraries(lcdsim_reports PUBLIC lcdsim_engine PRIVATE nlohmann_json::nlohmann_json)
