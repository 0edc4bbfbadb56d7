find_package(PNG REQUIRED)

lcdsim_library(lcdsim_panels
  lwm12864a.cpp nhd_0440.cpp nhd_12232.cpp nhd_240128.cpp nhd_c12864.cpp nhd_c12864_bus.cpp
  blank.cpp diagnosis.cpp module.cpp module_spec.cpp nibble_phase.cpp settings.cpp
  optics/body.cpp optics/fluid.cpp optics/geometry.cpp optics/glass.cpp optics/image.cpp optics/light.cpp
  optics/renderer.cpp)
target_link_libraries(lcdsim_panels PUBLIC lcdsim_controllers PRIVATE PNG::PNG)
