# The Python package loads this same library, so the board that it runs programs on is built into it.
lcdsim_public_library(lcdsim OUTPUT lcdsim INCLUDE include INSTALLED_INCLUDE ${CMAKE_INSTALL_INCLUDEDIR}
  SOURCES driving.cpp observing.cpp ../python/board_calls.cpp ../python/pin_calls.cpp ../python/python_board.cpp)
lcdsim_compile_as_one(lcdsim_public_lcdsim)
