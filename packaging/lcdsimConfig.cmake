# Gives the targets lcdsim::lcdsim and lcdsim::arduino, and the function lcdsim_add_sketch.
include("${CMAKE_CURRENT_LIST_DIR}/lcdsimTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/LcdsimSketch.cmake")
