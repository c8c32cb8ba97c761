# Generated files, installation and the .deb.
set(data ${CMAKE_INSTALL_DATADIR}/cuelight)

file(GLOB generator_sources CONFIGURE_DEPENDS generate/*.c)
add_executable(generate ${generator_sources})
target_link_libraries(generate cli)
target_compile_definitions(generate PRIVATE
  DOC_FOLDER="${CMAKE_INSTALL_FULL_DOCDIR}" DATA_FOLDER="${CMAKE_INSTALL_FULL_DATADIR}/cuelight")
set(generated_dir ${CMAKE_CURRENT_BINARY_DIR})
set(schemas show.schema.json rig.schema.json playlist.schema.json cuelight.xsd)
list(TRANSFORM schemas PREPEND ${generated_dir}/)
add_custom_command(OUTPUT cuelight.1.gz cuelight.bash ${schemas}
  COMMAND generate COMMAND gzip -9nf cuelight.1 DEPENDS generate)
add_custom_target(generated ALL DEPENDS cuelight.1.gz changelog.gz)
configure_file(service/cuelight.service.in cuelight.service @ONLY)

install(TARGETS cuelight)
install(FILES ${generated_dir}/cuelight.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated_dir}/cuelight.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME cuelight)
install(FILES ${schemas} DESTINATION ${data}/schemas)
install(DIRECTORY ../shows DESTINATION ${data}
  FILES_MATCHING PATTERN *.json PATTERN *.ogg PATTERN *.png PATTERN music EXCLUDE)
install(FILES ../README.md ../LICENSE TYPE DOC)
install(DIRECTORY ../docs TYPE DOC)
install(FILES ${generated_dir}/cuelight.service DESTINATION lib/systemd/system)
install(FILES service/cuelight.sysusers DESTINATION lib/sysusers.d RENAME cuelight.conf)
install(FILES service/60-cuelight.rules DESTINATION lib/udev/rules.d)
# Any of these can create the groups that the systemd unit and the udev rules use.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "systemd-standalone-sysusers | systemd | systemd-sysusers")
if(CUELIGHT_WINDOW)
  set(CPACK_DEBIAN_PACKAGE_NAME cuelight)
  install(FILES desktop/cuelight.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES desktop/cuelight.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", fonts-inter")
else()
  set(CPACK_DEBIAN_PACKAGE_NAME cuelight-headless)
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS cuelight)
  set(CPACK_DEBIAN_PACKAGE_REPLACES cuelight)
endif()

# Debian requires an address, and the project has none, so the default is one that is reserved for examples.
set(CUELIGHT_MAINTAINER "The Cuelight authors <no-reply@example.org>" CACHE STRING "The .deb's maintainer")
string(TIMESTAMP build_date "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(debian/changelog.in changelog @ONLY)
add_custom_command(OUTPUT changelog.gz COMMAND gzip -9nfk changelog DEPENDS ${generated_dir}/changelog)
configure_file(debian/lintian-overrides.in lintian-overrides @ONLY)
install(FILES ${generated_dir}/changelog.gz DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/${CPACK_DEBIAN_PACKAGE_NAME})
install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/${CPACK_DEBIAN_PACKAGE_NAME} RENAME copyright)
install(FILES ${generated_dir}/lintian-overrides
  DESTINATION ${CMAKE_INSTALL_DATADIR}/lintian/overrides RENAME ${CPACK_DEBIAN_PACKAGE_NAME})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT ${CUELIGHT_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "lighting show sequencer for LED driver chips")
set(CPACK_PACKAGE_DESCRIPTION "Compiles a light show to planned bus traffic, previews those bytes through
models of the chips, and plays them over I2C, SPI and E1.31. It includes
libcuelight and its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA debian/control/*)
include(CPack)
