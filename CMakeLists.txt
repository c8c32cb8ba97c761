cmake_minimum_required(VERSION 3.18)
project(cuelight VERSION 0.2.0 LANGUAGES C)

option(CUELIGHT_WINDOW "Build the preview, the editor and render" ON)
option(CUELIGHT_SOUND "Play the shows' music, through SDL" ON)
option(CUELIGHT_TESTS "Build the tests and the benchmark" OFF)
option(CUELIGHT_WERROR "Treat warnings as errors" OFF)
set(CUELIGHT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The layers also go into libcuelight, which exports only its header.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64 _TIME_BITS=64
  CUELIGHT_VERSION="${PROJECT_VERSION}" CUELIGHT_WINDOW=$<BOOL:${CUELIGHT_WINDOW}>)
add_compile_options(
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 -Wvla -Wundef
  -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings
  # No fused multiply-add, so that a show gives the same bytes on every processor.
  -ffp-contract=off
  # Nothing reads errno or the exception flags after arithmetic; saying so lets loops vectorise.
  -fno-math-errno -fno-trapping-math)
if(CUELIGHT_WERROR)
  add_compile_options(-Werror)
endif()
if(CUELIGHT_SANITIZE)
  add_compile_options(-fsanitize=${CUELIGHT_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${CUELIGHT_SANITIZE})
endif()

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ENGINE REQUIRED IMPORTED_TARGET sndfile samplerate kissfft-float liblo libzstd)
pkg_check_modules(FILES REQUIRED IMPORTED_TARGET libcjson libxml-2.0 libzstd zlib libpng
  libjpeg libexif freetype2)
find_library(GIF_LIBRARY gif REQUIRED) # Debian's giflib has no pkg-config file before 5.2.2

# A layer is a folder, and links only to the layers beneath it.
function(add_layer name)
  cmake_parse_arguments(layer "" WITHOUT USES ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${name}/*.c)
  if(layer_WITHOUT)
    list(FILTER sources EXCLUDE REGEX ${layer_WITHOUT})
  endif()
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${layer_USES})
endfunction()

# Compiles a file of a layer into it, as an array that has the file's bytes and then a zero.
function(embed_file layer file type name)
  set(source ${PROJECT_SOURCE_DIR}/${layer}/${file})
  file(READ ${source} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  file(CONFIGURE OUTPUT ${name}.c CONTENT "const ${type} ${name}[] = {${bytes}0};\n")
  target_sources(${layer} PRIVATE ${PROJECT_BINARY_DIR}/${name}.c)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
endfunction()

# The ARMv6 of the first Raspberry Pis has no 64-bit atomic instructions.
include(CheckCSourceCompiles)
check_c_source_compiles("_Atomic long long count; int main(void) { return count++ != 0; }" HAS_64_BIT_ATOMICS)
add_layer(base USES m Threads::Threads $<$<NOT:$<BOOL:${HAS_64_BIT_ATOMICS}>>:atomic>)
add_layer(devices USES base)

if(CUELIGHT_SOUND)
  pkg_check_modules(SOUND REQUIRED IMPORTED_TARGET sdl2)
  add_layer(engine USES devices PkgConfig::ENGINE PkgConfig::SOUND WITHOUT "_stub[.]c")
else()
  add_layer(engine USES devices PkgConfig::ENGINE WITHOUT "/speaker[.]c")
endif()
embed_file(engine beats/network_weights.bin "unsigned char" network_weights_bin)

add_layer(formats USES engine PkgConfig::FILES ${GIF_LIBRARY})
# The firmware's files are copied into exports.
embed_file(formats export/firmware/player.h char firmware_player_h)
embed_file(formats export/firmware/sketch.ino char firmware_sketch_ino)

if(CUELIGHT_WINDOW)
  pkg_check_modules(SCREEN REQUIRED IMPORTED_TARGET sdl2 SDL2_ttf fontconfig x11 dbus-1)
  add_layer(editor USES formats PkgConfig::SCREEN WITHOUT "_stub[.]c")
  # SDL.h would include every x86 intrinsic, which takes longer to compile than the editor's files.
  target_compile_definitions(editor PUBLIC SDL_DISABLE_IMMINTRIN_H)
  add_layer(cli USES editor WITHOUT "/main[.]c")
else()
  add_layer(cli USES formats WITHOUT "/(main|preview|render|edit)[.]c")
  target_sources(cli PRIVATE editor/preview/preview.c editor/stage/stage_show.c editor/preview/window_stub.c)
endif()

add_executable(cuelight cli/main.c)
target_link_libraries(cuelight cli)

add_subdirectory(lib)
add_subdirectory(packaging)

if(CUELIGHT_TESTS)
  enable_testing()
  add_subdirectory(shows/music)
  add_subdirectory(tests)
  add_executable(print_inputs tools/beats/print_inputs.c)
  target_link_libraries(print_inputs engine)
endif()
