find_package(fmt REQUIRED)

lcdsim_library(lcdsim_sim pinout.cpp text.cpp units.cpp)
target_link_libraries(lcdsim_sim PUBLIC fmt::fmt)
