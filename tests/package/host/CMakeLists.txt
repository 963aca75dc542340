# A project that embeds libcontact from SOURCE, and whose own settings would break it.
cmake_minimum_required(VERSION 3.21)
project(host C)

foreach(module FindMETIS FindSuiteSparse FindLAPACK)
  file(WRITE ${PROJECT_BINARY_DIR}/modules/${module}.cmake "message(FATAL_ERROR \"the host's finder ran\")")
endforeach()
list(APPEND CMAKE_MODULE_PATH ${PROJECT_BINARY_DIR}/modules)
add_compile_options(-ffast-math)
add_subdirectory(${SOURCE} contact)

add_executable(refuse-nan refuse_nan.c)
target_link_libraries(refuse-nan PRIVATE contact::contact)
