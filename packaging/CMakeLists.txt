include(CMakePackageConfigHelpers)

foreach(program lcdsim_cli lcdsim-gui lcdsim-avr)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()
install(TARGETS lcdsim_public_lcdsim lcdsim_public_arduino EXPORT lcdsim)
install(DIRECTORY ../firmware/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../firmware/arduino/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim/arduino)
install(DIRECTORY ../traces/examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/lcdsim/examples)
install(DIRECTORY ../firmware/examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/lcdsim/firmware)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../README.md ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lcdsim)
install(EXPORT lcdsim NAMESPACE lcdsim:: FILE lcdsimTargets.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(lcdsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES lcdsimConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/lcdsimConfigVersion.cmake
  ../firmware/arduino/LcdsimSketch.cmake DESTINATION ${cmake_folder})

# Paths are relative to the .pc file, so that the tarball works wherever it is unpacked.
file(RELATIVE_PATH pkgconfig_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
get_target_property(arduino_definitions lcdsim_public_arduino INTERFACE_COMPILE_DEFINITIONS)
list(JOIN arduino_definitions " -D" arduino_definitions)
foreach(package lcdsim lcdsim-arduino)
  configure_file(${package}.pc.in ${package}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${package}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The lcdsim authors")
set(CPACK_PACKAGE_DESCRIPTION "Replays bus traces and runs firmware against HD44780, NT7108, AX6120, SPLC501C
and T6963C modules, checks their timing, and draws what the glass would show.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# libzip is loaded on first use, so dpkg-shlibdeps does not see it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libzip5 | libzip4t64 | libzip4")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-dejavu-core)
include(CPack)
