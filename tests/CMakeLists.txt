pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_library(preload MODULE emulator/preload/preload.c)
target_include_directories(preload PRIVATE ${PROJECT_SOURCE_DIR})

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c emulator/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC editor synth PkgConfig::CMOCKA)
target_compile_definitions(test_support PUBLIC
  PROGRAM="$<TARGET_FILE:cuelight>" PRELOAD_LIBRARY="$<TARGET_FILE:preload>"
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
add_dependencies(test_support cuelight preload)

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.c)
add_executable(bench ${bench_sources})
target_link_libraries(bench test_support)

# Each NAME_test.c is a program of its own.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
foreach(source ${test_sources})
  string(REGEX REPLACE "_test\\.c$" "" name ${source})
  string(REPLACE "/" "-" name ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endforeach()
