# libcuelight and its example.
add_library(library SHARED cuelight.c)
set_target_properties(library PROPERTIES OUTPUT_NAME cuelight VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(library INTERFACE .)
target_link_libraries(library PRIVATE formats)
target_link_options(library PRIVATE LINKER:--as-needed
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
file(RELATIVE_PATH include_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cuelight.pc.in cuelight.pc @ONLY)

add_executable(example example.c)
target_link_libraries(example library)

install(TARGETS library)
install(FILES cuelight.h TYPE INCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cuelight.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES example.c TYPE DOC)
