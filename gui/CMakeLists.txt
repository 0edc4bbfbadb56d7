# What the window knows, free of SDL so that it can be tested and measured anywhere.
lcdsim_library(lcdsim_gui_model
  model/cursors.cpp model/document.cpp model/instructions.cpp model/layout.cpp model/live_link.cpp
  model/live_state.cpp model/loader.cpp model/pixel_fit.cpp model/playhead.cpp model/ram_areas.cpp
  model/raw_capture.cpp model/request.cpp model/timeline.cpp model/wiring_choice.cpp)
target_link_libraries(lcdsim_gui_model PUBLIC lcdsim_reports)

if(LCDSIM_GUI)
  pkg_check_modules(IMGUI REQUIRED IMPORTED_TARGET imgui sdl2 gl)
  add_executable(lcdsim-gui
    app.cpp app_files.cpp app_frame.cpp main.cpp shortcuts.cpp window.cpp
    views/banner.cpp views/chips_view.cpp views/gallery.cpp views/inspector.cpp views/instruction_list.cpp
    views/open_dialog.cpp views/panel_view.cpp views/parts_view.cpp views/raw_view.cpp views/serial_console.cpp
    views/style.cpp views/texture.cpp views/waveform_lanes.cpp views/waveform_view.cpp views/wiring_editor.cpp
    views/workbench.cpp views/workbench_controls.cpp)
  target_link_libraries(lcdsim-gui PRIVATE lcdsim_gui_model PkgConfig::IMGUI)
  lcdsim_compile_as_one(lcdsim-gui)
endif()
