lcdsim_library(lcdsim_traces
  prefix.cpp remap.cpp source.cpp
  formats/csv.cpp formats/csv_clock.cpp formats/csv_layout.cpp formats/csv_cells.cpp
  formats/csv_preamble.cpp formats/csv_volts.cpp formats/foreign.cpp formats/recording.cpp formats/sample_period.cpp
  formats/sample_scanner.cpp formats/sigrok.cpp formats/vcd.cpp formats/vcd_annotation.cpp formats/vcd_header.cpp formats/vcd_writer.cpp
  io/decoders.cpp io/input.cpp io/output_file.cpp io/text_reader.cpp io/zip_archive.cpp
  matching/auto_match.cpp matching/names.cpp matching/signals.cpp matching/wiring.cpp
  script/compiler.cpp script/lines.cpp script/script.cpp)
target_link_libraries(lcdsim_traces PUBLIC lcdsim_sim)

# web/ has its own io/inflate.cpp.
if(NOT EMSCRIPTEN)
  find_package(ZLIB REQUIRED)
  pkg_check_modules(LIBDEFLATE REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
  target_sources(lcdsim_traces PRIVATE io/inflate.cpp)
  target_link_libraries(lcdsim_traces PRIVATE ZLIB::ZLIB PkgConfig::LIBDEFLATE)
endif()
