lcdsim_public_library(lcdsim OUTPUT lcdsim INCLUDE ../include INSTALLED_INCLUDE ${CMAKE_INSTALL_INCLUDEDIR}
  SOURCES driving.cpp observing.cpp)
