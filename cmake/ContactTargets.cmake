# How this project's own targets are built. Nothing here reaches a host project.

function(contact_configure target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
    CXX_STANDARD 17 CXX_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  target_compile_definitions(${target} PRIVATE _DEFAULT_SOURCE _DARWIN_C_SOURCE _XOPEN_SOURCE=700)
  # These follow a host's flags, and so undo a -ffast-math, which would remove the checks for NaN.
  set(arithmetic -fno-fast-math -fno-math-errno)
  set(c_family ${arithmetic} -Wshadow -Wconversion -Wno-sign-conversion -Wcast-qual -Wformat=2 -Wvla
    -Wno-unknown-pragmas)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic
    "$<$<COMPILE_LANGUAGE:C,CXX>:${c_family}>"
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
endfunction()

# Compiles SOURCES once, into the shared library `name` and the static library `name`-static.
# LINKS are their private dependencies, and ON is a library of this project that they build on.
function(contact_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "ON" "SOURCES;LINKS")
  add_library(${name}-objects OBJECT ${arg_SOURCES})
  contact_configure(${name}-objects)
  target_include_directories(${name}-objects PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
  target_link_libraries(${name}-objects PRIVATE ${arg_LINKS})

  # The helpers of lib/core are hidden, so each shared library carries its own copy.
  add_library(${name} SHARED $<TARGET_OBJECTS:${name}-objects> $<TARGET_OBJECTS:contact-base>)
  add_library(${name}-static STATIC $<TARGET_OBJECTS:${name}-objects>)
  if(arg_ON)
    target_link_libraries(${name} PUBLIC ${arg_ON})
    target_link_libraries(${name}-static PUBLIC ${arg_ON}-static)
  else()
    target_sources(${name}-static PRIVATE $<TARGET_OBJECTS:contact-base>)
  endif()
  foreach(target ${name} ${name}-static)
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    target_link_libraries(${target} PRIVATE ${arg_LINKS})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
    add_library(contact::${target} ALIAS ${target})
  endforeach()
  set_target_properties(${name} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(NOT APPLE)
    target_link_options(${name} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/contact.map)
    set_property(TARGET ${name} PROPERTY LINK_DEPENDS ${PROJECT_SOURCE_DIR}/cmake/contact.map)
  endif()
  set_property(GLOBAL APPEND PROPERTY CONTACT_LIBRARIES ${name} ${name}-static)
endfunction()
