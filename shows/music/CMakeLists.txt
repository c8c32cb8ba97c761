add_library(synth STATIC synth.c)
target_link_libraries(synth PUBLIC devices PkgConfig::ENGINE)

add_executable(compose main.c arcade.c cabinet.c holiday.c)
target_link_libraries(compose synth)
