# Runs at install time. Under a prefix such as /usr/local or ~/.local, Python looks in a folder named for its
# own version, so a .pth file there leads it to the package in `python_dir`.
set(package_folder "${CMAKE_INSTALL_PREFIX}/${python_dir}")
cmake_path(ABSOLUTE_PATH package_folder NORMALIZE)
execute_process(
  COMMAND python3 -c "import site; print(*site.getsitepackages(), site.getusersitepackages(), sep=';', end='')"
  OUTPUT_VARIABLE site_folders ERROR_QUIET)
list(FIND site_folders "${package_folder}" searched)
if(searched EQUAL -1)
  foreach(folder IN LISTS site_folders)
    string(FIND "${folder}" "${CMAKE_INSTALL_PREFIX}/lib" position)
    if(position EQUAL 0)
      message(STATUS "Installing: $ENV{DESTDIR}${folder}/lcdsim.pth")
      file(WRITE "$ENV{DESTDIR}${folder}/lcdsim.pth" "${package_folder}\n")
      list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${folder}/lcdsim.pth")
      break()
    endif()
  endforeach()
endif()
