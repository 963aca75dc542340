find_path(CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
find_library(CMOCKA_LIBRARY cmocka REQUIRED)

# Tests link the static libraries, so that they can reach inside a layer.
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test-support STATIC ${support})
contact_configure(test-support)
target_include_directories(test-support PUBLIC . ${PROJECT_SOURCE_DIR}/lib ${CMOCKA_INCLUDE_DIR})
target_link_libraries(test-support PUBLIC contact-static ${CMOCKA_LIBRARY} m)
target_compile_definitions(test-support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Each FOLDER/test_NAME.c is one program, and the test FOLDER/NAME.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
if(TARGET contact-io)
  target_link_libraries(test-support PUBLIC contact-io-static)
else()
  list(FILTER programs EXCLUDE REGEX "^(io|program)/")
endif()
foreach(source IN LISTS programs)
  string(REGEX REPLACE "test_(.*)\\.c$" "\\1" name ${source})
  string(REPLACE "/" "-" target test-${name})
  add_executable(${target} ${source})
  contact_configure(${target})
  target_link_libraries(${target} PRIVATE test-support)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  if(name MATCHES "^program/")
    add_dependencies(${target} contact-program)
    target_compile_definitions(${target} PRIVATE PROGRAM="$<TARGET_FILE:contact-program>")
  endif()
  add_test(NAME ${name} COMMAND ${target})
  # Tests run side by side, where threads that spin while they wait only slow each other.
  set_tests_properties(${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT "OPENBLAS_NUM_THREADS=1;OMP_WAIT_POLICY=passive")
endforeach()

add_test(NAME layers COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR}
         -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)
