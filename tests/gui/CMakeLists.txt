lcdsim_tests(gui SOURCES model_test.cpp LIBRARIES lcdsim_gui_model)
if(LCDSIM_GUI AND LCDSIM_CLI)
  target_sources(gui_tests PRIVATE window_test.cpp)
endif()
