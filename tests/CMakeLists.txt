pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Each test is a program of its own, and mold links them in a fraction of the time.
include(CheckLinkerFlag)
check_linker_flag(C -fuse-ld=mold HAS_MOLD)
if(HAS_MOLD)
  add_link_options(-fuse-ld=mold)
endif()

add_library(preload MODULE emulator/preload/preload.c)
set_target_properties(preload PROPERTIES C_VISIBILITY_PRESET default)
target_include_directories(preload PRIVATE ${PROJECT_SOURCE_DIR})

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c emulator/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC editor synth PkgConfig::CMOCKA)
target_compile_definitions(test_support PUBLIC
  PROGRAM="$<TARGET_FILE:cuelight>" PRELOAD_LIBRARY="$<TARGET_FILE:preload>"
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
add_dependencies(test_support cuelight preload)

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*targets.c)
add_library(fuzz_targets STATIC ${fuzz_sources})
target_link_libraries(fuzz_targets PUBLIC test_support)
add_library(fuzz_entry OBJECT fuzz/libfuzzer.c)
target_link_libraries(fuzz_entry PUBLIC fuzz_targets)
if(CUELIGHT_SANITIZE MATCHES fuzzer)
  add_executable(fuzz)
  target_link_libraries(fuzz fuzz_entry -fsanitize=fuzzer)
endif()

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
target_link_libraries(fuzz-replay fuzz_targets)
target_link_libraries(cli-commands cli)

target_link_libraries(lib-library library)
target_compile_definitions(lib-library PRIVATE EXAMPLE="$<TARGET_FILE:example>")
add_dependencies(lib-library example)
set(compiler ${CMAKE_C_COMPILER})
if(CUELIGHT_SANITIZE)
  string(APPEND compiler " -fsanitize=${CUELIGHT_SANITIZE}")
endif()
target_compile_definitions(packaging-install PRIVATE
  BUILD_FOLDER="${PROJECT_BINARY_DIR}" C_COMPILER="${compiler}")

set(failing_calls
  malloc calloc reallocarray strdup asprintf realpath arena_new arena_strndup fopen64 fflush fsync rename)
list(TRANSFORM failing_calls PREPEND LINKER:--wrap=)
target_sources(faults-in_turn PRIVATE faults/failing.c)
target_link_options(faults-in_turn PRIVATE ${failing_calls})
target_link_libraries(faults-in_turn cli)

# The longest tests start first, so that none of them is left running alone at the end.
set_tests_properties(
  faults-in_turn engine-compile-property engine-pipeline-bus_pipeline engine-output-bus_player cli-faults
  PROPERTIES COST 100)

set(threaded
  editor-window-draft
  cli-adapters cli-faults cli-game_inputs cli-shared_wires cli-sound cli-unattended editor-window-editor_ui editor-preview-preview engine-audio-decoder
  engine-compile-compile engine-output-bus_player engine-output-player engine-playback-sequencer formats-playlist_file
  lib-library)
set_tests_properties(${threaded} PROPERTIES LABELS threaded)
add_custom_target(threaded_tests DEPENDS ${threaded})
