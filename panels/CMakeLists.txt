find_package(PNG REQUIRED)

# The catalogue is compiled in, so that nothing must be found at run time.
file(GLOB_RECURSE catalogue RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/catalogue CONFIGURE_DEPENDS catalogue/*.json)
foreach(file ${catalogue})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS catalogue/${file})
  file(READ catalogue/${file} text)
  string(REGEX REPLACE "\\.json$" "" path ${file})
  string(APPEND catalogue_entries "{\"${path}\", R\"json(${text})json\"},\n")
endforeach()
configure_file(catalogue_files.cpp.in catalogue_files.cpp @ONLY)

lcdsim_library(lcdsim_panels
  catalogue.cpp module.cpp module_spec.cpp settings.cpp ${CMAKE_CURRENT_BINARY_DIR}/catalogue_files.cpp
  backpack/backpack.cpp backpack/limits.cpp backpack/pin_maps.cpp
  boards/chip_selects.cpp boards/families.cpp boards/hd44780_board.cpp boards/hd44780_text.cpp boards/ks0108_board.cpp boards/nibble_phase.cpp
  boards/sed1520_board.cpp boards/st7565_board.cpp boards/t6963c_board.cpp
  description/chip_kinds.cpp description/description.cpp description/field.cpp description/read_map.cpp
  description/read_timing.cpp
  optics/board_layout.cpp optics/body.cpp optics/canvas.cpp
  optics/fluid.cpp optics/geometry.cpp optics/glass.cpp optics/image.cpp optics/light.cpp
  optics/renderer.cpp optics/tilt.cpp optics/view_words.cpp)
target_link_libraries(lcdsim_panels PUBLIC lcdsim_controllers lcdsim_devices PRIVATE PNG::PNG)
